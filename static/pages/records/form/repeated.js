// Fields with one row for each value.
const form = document.getElementById("entry");

// As the server counts: spaces collapsed, composed characters, by code point.
export const tidy = (text) => text.replace(/[^\S\n]+/g, " ").replace(/ ?\n ?/g, "\n").trim().normalize("NFC");

export const rowsOf = (group) => [...group.querySelectorAll(".repeated-row")];

export function renumber(group) {
  rowsOf(group).forEach((row, index) => {
    const label = `${group.dataset.label} ${index + 1}`;
    const remove = row.querySelector("[data-remove]");
    (row.role ? row : row.querySelector("input")).ariaLabel = label;
    remove.ariaLabel = remove.title = `${form.dataset.remove}: ${label}`;
    remove.hidden = false;
  });
  group.querySelector("[data-add]").hidden = rowsOf(group).length >= Number(group.dataset.most);
}

// A value of several parts has them between bars.
const partsOf = (row) => [...row.querySelectorAll("[name]")];
export const joinedParts = (row) =>
  partsOf(row).some((part) => part.matches("input") && part.value)
    ? partsOf(row).map((part) => tidy(part.value)).join("|").replace(/\|+$/, "")
    : "";

function fillParts(row, value) {
  partsOf(row).forEach((control, index) => {
    const text = value.split("|")[index] ?? "";
    if (control.options && value && ![...control.options].some((option) => option.value === text)) {
      control.add(new Option(text));
    }
    control.value = control.options && !value ? control.options[0].value : text;
  });
}

export function addRow(group, value = "") {
  const last = rowsOf(group).at(-1);
  const row = last.cloneNode(true);
  const input = row.querySelector("input");
  row.querySelector(".row-panel")?.remove();
  if (row.role) fillParts(row, value);
  else input.value = input.defaultValue = value;
  last.after(row);
  renumber(group);
  input.dispatchEvent(new Event("row-added", { bubbles: true }));
  return input;
}

function removeRow(group, row) {
  if (rowsOf(group).length === 1) addRow(group);
  const rows = rowsOf(group);
  const next = rows[rows.indexOf(row) + 1] ?? rows[rows.indexOf(row) - 1];
  row.remove();
  renumber(group);
  next.querySelector("input:not([hidden])").focus();
  group.dispatchEvent(new Event("input", { bubbles: true }));
}

for (const group of form.querySelectorAll(".repeated")) {
  renumber(group);
  group.addEventListener("click", (event) => {
    if (event.target.closest("[data-add]")) addRow(group).focus();
    if (event.target.closest("[data-remove]:is(button)")) removeRow(group, event.target.closest(".repeated-row"));
  });
  // In a list, Enter means "next value", not "send the form".
  group.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("input[name]")) return;
    event.preventDefault();
    const inputs = [...group.querySelectorAll("input[name]")].filter((input) => input.checkVisibility());
    const next = inputs[inputs.indexOf(event.target) + 1];
    if (next) next.focus();
    else if (event.target.value && !group.querySelector("[data-add]").hidden) addRow(group).focus();
  });
}

// What divides a pasted list. Only keywords seldom have a comma of their own, except within brackets or a number.
const COMMA = /,(?!\d)(?![^<(]*[>)])/;
const NAMES = /[\r\n\t;]/;
const DIVIDERS = {
  keywords: (text) => (NAMES.test(text.trim()) ? NAMES : COMMA),
  own_subjects: () => NAMES,
  collections: () => NAMES,
  top_subjects: () => NAMES,
};

function pastedValues(name, text) {
  const values = text.split(DIVIDERS[name]?.(text) ?? /[\r\n\t]/).map(tidy);
  return [...new Set(values.filter(Boolean))];
}

form.addEventListener("paste", (event) => {
  const input = event.target;
  if (!input.matches(".repeated-row > input[name]")) return;
  const values = pastedValues(input.name, event.clipboardData.getData("text/plain"));
  if (values.length < 2) return;
  event.preventDefault();
  input.setRangeText("");
  const group = input.closest(".repeated"), inputs = () => [...group.querySelectorAll(".repeated-row > input[name]")];
  for (const value of values.filter((one) => !inputs().some((other) => tidy(other.value) === one))) {
    const free = inputs().find((other) => !other.value) ?? addRow(group);
    free.value = value;
    free.dispatchEvent(new Event("input", { bubbles: true }));
    free.dispatchEvent(new Event("row-filled", { bubbles: true }));
    free.focus();
  }
});
