// Saves the builder shortly after each change that can be calculated. One save at a time, so versions stay in step.
(() => {
  const PAUSE_MS = 1200;
  const form = document.getElementById("builder");
  if (!form) return;
  const status = document.getElementById("save-status");
  const conflict = document.getElementById("save-conflict");
  let changes = form.querySelector(".error:not(:empty)") ? 1 : 0;
  let savedChanges = 0;
  let timer;
  let saving = null;
  let submitted = false;

  async function save() {
    const upTo = changes;
    const body = new URLSearchParams(new FormData(form));
    body.set("autosave", "1");
    const answer = await fetch(form.action, { method: "POST", body }).then((reply) => reply.json()).catch(() => ({}));
    if (answer.problem) Object.assign(conflict, { textContent: answer.problem, hidden: false });
    if (!answer.version) return;
    savedChanges = upTo;
    conflict.hidden = true;
    form.elements.version.value = answer.version;
    form.action = answer.url;
    history.replaceState(null, "", answer.url);
    document.getElementById("builder-title").textContent = answer.title;
    document.getElementById("results").dataset.url = answer.calculate_url;
  }

  function showStatus() {
    status.textContent = changes === savedChanges ? status.dataset.saved : status.dataset.unsaved;
  }

  function saveSoon() {
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (submitted) return;
      if (saving) return saveSoon();
      saving = save().finally(() => { saving = null; showStatus(); });
    }, PAUSE_MS);
  }

  for (const change of ["input", "rows-changed"]) {
    form.addEventListener(change, () => { changes += 1; showStatus(); saveSoon(); });
  }

  form.addEventListener("submit", (event) => {
    clearTimeout(timer);
    if (saving || submitted) event.preventDefault();
    if (saving) saving.then(() => form.requestSubmit(event.submitter));
    // A second click, or a late autosave, would make a second proposal of a new quote.
    else [submitted, savedChanges] = [true, changes];
  });
  window.addEventListener("pageshow", () => (submitted = false));
  window.addEventListener("beforeunload", (event) => changes !== savedChanges && event.preventDefault());
})();
