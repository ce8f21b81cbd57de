// The PDF's settings: moving sections, the wording of one language at a time, and the live preview.
(() => {
  const PAUSE_MS = 600;
  const form = document.querySelector("[data-preview-url]");
  const pages = document.querySelector("[data-pages]");
  const state = document.querySelector("[data-preview-state]");
  const language = form.elements.language;
  let timer, current, isBusy, isStale;

  const neighbour = (row, way) =>
    way === "down" ? row.nextElementSibling : row.previousElementSibling.closest("li:not([data-fixed])");

  function refreshRows() {
    for (const texts of form.querySelectorAll("[data-language]")) {
      texts.hidden = texts.dataset.language !== language.value;
      if (texts.hidden) continue;
      const isReworded = [...texts.querySelectorAll("input, textarea")].some((field) => field.value.trim());
      texts.closest("li").querySelector("[data-reworded]").hidden = !isReworded;
    }
    // A disabled button would drop the keyboard's focus.
    for (const button of form.querySelectorAll("[data-move]")) {
      button.setAttribute("aria-disabled", !neighbour(button.closest("li"), button.dataset.move));
    }
  }

  function showCurrent() {
    const page = pages.querySelector(`[data-starts="${current}"]`);
    if (page) pages.scrollTop = page.offsetTop - 16;
  }

  // One request at a time: changes made meanwhile go in the next.
  async function preview() {
    isStale = isBusy;
    if (isBusy) return;
    isBusy = true;
    pages.setAttribute("aria-busy", true);
    state.textContent = state.dataset.busy;
    try {
      const answer = await fetch(form.dataset.previewUrl, { method: "POST", body: new FormData(form), redirect: "error" });
      if (!answer.ok) throw new Error(answer.statusText);
      pages.innerHTML = await answer.text();
      state.textContent = "";
      showCurrent();
    } catch {
      state.textContent = state.dataset.failed;
    }
    isBusy = false;
    pages.setAttribute("aria-busy", false);
    if (isStale) preview();
  }

  function changed() {
    refreshRows();
    clearTimeout(timer);
    timer = setTimeout(preview, PAUSE_MS);
  }

  function move(row, way) {
    const other = neighbour(row, way);
    if (!other) return;
    // Moving the other row keeps the focus on the button that was pressed.
    if (way === "up") row.after(other);
    else row.before(other);
    row.scrollIntoView({ block: "nearest" });
    const moved = form.querySelector("[data-moved]");
    moved.textContent = `${moved.dataset.moved} ${[...row.parentNode.children].indexOf(row) + 1}`;
    changed();
  }

  function follow(event) {
    current = event.target.closest("[data-section]")?.dataset.section ?? (event.target.name?.endsWith("photo") ? "cover" : current);
    showCurrent();
  }

  form.addEventListener("input", changed);
  form.addEventListener("input", follow);
  form.addEventListener("focusin", follow);
  form.addEventListener("click", (event) => {
    const button = event.target.closest("[data-move], [data-reword]");
    if (!button) return;
    follow(event);
    if (button.dataset.move) return move(button.closest("li"), button.dataset.move);
    const texts = document.getElementById(button.getAttribute("aria-controls"));
    texts.hidden = !texts.hidden;
    button.setAttribute("aria-expanded", !texts.hidden);
  });

  language.value = form.querySelector("[data-language]:has([aria-invalid])")?.dataset.language ?? language.value;
  refreshRows();
  preview();
})();
