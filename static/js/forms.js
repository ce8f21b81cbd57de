// Rows that come and go, fields that depend on a choice, and pasting into twelve months.
(() => {
  let nextKey = Date.now();

  function refresh(form) {
    for (const field of form.querySelectorAll("[data-when]")) {
      const [name, values] = field.dataset.when.split("=");
      const steering = form.querySelector(`[data-field="${name}"]`);
      field.hidden = Boolean(steering?.hidden) || !values.split("|").includes(form.elements[name].value);
    }
    for (const rows of form.querySelectorAll("[data-rows]")) {
      const items = rows.querySelectorAll(":scope > [data-row]");
      rows.querySelector(":scope > [data-adder]").hidden = items.length >= Number(rows.dataset.most);
      for (const item of items) item.querySelector("[data-remove-row]").hidden = items.length <= Number(rows.dataset.least);
    }
  }

  function rowsChanged(rows, added) {
    const form = rows.closest("form");
    refresh(form);
    (added ?? rows).querySelector("select, input:not([type=hidden]), [data-add-row], summary").focus();
    form.dispatchEvent(new Event("rows-changed", { bubbles: true }));
  }

  document.addEventListener("click", (event) => {
    const button = event.target.closest("[data-add-row], [data-remove-row]");
    if (!button) return;
    const rows = button.closest("[data-rows]");
    const template = rows.querySelector(":scope > template");
    const adding = button.matches("[data-add-row]");
    if (adding) template.insertAdjacentHTML("beforebegin", template.innerHTML.replaceAll("__row__", nextKey++));
    else button.closest("[data-row]").remove();
    rowsChanged(rows, adding ? template.previousElementSibling : null);
  });

  // Rows of several kinds come from the server.
  document.addEventListener("htmx:afterRequest", ({ target, detail }) => {
    const adder = target.closest("[data-adder]");
    if (!adder || !detail.successful) return;
    adder.open = false;
    rowsChanged(adder.parentElement, adder.previousElementSibling);
  });

  document.addEventListener("paste", (event) => {
    const boxes = [...(event.target.closest("[data-months]")?.querySelectorAll("input") ?? [])];
    const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "");
    // An empty cell keeps its place, and a space inside a cell may be a thousands mark.
    let cells = text.split(/[\t;\n]/.test(text) ? /\t|;|\r?\n/ : / +/);
    if (!boxes.length || cells.length < 2) return;
    event.preventDefault();
    if (cells.length > 12 && !/\d/.test(cells[0])) cells = cells.slice(1);
    const first = cells.length >= 12 ? 0 : boxes.indexOf(event.target);
    boxes.slice(first, first + cells.length).forEach((box, index) => (box.value = cells[index].trim()));
    event.target.dispatchEvent(new Event("input", { bubbles: true }));
  });

  document.addEventListener("input", (event) => event.target.form && refresh(event.target.form));

  for (const form of document.forms) refresh(form);
  const firstError = document.querySelector(".error:not(:empty)");
  for (const error of document.querySelectorAll(".error:not(:empty)")) {
    for (let fold = error.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  }
  firstError?.closest(".field").querySelector("input, select, textarea").focus();
})();
