// Moves the bar, and loads the page again when the job has ended.
const bar = document.querySelector("progress");
const started = Date.now();

async function poll() {
  try {
    const state = await (await fetch(bar.dataset.source)).json();
    if (!state.busy) return location.reload();
    bar.value = state.percent;
    document.getElementById("no-worker").hidden = state.status !== "waiting" || Date.now() - started < 15000;
  } catch {
    // The server may be restarting; the job goes on without this page.
  }
  setTimeout(poll, 600);
}
poll();
