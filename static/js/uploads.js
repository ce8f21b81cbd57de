// Dropping files, and the dialog in which a picker runs the drop-and-review flow.
(() => {
  // Each picker on a page brings this script.
  if (window.uploadsAreReady) return;
  window.uploadsAreReady = true;
  let dialog, select;

  function filesChosen(input) {
    const files = [...input.files];
    const limits = input.closest("[data-drop]").dataset;
    const bytes = files.reduce((sum, file) => sum + file.size, 0);
    let problem = "";
    if (files.length > Number(limits.mostFiles)) problem = limits.tooMany;
    else if (bytes > Number(limits.mostBytes)) problem = limits.tooLarge;
    input.form.querySelector("[data-drop-error]").textContent = problem;
    if (problem) input.value = "";
    else if (files.length) input.form.requestSubmit();
  }

  // Files may have been chosen before this script arrived. Those that Back restores were already sent.
  const early = document.querySelector("[data-drop] input");
  if (early?.files.length && performance.getEntriesByType("navigation")[0]?.type === "navigate") filesChosen(early);

  document.addEventListener("change", ({ target }) => {
    if (target.matches("[data-drop] input")) filesChosen(target);
    // What is confirmed must be what is shown.
    if (target.closest("[data-upload-options]")) {
      target.form.querySelector("[data-upload-confirm]")?.setAttribute("disabled", "");
      target.form.querySelector("[data-upload-changed]")?.removeAttribute("hidden");
    }
  });

  document.addEventListener("submit", ({ target }) => {
    target.querySelector("[data-upload-sending]")?.removeAttribute("hidden");
  });

  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      const zone = document.querySelector("[data-drop]");
      if (!zone || !event.dataTransfer.types.includes("Files")) return;
      // A near miss counts too: the browser would leave the page to show the file.
      event.preventDefault();
      zone.classList.toggle("drop-active", type === "dragover");
      if (type !== "drop") return;
      const input = zone.querySelector("input");
      input.files = event.dataTransfer.files;
      filesChosen(input);
    });
  }

  function choose({ id, label }) {
    if (![...select.options].some((option) => option.value === id)) select.add(new Option(label, id));
    select.value = id;
    dialog.close();
    select.focus();
    for (const type of ["input", "change"]) select.dispatchEvent(new Event(type, { bubbles: true }));
  }

  function open(button) {
    const picker = button.closest("[data-upload-picker]");
    select = picker.querySelector("select");
    // On the body, as a form cannot hold other forms.
    const opened = (dialog = picker.querySelector("template").content.firstElementChild.cloneNode(true));
    document.body.append(opened);
    const failure = opened.querySelector("[data-upload-failed]");
    opened.addEventListener("close", () => opened.remove());
    opened.addEventListener("htmx:beforeSwap", ({ detail }) => {
      if (detail.xhr.responseText.includes('id="upload-flow"')) detail.shouldSwap = true;
      failure.hidden = detail.shouldSwap;
    });
    opened.addEventListener("htmx:sendError", () => (failure.hidden = false));
    opened.addEventListener("htmx:xhr:progress", ({ target, detail }) => {
      const bar = target.querySelector("[data-upload-sending] progress");
      if (bar && detail.total) bar.value = detail.loaded / detail.total;
    });
    opened.addEventListener("htmx:afterSettle", () => {
      const done = opened.querySelector("[data-upload-done]");
      if (done) choose(done.dataset);
      else if (document.activeElement === document.body) opened.querySelector("h2").focus();
    });
    opened.showModal();
    const url = new URL(button.dataset.uploadOpen, location.href);
    for (const name of ["timezone", "near"]) {
      if (picker.dataset[name]) url.searchParams.set(name, picker.dataset[name]);
    }
    const flow = opened.querySelector("#upload-flow");
    htmx.ajax("GET", url.pathname + url.search, { source: flow, target: flow, swap: "outerHTML settle:0ms" });
  }

  document.addEventListener("click", ({ target }) => {
    const button = target.closest("[data-upload-open]");
    if (button) open(button);
    if (target.closest("[data-upload-close]")) dialog.close();
  });
})();
