// The entry form: length counters, values offered beside a field, and which fields show.
import { addRow, joinedParts, renumber, rowsOf, tidy } from "./repeated.js";

const form = document.getElementById("entry");
const texts = form.dataset;
const NEARLY_FULL = 0.8;

function count(input) {
  if (!input.nextElementSibling?.classList.contains("counter")) {
    input.after(Object.assign(document.createElement("span"), { className: "counter" }));
  }
  const length = [...tidy(input.value)].length;
  const over = length > Number(input.dataset.limit);
  input.nextElementSibling.textContent = `${length} / ${input.dataset.limit}`;
  input.nextElementSibling.hidden = length < NEARLY_FULL * Number(input.dataset.limit);
  input.classList.toggle("too-long", over);
  // A long value from a delivery passes for as long as it is unchanged.
  input.setCustomValidity(over && input.value !== input.defaultValue ? texts.tooLong : "");
}

// Enter after the name or the URL must not save a draft before the look-alikes have been seen.
if (document.getElementById("look-alikes")) {
  const steps = [["id_name", "id_url"], ["id_url", "id_description"]];
  for (const [from, to] of steps.filter(() => form.elements.short_name)) {
    document.getElementById(from).addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      document.getElementById(to).focus();
    });
  }
}

const controlsOf = (field) => [
  ...field.querySelectorAll(`[name="${field.dataset.field}"], [name^="${field.dataset.field}."]`),
];

export function valueOf(field) {
  const controls = controlsOf(field);
  const [first] = controls;
  if (first.closest(".parts")) return rowsOf(field).map(joinedParts).filter(Boolean);
  if (first.tomselect) return first.tomselect.items;
  if (first.type === "checkbox") return first.checked;
  if (first.type === "radio") return form.elements[first.name].value;
  return first.closest(".repeated") ? controls.map((input) => tidy(input.value)).filter(Boolean) : tidy(first.value);
}

export function setValue(field, value) {
  const [first] = controlsOf(field);
  const group = first.closest(".repeated");
  if (group) {
    const old = rowsOf(group);
    for (const text of value.length ? value : [""]) addRow(group, text);
    for (const row of old) row.remove();
    renumber(group);
  } else if (first.tomselect) first.tomselect.setValue(value);
  else if (first.type === "checkbox") first.checked = value;
  else if (first.type === "radio") for (const button of controlsOf(field)) button.checked = button.value === value;
  else first.value = first.defaultValue = value;
  const control = controlsOf(field).find((x) => x.checked) ?? controlsOf(field)[0];
  control.dispatchEvent(new Event("input", { bubbles: true }));
  return control.tomselect ?? control;
}

function compareOffers(field) {
  for (const offer of field.querySelectorAll(".offer")) {
    const differs = JSON.stringify(valueOf(field)) !== JSON.stringify(JSON.parse(offer.dataset.value));
    offer.classList.toggle("differs", differs);
    offer.querySelector("button").hidden = !differs;
  }
}

// The note on what a KOBV export shortens stands out once it applies.
function markKobvLimits(field) {
  for (const note of field.querySelectorAll(".kobv-limit")) {
    const values = [valueOf(field)].flat();
    const { kobvMost, kobvLength } = note.dataset;
    const applies = values.length > Number(kobvMost) || values.some((text) => [...text].length > Number(kobvLength));
    note.classList.toggle("applies", applies);
  }
}

for (const offer of form.querySelectorAll(".offer")) {
  offer.querySelector("button").addEventListener("click", () => {
    setValue(offer.closest(".field"), JSON.parse(offer.dataset.value)).focus();
  });
}
form.querySelectorAll("[data-limit]").forEach(count);
form.addEventListener("row-added", ({ target }) => target.dataset.limit && count(target));
form.querySelectorAll(".field").forEach(compareOffers);
form.querySelectorAll(".field").forEach(markKobvLimits);

// A field that the chosen type does not need is hidden, unless it holds something.
function showFieldsOfType() {
  for (const field of form.querySelectorAll("[data-types]")) {
    field.hidden = !field.dataset.types.split(" ").includes(form.elements.type.value) && !valueOf(field).length;
  }
  for (const link of document.querySelectorAll(".form-nav a")) {
    const group = document.querySelector(link.hash);
    link.hidden = group.hidden = !group.querySelector(".field:not([hidden])");
  }
}

showFieldsOfType();
form.elements.type.addEventListener("change", showFieldsOfType);

// The type follows the first content type, unless someone has chosen another.
const contentTypes = form.elements.content_types;
const typeOfContent = () => contentTypes.selectedOptions[0]?.dataset.kobvType ?? "";
let lastType = contentTypes && typeOfContent();
contentTypes?.addEventListener("change", () => {
  const { type } = form.elements;
  if (typeOfContent() && ["", lastType].includes(type.value)) {
    type.value = typeOfContent();
    type.dispatchEvent(new Event("input", { bubbles: true }));
  }
  lastType = typeOfContent() || lastType;
});

const noUrl = document.getElementById("no-url");
if (noUrl) {
  const offerCdRom = () => { noUrl.hidden = Boolean(form.elements.url.value.trim()); };
  offerCdRom();
  form.elements.url.addEventListener("input", offerCdRom);
}

// A link to a group or a field unfolds it.
function unfold(hash) {
  const fold = document.getElementById(hash.slice(1))?.closest("details");
  if (fold) fold.open = true;
}

unfold(location.hash);
document.addEventListener("click", ({ target }) => unfold(target.closest("a[href^='#']")?.hash ?? ""));
// The browser cannot point at a refused value that is folded away.
form.addEventListener("invalid", ({ target }) => unfold(`#${target.closest(".field").id}`), true);

let unsaved = "unsaved" in texts;
for (const type of ["input", "change"]) {
  form.addEventListener(type, ({ target }) => {
    unsaved = true;
    if (target.dataset.limit) count(target);
    const field = target.closest(".field");
    if (!field) return;
    compareOffers(field);
    markKobvLimits(field);
  });
}
document.addEventListener("submit", () => { unsaved = false; });
addEventListener("beforeunload", (event) => { if (unsaved) event.preventDefault(); });
