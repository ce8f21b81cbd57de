// Zooms and pans a study's map. Marks keep their size on screen, and each technology is one path.
for (const map of document.querySelectorAll("[data-map]")) {
  const { points, marks, km_per_unit: kmPerUnit } = JSON.parse(map.dataset.map);
  const [picture, scale, tip] = [".map-picture", ".map-scale", ".map-tip"].map((name) => map.querySelector(name));
  const layers = picture.querySelectorAll("[data-layer]");
  const { width: WIDTH, height: HEIGHT } = picture.viewBox.baseVal;
  const MOST_ZOOM = 64;
  const REACH_PIXELS = 16;
  const view = { x: 0, y: 0, zoom: 1 };
  let drag;
  let frame;

  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
  const unitsPerPixel = () => WIDTH / view.zoom / picture.clientWidth;

  function drawMarks(unit, right, bottom) {
    const visible = points.filter(([x, y]) => x >= view.x && x <= right && y >= view.y && y <= bottom);
    const radius = unit * clamp(picture.clientWidth / 5 / Math.sqrt(visible.length), 2, 8);
    const outlines = marks.map(({ shape }) =>
      shape.map(([x, y], at) => [x - (shape[at - 1]?.[0] ?? 0), y - (shape[at - 1]?.[1] ?? 0)].map((step) => (step * radius).toFixed(3))).join(" "));
    const paths = marks.map(() => "");
    for (const [x, y, mark] of visible) paths[mark] += `M${x},${y}m${outlines[mark]}z`;
    layers.forEach((layer, mark) => {
      layer.setAttribute("d", paths[mark]);
      layer.setAttribute("stroke-width", radius > 4 * unit ? 1 : 0);
    });
  }

  function drawScale() {
    const across = (kmPerUnit * WIDTH) / view.zoom;
    const power = 10 ** Math.floor(Math.log10(across / 4));
    const km = power * ([5, 2].find((step) => step * power <= across / 4) ?? 1);
    scale.style.width = `${(100 * km) / across}%`;
    scale.textContent = `${km.toLocaleString(document.documentElement.lang)} km`;
  }

  function draw() {
    const [width, height, unit] = [WIDTH / view.zoom, HEIGHT / view.zoom, unitsPerPixel()];
    picture.setAttribute("viewBox", `${view.x} ${view.y} ${width} ${height}`);
    picture.setAttribute("font-size", 12 * unit);
    map.toggleAttribute("data-zoomed", view.zoom > 1);
    drawMarks(unit, view.x + width, view.y + height);
    drawScale();
  }

  function moveTo(x, y) {
    view.x = clamp(x, 0, WIDTH - WIDTH / view.zoom);
    view.y = clamp(y, 0, HEIGHT - HEIGHT / view.zoom);
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(draw);
  }

  function zoomBy(factor, [x, y] = [view.x + WIDTH / view.zoom / 2, view.y + HEIGHT / view.zoom / 2]) {
    const before = view.zoom;
    view.zoom = clamp(before * factor, 1, MOST_ZOOM);
    moveTo(x - ((x - view.x) * before) / view.zoom, y - ((y - view.y) * before) / view.zoom);
  }

  function under(event) {
    const box = picture.getBoundingClientRect();
    return [view.x + (event.clientX - box.left) * unitsPerPixel(), view.y + (event.clientY - box.top) * unitsPerPixel()];
  }

  function nearest(event) {
    const [x, y] = under(event);
    let [found, least] = [-1, REACH_PIXELS * unitsPerPixel()];
    points.forEach((point, index) => {
      const distance = Math.hypot(point[0] - x, point[1] - y);
      if (distance < least) [found, least] = [index, distance];
    });
    return found;
  }

  function showTip(point) {
    tip.hidden = !point;
    if (!point) return;
    const [left, top] = [point[0] - view.x, point[1] - view.y].map((units) => units / unitsPerPixel());
    tip.textContent = `${point[3]} · ${marks[point[2]].name}`;
    tip.style.left = "0";
    tip.style.left = `${clamp(left - tip.offsetWidth / 2, 0, map.clientWidth - tip.offsetWidth - 1)}px`;
    tip.style.top = `${top > 50 ? top - tip.offsetHeight - 12 : top + 12}px`;
  }

  picture.addEventListener("pointerdown", (event) => {
    drag = { ...view, left: event.clientX, top: event.clientY, moved: false };
  });
  picture.addEventListener("pointermove", (event) => {
    if (!drag || !event.buttons) return showTip(points[nearest(event)]);
    const [right, down] = [event.clientX - drag.left, event.clientY - drag.top];
    drag.moved ||= Math.hypot(right, down) > 4;
    showTip();
    moveTo(drag.x - right * unitsPerPixel(), drag.y - down * unitsPerPixel());
  });
  picture.addEventListener("pointerleave", () => showTip());
  picture.addEventListener("click", (event) => {
    const index = drag?.moved ? -1 : nearest(event);
    if (index >= 0) location.assign(map.dataset.placeUrl.replace(/0\/$/, `${index}/`));
  });
  // A plain wheel keeps scrolling the page. A trackpad's pinch arrives with Ctrl.
  picture.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoomBy(event.deltaY < 0 ? 1.25 : 0.8, under(event));
  }, { passive: false });
  for (const button of map.querySelectorAll("[data-zoom]")) {
    button.addEventListener("click", () => zoomBy(Number(button.dataset.zoom)));
  }
  new ResizeObserver(() => picture.clientWidth && draw()).observe(map);
}
