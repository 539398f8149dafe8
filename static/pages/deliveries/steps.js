// What is stored is what the preview showed. So after a changed choice, the main button first brings it up to date.
const button = document.querySelector("[data-when-changed]");

function relabel() {
  button.textContent = button.dataset.whenChanged;
  button.name = "again";
  delete button.dataset.confirm;
  // The two buttons would now do the same.
  document.getElementById("check-again").hidden = true;
  document.getElementById("not-stored-yet").hidden = false;
}

for (const type of ["input", "change"]) button?.form.addEventListener(type, relabel);
