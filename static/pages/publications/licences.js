// The list of licences fills three fields, and follows what they hold.
const form = document.getElementById("entry"), list = document.getElementById("licence-choice");
const fields = ["licence", "licence_code", "licence_url"].map((name) => form.elements[name]);
const valuesOf = (option) => [option.dataset.name, option.value, option.dataset.url];

function follow() {
  const isHeld = (option) => valuesOf(option).every((value, index) => value === fields[index].value);
  list.value = [...list.options].find(isHeld)?.value ?? "";
}

list.addEventListener("change", () => {
  const values = list.value ? valuesOf(list.selectedOptions[0]) : ["", "", ""];
  fields.forEach((field, index) => { field.value = values[index]; });
  for (const field of fields) field.dispatchEvent(new Event("input", { bubbles: true }));
});
for (const field of fields) field.addEventListener("input", follow);
