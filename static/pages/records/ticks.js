// Counts a list's ticks, and does at once what the buttons of their bar would ask of the server.
const bar = document.getElementById("ticks");
const boxes = [...document.querySelectorAll("[type=checkbox][name=tick]")];
const button = (name) => bar.querySelector(`[name=${name}]`);
const total = () => Number(bar.dataset.elsewhere) + boxes.filter((box) => box.checked).length;

function showCount() {
  bar.querySelector("[data-count]").textContent = total();
  if (total()) document.getElementById("none-ticked").hidden = true;
}

function setTicks(chosen, checked) {
  let refused = false;
  for (const box of chosen) {
    box.checked = checked;
    if (total() <= Number(bar.dataset.most)) continue;
    box.checked = false;
    refused = true;
  }
  document.getElementById("too-many-ticked").hidden = !refused;
  showCount();
}

if (bar) {
  for (const box of boxes) box.addEventListener("change", () => setTicks([box], box.checked));
  button("tick_page")?.addEventListener("click", (event) => {
    event.preventDefault();
    setTicks(boxes, true);
  });
  button("edit_ticked").addEventListener("click", (event) => {
    if (total()) return;
    event.preventDefault();
    document.getElementById("none-ticked").hidden = false;
  });
  // On the way back from a record, the browser restores the ticks after this script has run.
  addEventListener("pageshow", showCount);
  showCount();
}
