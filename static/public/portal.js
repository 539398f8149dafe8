// Suggestions while typing, and adding to the list without a reload. The pages work without either.
const input = document.querySelector("[data-suggestions]");

if (input) {
  const list = Object.assign(document.createElement("ul"), { id: "suggestions", className: "suggestions", role: "listbox", ariaLabel: input.dataset.label, hidden: true });
  Object.assign(input, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" });
  input.setAttribute("aria-controls", list.id);
  input.after(list);
  let timer, active = -1;

  const choose = (index) => {
    active = index;
    [...list.children].forEach((option, at) => { option.ariaSelected = at === index; });
    if (index < 0) input.removeAttribute("aria-activedescendant");
    else input.setAttribute("aria-activedescendant", list.children[index].id);
  };
  const show = (suggestions) => {
    list.replaceChildren(...suggestions.map(({ text, note, href }, at) => {
      const option = Object.assign(document.createElement("li"), { id: `suggestion-${at}`, role: "option" });
      option.append(text, Object.assign(document.createElement("span"), { className: "number", textContent: note }));
      option.dataset.href = href;
      return option;
    }));
    list.hidden = !suggestions.length;
    input.ariaExpanded = !list.hidden;
    choose(-1);
  };

  input.addEventListener("input", () => {
    clearTimeout(timer);
    choose(-1);
    timer = setTimeout(async () => {
      const asked = input.value;
      const answer = await fetch(`${input.dataset.suggestions}?${new URLSearchParams({ q: asked })}`).then((r) => r.json()).catch(() => null);
      if (answer && asked === input.value && document.activeElement === input) show(answer.suggestions);
    }, 150);
  });
  input.addEventListener("keydown", (event) => {
    if (list.hidden) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key], places = list.children.length + 1;
    if (step) choose((active + 1 + step + places) % places - 1);
    else if (event.key === "Escape") show([]);
    else if (event.key === "Enter" && active >= 0) location.assign(list.children[active].dataset.href);
    else return;
    event.preventDefault();
  });
  input.addEventListener("blur", () => show([]));
  list.addEventListener("mousedown", (event) => event.preventDefault());
  list.addEventListener("click", ({ target }) => target.closest("li") && location.assign(target.closest("li").dataset.href));
}

// One request at a time: each answer sets the cookie that the next one starts from.
let queue = Promise.resolve();

document.getElementById("basket").addEventListener("submit", (event) => {
  const button = event.submitter, form = event.target;
  if (!button.matches(".keep") || button.closest("[data-reload]")) return;
  event.preventDefault();
  queue = queue.then(async () => {
    const answer = await fetch(form.action, { method: "POST", body: new FormData(form, button), headers: { Accept: "application/json" } });
    const { list } = await answer.json();
    const kept = list.includes(button.value);
    Object.assign(button, { name: kept ? "remove" : "add", ariaPressed: kept });
    document.getElementById("list-count").textContent = list.length;
  }).catch(() => location.reload());
});
