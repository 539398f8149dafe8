// An error goes once it is mended. The server says which still hold, and saves nothing.
import { ask, whenTypingPauses } from "./asking.js";

const form = document.getElementById("entry"), summary = document.getElementById("errors");

function update(errors) {
  for (const line of summary.querySelectorAll("[data-error]")) {
    const field = document.getElementById(`field-${line.dataset.error}`);
    const shown = field.querySelector(".field-own > .field-error"), text = errors[line.dataset.error];
    if (text) {
      shown.textContent = line.querySelector("span").textContent = text;
      continue;
    }
    shown.remove();
    line.remove();
    for (const control of field.querySelectorAll("[aria-invalid]")) control.removeAttribute("aria-invalid");
  }
  // The summary keeps its place, or the field in which someone is typing would jump.
  summary.classList.toggle("mended", !summary.querySelector("li"));
}

if (summary && "check" in form.dataset) {
  const height = summary.offsetHeight;
  const check = whenTypingPauses(
    async () => (await ask(location.href, { check: form.dataset.check })).json(),
    ({ errors }) => {
      summary.style.minHeight = `${height}px`;
      update(errors);
    },
  );
  for (const type of ["input", "change"]) form.addEventListener(type, check);
}
