// A provider chosen from the catalogue brings along what is known of it, into the fields that are empty.
import "../../../portal/combobox.js";
import { setValue, valueOf } from "./form.js";

const input = document.querySelector("[name=publisher][data-suggestions]");

input?.addEventListener("suggestion", async ({ detail }) => {
  input.value = detail.value;
  input.dispatchEvent(new Event("input", { bubbles: true }));
  const answer = await fetch(`${input.dataset.suggestions}?${new URLSearchParams({ name: detail.value })}`)
    .then((response) => response.json())
    .catch(() => null);
  if (!answer || input.value !== detail.value) return;
  for (const [key, value] of Object.entries(answer.details)) {
    const field = document.getElementById(`field-${key}`);
    if (!valueOf(field).length) setValue(field, value);
  }
});
