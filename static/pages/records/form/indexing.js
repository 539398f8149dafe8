// Chains and classes. Each value is the text in its input; the server draws the panel below it.
import "../../../portal/combobox.js";
import { askForElement } from "./asking.js";

const form = document.getElementById("entry"), group = document.getElementById("group-indexing");
const CONTROLS = "[data-do], [data-change], [data-heading]";
const nameOf = (control) => control.dataset.do ?? control.dataset.change ?? "heading";

// The cursor stays where it is, or follows a heading that has moved.
function refocus(panel, focused, step) {
  const [verb, at] = step.split(" ");
  const moved = { earlier: `earlier ${at - 1}`, later: `later ${Number(at) + 1}`, remove: "heading" }[verb];
  const controls = [...panel.querySelectorAll(CONTROLS)].filter((control) => !control.disabled);
  const same = controls.find((control) => nameOf(control) === (moved ?? nameOf(focused)));
  (same ?? panel.querySelector("[data-heading]")).focus();
  if (same?.matches("input.form-control") && focused.matches("input.form-control")) {
    if (!step.startsWith(nameOf(focused))) same.value = focused.value;
    same.setSelectionRange(focused.selectionStart, focused.selectionEnd);
  }
}

function replacePanel(input, panel, step) {
  const row = input.closest(".repeated-row"), old = row.querySelector(".row-panel");
  const box = panel.querySelector("[data-heading]"), active = document.activeElement;
  const wasInPanel = old?.contains(active);
  // What is being typed into the box for the next heading stays.
  if (box && old) box.value = old.querySelector("[data-heading]").value;
  // Removing a focused input would report its unfinished text as a change.
  if (old) old.dataset.replaced = "";
  old?.remove();
  row.append(panel);
  if (!box) return;
  // The editor takes the place of the input, which only a browser without scripts needs.
  if (wasInPanel) refocus(panel, active, step);
  else if (active === input) box.focus();
  input.hidden = true;
}

let queue = Promise.resolve(), waiting = 0;

function redraw(input, step = "") {
  waiting += 1;
  queue = queue.then(async () => {
    const asked = input.value;
    // What was typed or pasted before the editor had come gets its categories too.
    const isNew = asked !== input.defaultValue && !input.hidden && input.name === "chains";
    step ||= isNew ? "tidy" : "";
    const panel = await askForElement(form.dataset[input.name], { value: asked, do: step });
    // Whoever is typing into the plain input keeps it until they leave it.
    if (input.value !== asked) return;
    const isTyping = document.activeElement === input;
    replacePanel(input, panel, step);
    if (step || (!isTyping && asked !== input.defaultValue)) {
      input.value = panel.dataset.value;
      input.dispatchEvent(new Event("change", { bubbles: true }));
    }
  }).catch(() => keepTyped(input, step)).finally(() => { waiting -= 1; });
}

// Without the server, the input comes back, with the heading that was typed.
function keepTyped(input, step) {
  if (!step || input.name !== "chains") return;
  if (step.startsWith("add ")) input.value = [input.value, step.slice(4)].filter(Boolean).join(" ; ");
  input.hidden = false;
}

const inputOf = (element) => element.closest(".repeated-row").querySelector("input");

function prepare(input) {
  if (input.name === "classes") {
    Object.assign(input.dataset, { suggestions: form.dataset.findClasses, label: input.ariaLabel });
  }
  if (group.open) redraw(input);
}

function addHeading(box, text) {
  box.value = "";
  if (text.trim()) redraw(inputOf(box), `add ${text}`);
}

const prepareAll = () => group.querySelectorAll("input[name]").forEach(prepare);
prepareAll();
group.addEventListener("toggle", prepareAll);
group.addEventListener("row-added", ({ target }) => {
  target.hidden = false;
  prepare(target);
});
group.addEventListener("row-filled", ({ target }) => redraw(target, "tidy"));
group.addEventListener("change", ({ target, isTrusted }) => {
  if (target.closest("[data-replaced]")) return;
  if (target.dataset.change) redraw(inputOf(target), `${target.dataset.change} ${target.value}`);
  else if (isTrusted && target.name) redraw(target);
});
group.addEventListener("click", ({ target }) => target.dataset.do && redraw(inputOf(target), target.dataset.do));
group.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches(".chain-editor .form-control")) return;
  event.preventDefault();
  if (event.target.matches("[data-heading]")) addHeading(event.target, event.target.value);
  else event.target.closest(".chain-editor").querySelector("[data-heading]").focus();
});
group.addEventListener("suggestion", ({ target, detail }) => {
  if (target.name !== "classes") return addHeading(target, detail.value);
  target.value = detail.value;
  redraw(target, "tidy");
});

// Saving waits for the editor, and takes along a heading that was typed without Enter.
form.addEventListener("submit", (event) => {
  for (const box of group.querySelectorAll("[data-heading]")) addHeading(box, box.value);
  if (!waiting) return;
  event.preventDefault();
  queue.then(() => form.requestSubmit(event.submitter));
});
