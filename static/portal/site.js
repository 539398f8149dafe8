// Menus close on Escape and on a click elsewhere; some buttons ask first, print, or tick all boxes.
const openMenus = () => document.querySelectorAll("details.menu[open]");

document.addEventListener("click", (event) => {
  for (const menu of openMenus()) if (!menu.contains(event.target)) menu.open = false;
  const question = event.target.closest("[data-confirm]")?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
  if (event.target.matches("[data-print]")) print();
  const { all } = event.target.dataset;
  if (all) for (const box of event.target.form.querySelectorAll(`[name="${all}"]`)) box.checked = event.target.checked;
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  // The folded header closes last, and only for someone who is in it.
  const inHeader = event.target.closest(".site-header, .site-nav");
  const menus = inHeader && !openMenus().length ? document.querySelectorAll(".menu-switch[open]") : openMenus();
  for (const menu of menus) {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});

// A file over the limit is refused before it is sent.
document.addEventListener("change", ({ target }) => {
  if (!target.dataset.largest) return;
  target.setCustomValidity(target.files[0]?.size > Number(target.dataset.largest) ? target.dataset.tooLarge : "");
  target.reportValidity();
});

// A page can be used before its other scripts have come. They hear of such changes once all have started.
const changedEarly = new Set();
const remember = ({ target }) => changedEarly.add(target);
document.addEventListener("change", remember);
// This reaches the window after the document, where htmx waits for it.
window.addEventListener("DOMContentLoaded", () => {
  document.removeEventListener("change", remember);
  for (const control of changedEarly) control.dispatchEvent(new Event("change", { bubbles: true }));
});
