// Subjects and keywords that the description suggests, each below its field.
import { askForElement, whenTypingPauses } from "./asking.js";
import { addRow } from "./repeated.js";

const form = document.getElementById("entry");
const places = [...form.querySelectorAll("[data-suggested]")];

const refresh = whenTypingPauses(
  async () => (form.elements.description.value.trim() ? askForElement(places[0].dataset.from) : null),
  (answer) => {
    for (const place of places.filter((one) => !one.contains(document.activeElement))) {
      place.replaceChildren(answer?.querySelector(`[data-for=${place.dataset.suggested}]`) ?? "");
    }
  },
);

// Gives the control that holds the value now.
function enter(name, value) {
  const inputs = [...form.querySelectorAll(`[name=${name}]`)];
  if (inputs[0].tomselect) {
    inputs[0].tomselect.addItem(value);
    return inputs[0].tomselect.control_input;
  }
  const input = inputs.find((one) => !one.value) ?? addRow(inputs[0].closest(".repeated"));
  input.value = value;
  input.dispatchEvent(new Event("input", { bubbles: true }));
  return input;
}

function take(button) {
  const control = enter(button.dataset.into, button.value), group = button.parentElement;
  button.remove();
  const next = group.querySelector("button");
  if (!next) group.remove();
  // A picker that gets the cursor drops its list over the buttons below, so there its first term gets it.
  (next ?? control.closest(".ts-control")?.querySelector(".remove") ?? control).focus();
}

if (places.length) {
  refresh();
  form.addEventListener("input", ({ target }) => {
    if (["name", "description", "subjects", "keywords"].includes(target.name)) refresh();
  });
  form.addEventListener("click", ({ target }) => target.closest("[data-into]") && take(target.closest("[data-into]")));
}
