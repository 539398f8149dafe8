// Asks the server about the entry form as it stands.
const form = document.getElementById("entry");

export async function ask(url, values = {}) {
  const body = new FormData(form);
  for (const [name, value] of Object.entries(values)) body.set(name, value);
  const answer = await fetch(url, { method: "POST", body, redirect: "error" });
  if (!answer.ok) throw new Error(answer.statusText);
  return answer;
}

export async function askForElement(url, values) {
  const answer = await ask(url, values);
  return document.createRange().createContextualFragment(await answer.text()).firstElementChild;
}

// Asks once typing pauses, and uses only the answer to the last question. Without an answer, the page stays as it is.
export function whenTypingPauses(question, use) {
  let timer, asked = 0;
  return () => {
    const number = ++asked;
    clearTimeout(timer);
    timer = setTimeout(() => question().then((answer) => number === asked && use(answer), () => {}), 350);
  };
}
