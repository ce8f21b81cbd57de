// Draws each element that has a Plotly figure in `data-figure-json` and a key in `data-chart`.
// A plot outlives htmx swaps: it moves into the new element and is updated there, so nothing flickers.

(() => {
  const CONFIG = { displayModeBar: false, responsive: true, showTips: false };
  const LIBRARY = document.currentScript.src.replace(/js\/charts[^/]*$/, "plotly/plotly.min.js");
  // Plotly adds a style element for its maps unless this id exists. We draw none, and the content policy forbids it.
  const MAP_STYLES = "9f215cf04c5486422605d13261cb87401f4e7763b6296af81e98efbc0130da53";
  const plots = new Map();
  let loading;

  function loadPlotly() {
    if (window.Plotly) return Promise.resolve();
    loading ??= new Promise((resolve) => {
      const script = Object.assign(document.createElement("script"), { src: LIBRARY, onload: resolve });
      script.onerror = () => { loading = undefined; script.remove(); };
      document.head.append(Object.assign(document.createElement("template"), { id: MAP_STYLES }), script);
    });
    return loading;
  }

  function draw() {
    for (const [key, plot] of plots) {
      const source = plot.parentElement?.dataset.figureJson;
      if (!plot.isConnected) {
        Plotly.purge(plot);
        plots.delete(key);
      } else if (plot.drawnFrom !== source) {
        plot.drawnFrom = source;
        Plotly.react(plot, { ...JSON.parse(source), config: CONFIG }).then(() => listen(plot));
      }
    }
  }

  // `data-click-submits` names an input, which takes the clicked position and sends its form.
  function listen(plot) {
    const input = document.getElementById(plot.parentElement?.dataset.clickSubmits);
    if (!input) return;
    plot.removeAllListeners("plotly_click");
    plot.on("plotly_click", ({ points }) => {
      input.value = points[0].x;
      input.form.requestSubmit();
    });
  }

  function place() {
    for (const holder of document.querySelectorAll("[data-chart]")) {
      const key = holder.dataset.chart;
      if (!plots.has(key)) plots.set(key, document.createElement("div"));
      if (plots.get(key).parentElement !== holder) holder.replaceChildren(plots.get(key));
    }
    if (plots.size) loadPlotly().then(() => requestAnimationFrame(draw));
  }

  for (const name of ["DOMContentLoaded", "htmx:afterSwap", "htmx:oobAfterSwap", "htmx:historyRestore"]) {
    document.addEventListener(name, place);
  }
  if (document.readyState !== "loading") place();
})();
