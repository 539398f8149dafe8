// Type-ahead for each <select data-terms="most">, and buttons that put a suggested term into one.
import { byEverydayName } from "./subject_names.js";

const texts = document.getElementById("terms-script").dataset;
const scored = byEverydayName(JSON.parse(document.getElementById("subject-names").textContent));

for (const select of document.querySelectorAll("select[data-terms]")) {
  const control = new TomSelect(select, {
    plugins: { remove_button: { title: texts.remove } },
    maxItems: Math.max(Number(select.dataset.terms), select.selectedOptions.length),
    maxOptions: null,
    // With a delay, Enter after "Jura" would take the first match for "J".
    refreshThrottle: 0,
    searchField: ["text", "spellings"],
    score(typed) { return scored(typed, Object.values(this.options), this.getScoreFunction(typed)); },
    placeholder: texts.typeAhead,
    hidePlaceholder: true,
    closeAfterSelect: true,
    onItemAdd() { this.setTextboxValue(""); },
    render: { no_results: (_data, escape) => `<div class="no-results">${escape(texts.noMatch)}</div>` },
  });
  select.hidden = true;
  // The plugin labels its buttons in English.
  const relabel = () => control.control.querySelectorAll(".item").forEach((item) => {
    item.querySelector(".remove").ariaLabel = `${texts.remove}: ${item.firstChild.textContent}`;
  });
  relabel();
  control.on("item_add", relabel);
  for (const name of ["aria-describedby", "aria-label"]) {
    if (select.hasAttribute(name)) control.control_input.setAttribute(name, select.getAttribute(name));
  }
  control.control_input.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
}

for (const button of document.querySelectorAll("[data-suggest]")) {
  const control = document.getElementById(button.dataset.for).tomselect;
  const update = () => { button.hidden = control.items.includes(button.dataset.suggest); };
  update();
  control.on("change", update);
  button.addEventListener("click", () => {
    control.addItem(button.dataset.suggest);
    // The button hides itself, so the cursor needs another place.
    (button.closest(".term-row")?.querySelector("[type=checkbox]") ?? control.control_input).focus();
  });
}
