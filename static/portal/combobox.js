// Type-ahead for each <input data-suggestions="URL">, also one added later. A choice is sent as a "suggestion" event.
const list = Object.assign(document.createElement("ul"), {
  id: "suggestions",
  className: "suggestions",
  role: "listbox",
  hidden: true,
});
let input, timer, active = -1, suggestions = [];

function choose(index) {
  active = index;
  [...list.children].forEach((option, at) => { option.ariaSelected = at === index; });
  if (index < 0) input.removeAttribute("aria-activedescendant");
  else input.setAttribute("aria-activedescendant", list.children[index].id);
}

function show(found) {
  suggestions = found;
  list.replaceChildren(...found.map(({ text, note }, at) => {
    const option = Object.assign(document.createElement("li"), { id: `suggestion-${at}`, role: "option" });
    option.append(text, Object.assign(document.createElement("span"), { className: "number", textContent: note }));
    return option;
  }));
  list.hidden = !found.length;
  input.ariaExpanded = !list.hidden;
  choose(-1);
  if (list.hidden) list.remove();
  else input.parentElement.append(list);
}

function take(index) {
  const detail = suggestions[index];
  show([]);
  input.dispatchEvent(new CustomEvent("suggestion", { bubbles: true, detail }));
}

const prepare = (box) => {
  Object.assign(box, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" });
  box.setAttribute("aria-controls", list.id);
};
document.querySelectorAll("[data-suggestions]").forEach(prepare);

function enter(box) {
  if (!box.dataset.suggestions) return;
  input = box;
  prepare(box);
  list.ariaLabel = box.dataset.label;
}

// The cursor can be in a box before this script has come.
enter(document.activeElement);
document.addEventListener("focusin", ({ target }) => enter(target));
document.addEventListener("focusout", ({ target }) => target === input && !list.hidden && show([]));
document.addEventListener("input", (event) => {
  if (event.target !== input || !event.isTrusted) return;
  clearTimeout(timer);
  choose(-1);
  timer = setTimeout(async () => {
    const asked = input.value;
    const answer = await fetch(`${input.dataset.suggestions}?${new URLSearchParams({ q: asked })}`)
      .then((r) => r.json())
      .catch(() => null);
    if (answer && asked === input.value && document.activeElement === input) show(answer.suggestions);
  }, 150);
});
document.addEventListener("keydown", (event) => {
  if (event.target !== input || list.hidden) return;
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key], places = suggestions.length + 1;
  if (step) choose((active + 1 + step + places) % places - 1);
  else if (event.key === "Escape") show([]);
  else if (event.key === "Enter" && active >= 0) take(active);
  else return;
  event.preventDefault();
  event.stopPropagation();
}, true);
list.addEventListener("mousedown", (event) => event.preventDefault());
list.addEventListener("click", ({ target }) => {
  if (target.closest("li")) take([...list.children].indexOf(target.closest("li")));
});
