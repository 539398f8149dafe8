// The picker and the typed colour follow each other. Without this, the server takes the one that was changed.
const { colour, picked_colour: picker, reset_colour: reset } = document.querySelector("#settings").elements;

picker.addEventListener("input", () => {
  colour.value = picker.value;
  if (reset) reset.checked = false;
});

colour.addEventListener("input", () => {
  const digits = colour.value.trim().match(/^#?([0-9a-f]{6})$/i)?.[1];
  if (digits) picker.value = `#${digits}`;
  if (reset) reset.checked = false;
});
