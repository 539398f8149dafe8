// Suggestions while typing, and adding to the list without a reload. The pages work without either.
import "../combobox.js";

document.addEventListener("suggestion", ({ detail }) => location.assign(detail.href));

// One request at a time: each answer sets the cookie that the next one starts from.
let queue = Promise.resolve();

document.getElementById("basket").addEventListener("submit", (event) => {
  const button = event.submitter, form = event.target;
  if (!button.matches(".keep") || button.closest("[data-reload]")) return;
  event.preventDefault();
  queue = queue.then(async () => {
    const answer = await fetch(form.action, {
      method: "POST",
      body: new FormData(form, button),
      headers: { Accept: "application/json" },
    });
    const { list } = await answer.json();
    const kept = list.includes(button.value);
    Object.assign(button, { name: kept ? "remove" : "add", ariaPressed: kept });
    document.getElementById("list-count").textContent = list.length;
  }).catch(() => location.reload());
});
