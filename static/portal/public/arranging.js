// Arranging a page without leaving it. The same forms work without this script.
const outcome = document.getElementById("outcome");
// One request at a time, so that quick presses move a pick as far as they should.
let queue = Promise.resolve();

function send(form, data) {
  if (form.method === "post") return fetch(form.action, { method: "POST", body: data });
  document.querySelector("#arrange [name=q]").value = data.get("q");
  const view = new URLSearchParams(location.search);
  for (const [name, value] of data) view.set(name, value);
  return fetch(`${form.action}?${view}`);
}

// The button itself, or else its neighbours, as they can be found again in the renewed page.
function waysBackTo(button) {
  const list = button.closest("section, #found");
  const alike = [...list.querySelectorAll(`[name=${button.name}]`)];
  const at = alike.indexOf(button);
  const buttons = [button, alike[at + 1], alike[at - 1]].filter(Boolean);
  return [...buttons.map(({ name, value }) => `#${list.id} [name=${name}][value="${value}"]`), "#picks h2"];
}

function renew(page) {
  const focused = document.activeElement;
  const ways = focused.matches("[data-renewed] button") ? waysBackTo(focused) : [];
  const { top } = focused.getBoundingClientRect();
  for (const part of document.querySelectorAll("[data-renewed]")) part.replaceWith(page.getElementById(part.id));
  outcome.replaceChildren(...page.querySelectorAll("main > .notice"));
  for (const notice of outcome.children) notice.removeAttribute("role");
  const next = ways.map((selector) => document.querySelector(selector)).find(Boolean);
  if (!next) return;
  const isSame = next.name === focused.name && next.value === focused.value;
  if (!isSame && next.name) scrollBy({ top: next.getBoundingClientRect().top - top, behavior: "instant" });
  next.focus();
}

// A form sends along what it showed, so that it changes only what was typed over.
function noteSaved(form, page) {
  for (const shown of form.querySelectorAll("[name^=initial-]")) shown.value = page.getElementById(shown.id).value;
}

function isUnsaved(text) {
  return text.value.trim() !== text.form.elements[`initial-${text.name}`].value.replaceAll("\r", "").trim();
}

let isDone = false;
addEventListener("beforeunload", (event) => {
  if (!isDone && [...document.querySelectorAll("#introduction textarea")].some(isUnsaved)) event.preventDefault();
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  isDone = event.submitter?.name === "done";
  if (isDone || !form.matches("[data-in-place]")) return;
  event.preventDefault();
  const data = new FormData(form, event.submitter);
  queue = queue.then(async () => {
    const answer = await send(form, data);
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    if (!page.getElementById("arrange")) throw new Error(answer.statusText);
    renew(page);
    noteSaved(form, page);
  }).catch(() => outcome.replaceChildren(document.getElementById("not-saved").content.cloneNode(true)));
});
