// Turns <input data-town-search="URL"> into a combobox. Choosing a town raises "town-chosen".
for (const input of document.querySelectorAll("[data-town-search]")) {
  const list = Object.assign(document.createElement("ul"), { id: `${input.id}-towns`, className: "suggestions", hidden: true });
  list.setAttribute("role", "listbox");
  list.setAttribute("aria-label", input.labels[0].textContent);
  input.after(list);
  input.autocomplete = "off";
  for (const [name, value] of Object.entries({ role: "combobox", "aria-controls": list.id, "aria-autocomplete": "list", "aria-expanded": "false" })) {
    input.setAttribute(name, value);
  }
  let towns = [];
  let active = 0;

  function show(found, index = 0) {
    towns = found;
    active = index;
    list.replaceChildren(...towns.map((town, at) => {
      const item = Object.assign(document.createElement("li"), { id: `${list.id}-${at}`, textContent: town.label });
      item.setAttribute("role", "option");
      item.setAttribute("aria-selected", String(at === active));
      item.addEventListener("mousedown", (event) => { event.preventDefault(); choose(town); });
      return item;
    }));
    list.hidden = !towns.length;
    input.setAttribute("aria-expanded", String(!list.hidden));
    if (towns.length) input.setAttribute("aria-activedescendant", `${list.id}-${active}`);
    else input.removeAttribute("aria-activedescendant");
  }

  function choose(town) {
    input.value = town.label;
    show([]);
    input.dispatchEvent(new CustomEvent("town-chosen", { bubbles: true, detail: town }));
    input.dispatchEvent(new CustomEvent("input", { bubbles: true, detail: "chosen" }));
  }

  async function search(text) {
    const answer = await fetch(`${input.dataset.townSearch}?q=${encodeURIComponent(text)}`).catch(() => null);
    return answer?.ok && !answer.redirected ? (await answer.json()).towns : [];
  }

  input.addEventListener("input", async (event) => {
    if (event.detail === "chosen") return;
    // Half a name is no error, so the rest of the form hears of the town only once it is settled.
    event.stopPropagation();
    const text = input.value;
    const found = text.trim().length < 2 ? [] : await search(text);
    if (text === input.value && document.activeElement === input) show(found);
  });
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Enter") event.preventDefault();
    if (!towns.length) return;
    if (step) { event.preventDefault(); show(towns, (active + step + towns.length) % towns.length); }
    else if (event.key === "Enter" || event.key === "Tab") choose(towns[active]);
    else if (event.key === "Escape") show([]);
  });
  input.addEventListener("blur", () => show([]));
  input.addEventListener("change", () => input.dispatchEvent(new CustomEvent("input", { bubbles: true, detail: "chosen" })));

  // On a slow line, someone may have typed before this script arrived.
  if (input.value !== input.defaultValue && document.activeElement === input) input.dispatchEvent(new Event("input"));

  // A site that came with the client already has its town, but no distributor.
  if (input.value && input.form.querySelector("[data-distributors]")?.value === "") {
    search(input.value).then(([town]) => town?.label === input.value && choose(town));
  }
}
