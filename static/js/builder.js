// Shows the server's answer to each change: errors beside their fields, and what blank boxes stand for.
(() => {
  const form = document.getElementById("builder");
  if (!form) return;
  const results = document.getElementById("results");
  const offline = document.getElementById("builder-offline");
  // Errors from a refused save stay until the rep edits, though live answers leave out "required".
  let edited = false;
  let openFolds = [];

  function showState({ errors, hints }) {
    for (const field of form.querySelectorAll("[data-field]")) {
      const name = field.dataset.field;
      const inputs = field.querySelectorAll("input, select");
      if (edited || errors[name]) {
        field.querySelector(".error").textContent = errors[name] ?? "";
        for (const input of inputs) {
          input.setAttribute("aria-invalid", String(name in errors));
          if (errors[name]) input.setAttribute("aria-describedby", field.querySelector(".error").id);
        }
        for (let fold = errors[name] && field.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
      }
      if (hints && inputs.length === 1 && inputs[0].matches("input")) {
        inputs[0].dataset.placeholder ??= inputs[0].placeholder;
        inputs[0].placeholder = hints[name] ?? inputs[0].dataset.placeholder;
        if (inputs[0].matches("[data-only-if-hinted]")) field.hidden = !hints[name] && !inputs[0].value;
      }
    }
  }

  // The first autosave turns a new quote into a proposal, which has an address of its own.
  results.addEventListener("htmx:configRequest", (event) => (event.detail.path = results.dataset.url ?? event.detail.path));
  results.addEventListener("htmx:beforeSwap", (event) => {
    // A lapsed session answers with the sign-in page.
    if (!event.detail.xhr.responseText.includes('id="builder-state"')) event.detail.shouldSwap = false;
    openFolds = [...results.querySelectorAll("details[id][open]")].map((fold) => fold.id);
  });
  results.addEventListener("htmx:afterSwap", () => {
    for (const id of openFolds) document.getElementById(id)?.setAttribute("open", "");
  });
  results.addEventListener("htmx:afterRequest", (event) => {
    const xhr = event.detail.xhr;
    if (!xhr.status) return;
    offline.hidden = xhr.responseText.includes('id="builder-state"');
    if (offline.hidden) showState(JSON.parse(document.getElementById("builder-state").dataset.state));
  });
  for (const failure of ["htmx:sendError", "htmx:timeout"]) results.addEventListener(failure, () => (offline.hidden = false));

  form.querySelector("[data-sun]").addEventListener("htmx:configRequest", (event) => {
    if (event.target.matches("[data-sun]")) event.detail.parameters.place = form.elements["site-place"].value;
  });

  for (const change of ["input", "rows-changed"]) form.addEventListener(change, () => (edited = true));

  form.addEventListener("town-chosen", ({ detail: town }) => {
    for (const picker of form.querySelectorAll("[data-upload-picker]")) Object.assign(picker.dataset, { timezone: town.timezone, near: town.label });
    const select = form.querySelector("[data-distributors]");
    if (!select) return;
    const serving = town.distributors.map((distributor) => distributor.code);
    for (const option of select.options) option.hidden = Boolean(option.value) && serving.length > 0 && !serving.includes(option.value);
    if (town.likely) select.value = town.likely;
    else if (!serving.includes(select.value)) select.value = "";
  });
})();
