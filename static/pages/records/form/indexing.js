// Chains and classes. Each value is the text in its input; the server draws the panel below it.
import "../../../portal/combobox.js";
import { askForElement } from "./asking.js";

const form = document.getElementById("entry"), group = document.getElementById("group-indexing");

let queue = Promise.resolve();

function redraw(input, step = "") {
  queue = queue.then(async () => {
    const row = input.closest(".repeated-row"), asked = input.value;
    const panel = await askForElement(form.dataset[input.name], { value: asked, do: step });
    if (input.value !== asked) return;
    const old = row.querySelector(".row-panel");
    const focused = old?.contains(document.activeElement) && document.activeElement;
    // What is being typed into the box for the next heading stays.
    const box = old?.querySelector("[data-heading]");
    if (box) panel.querySelector("[data-heading]").value = box.value;
    old?.remove();
    row.append(panel);
    if (step || (document.activeElement !== input && asked !== input.defaultValue)) {
      input.value = panel.dataset.value;
      input.dispatchEvent(new Event("change", { bubbles: true }));
    }
    if (focused) {
      const [verb, at] = step.split(" ");
      const follows = { earlier: `earlier ${at - 1}`, later: `later ${Number(at) + 1}` }[verb];
      const wanted = follows ?? (verb === "toggle" && step);
      const same = [...panel.querySelectorAll("[data-do]:enabled")].find((x) => x.dataset.do === wanted);
      (same ?? panel.querySelector("[data-heading]")).focus();
    }
  }).catch(() => {});
}

const inputOf = (element) => element.closest(".repeated-row").querySelector("input");

function prepare(input) {
  if (input.name === "classes") {
    Object.assign(input.dataset, { suggestions: form.dataset.findClasses, label: input.ariaLabel });
  }
  if (group.open) redraw(input);
}

const prepareAll = () => group.querySelectorAll("input[name]").forEach(prepare);
prepareAll();
group.addEventListener("toggle", prepareAll);
for (const type of ["row-added", "row-filled"]) group.addEventListener(type, ({ target }) => prepare(target));
group.addEventListener("change", (event) => event.isTrusted && event.target.name && redraw(event.target));
group.addEventListener("paste", ({ target }) => target.name === "chains" && setTimeout(() => redraw(target, "tidy")));
group.addEventListener("click", ({ target }) => target.dataset.do && redraw(inputOf(target), target.dataset.do));

function addHeading(box, text) {
  box.value = "";
  if (text.trim()) redraw(inputOf(box), `add ${text}`);
}

group.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("[data-heading]")) return;
  event.preventDefault();
  addHeading(event.target, event.target.value);
});
group.addEventListener("suggestion", ({ target, detail }) => {
  if (target.name !== "classes") return addHeading(target, detail.value);
  target.value = detail.value;
  redraw(target, "tidy");
});
