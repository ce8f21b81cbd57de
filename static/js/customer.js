// The tariff slider. Every stop was worked out by the engine and is in the page; this shows one of them.

for (const section of document.querySelectorAll("[data-slider]")) {
  const input = section.querySelector("input");
  const stops = [...section.querySelectorAll(".stop")];
  const show = () => {
    const chosen = stops[input.valueAsNumber - 1];
    for (const stop of stops) stop.hidden = stop !== chosen;
    input.setAttribute("aria-valuetext", chosen.dataset.rate);
  };
  input.addEventListener("input", show);
  input.parentElement.hidden = false;
  show();
}
