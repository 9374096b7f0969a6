// The two plots of Marosi (arXiv:2608.19872), for the cells of the page. Follows page.js.

const PLOT = { width: 440, height: 300, left: 58, right: 12, top: 10, bottom: 44, ticks: 6 };
const PAPER_FAMILY = "(8,2)";

const shape = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// Round ticks that span the values, and the map from a value to a place between `from` and `to`.
function axis(values, from, to, logarithmic) {
  const forward = logarithmic ? Math.log2 : (x) => x;
  const low = Math.min(...values.map(forward));
  const span = Math.max(...values.map(forward)) - low || 1;
  const power = 10 ** Math.floor(Math.log10(span / PLOT.ticks));
  let step = [1, 2, 5, 10].map((digit) => digit * power).find((size) => span / size <= PLOT.ticks);
  if (logarithmic || values.every(Number.isInteger)) step = Math.max(1, step);
  const first = Math.floor(low / step), last = Math.ceil((low + span) / step);
  const ticks = Array.from({ length: last - first + 1 }, (_, i) => (first + i) * step)
    .map((tick) => Number((logarithmic ? 2 ** tick : tick).toPrecision(9)));
  return { ticks, place: (x) => from + (to - from) * (forward(x) / step - first) / (last - first) };
}

function frame(x, y, titles) {
  const right = PLOT.width - PLOT.right, bottom = PLOT.height - PLOT.bottom;
  return [
    ...x.ticks.flatMap((tick) => [
      shape("line", { x1: x.place(tick), x2: x.place(tick), y1: PLOT.top, y2: bottom }),
      shape("text", { x: x.place(tick), y: bottom + 17 }, tick)]),
    ...y.ticks.flatMap((tick) => [
      shape("line", { x1: PLOT.left, x2: right, y1: y.place(tick), y2: y.place(tick) }),
      shape("text", { x: PLOT.left - 6, y: y.place(tick) + 4, class: "left" }, tick)]),
    shape("text", { x: (PLOT.left + right) / 2, y: PLOT.height - 6 }, titles.x),
    shape("text", { transform: `translate(12 ${(PLOT.top + bottom) / 2}) rotate(-90)` }, titles.y),
  ];
}

function marks(series, x, y, joined) {
  const dots = series.points.map((point) => {
    const dot = shape("circle", { cx: x.place(point.x), cy: y.place(point.y), r: 4 },
      shape("title", {}, `${cellName(point.cell)}: ${point.label}`));
    dot.onclick = () => showDetails(point.cell);
    return dot;
  });
  const points = series.points.map((point) => `${x.place(point.x)},${y.place(point.y)}`).join(" ");
  return shape("g", { class: `series-${series.kind}` }, joined ? shape("polyline", { points }) : [], dots);
}

function plot(id, allSeries, settings) {
  const series = allSeries.filter((one) => one.points.length > 0);
  const points = series.flatMap((one) => one.points);
  if (points.length === 0) return byId(id).replaceChildren(element("p", {}, "No cell here has one."));
  const x = axis(points.map((point) => point.x), PLOT.left, PLOT.width - PLOT.right, settings.logarithmic);
  const y = axis([settings.floor, ...points.map((point) => point.y)], PLOT.height - PLOT.bottom, PLOT.top);
  byId(id).replaceChildren(
    shape("svg", { viewBox: `0 0 ${PLOT.width} ${PLOT.height}`, role: "img", "aria-label": settings.y },
      frame(x, y, settings), series.map((one) => marks(one, x, y, settings.joined))),
    element("p", { class: "keys" },
      series.flatMap((one) => [element("span", { class: `series-${one.kind}` }, `● ${one.name}`), " "])));
}

function drawGain() {
  const gains = (before, after) => data.cells
    .filter((cell) => Number(cell.upper[after]) < Number(cell.upper[before]))
    .map((cell) => ({
      cell,
      x: cell.upper[before] / cell.sphere,
      y: 100 * (1 - cell.upper[after] / cell.upper[before]),
      label: `${cell.upper[before]} to ${cell.upper[after]}`,
    }));
  plot("gain", [
    { kind: "published", name: "published since 2011", points: gains("oldest", "published") },
    { kind: "own", name: "our records", points: gains("published", "value") },
  ], { x: "previous bound / sphere bound", y: "gain in percent", floor: 0, logarithmic: true });
}

const familyOf = (cell) => `(${cell.n},${cell.R})`;
const openCells = data.cells.filter((cell) => typeof cell.q === "number" && !isExact(cell));

function drawFamily() {
  const cells = openCells.filter((cell) => familyOf(cell) === byId("family-choice").value);
  const ratios = (pick) => cells.filter(pick)
    .map((cell) => ({ cell, x: cell.q, y: pick(cell) / cell.sphere, label: pick(cell) }));
  plot("family", [
    { kind: "sphere", name: "sphere bound", points: ratios((cell) => cell.sphere) },
    { kind: "oldest", name: "Kéri 2011", points: ratios((cell) => cell.lower.oldest) },
    { kind: "published", name: "best published", points: ratios((cell) => cell.lower.published) },
    { kind: "own", name: "our records", points: ratios((cell) => cell.lower.own && cell.lower.value) },
  ], { x: "q", y: "lower bound / sphere bound", floor: 1, joined: true });
}

const families = distinct([...openCells].sort((a, b) => a.n - b.n || a.R - b.R).map(familyOf));
offer(byId("family-choice"), families);
if (families.includes(PAPER_FAMILY)) byId("family-choice").value = PAPER_FAMILY;
byId("family-choice").onchange = drawFamily;
drawGain();
drawFamily();
