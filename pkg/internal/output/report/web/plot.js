// Axes, marks and legends for the page's plots.

const plotMargin = { left: 48, right: 8, top: 6, bottom: 36 };
const pictureHeight = 236;

/**
 * About five round values within a range.
 * @type {(range: [number, number]) => number[]}
 */
function ticks([low, high]) {
  const rough = (high - low) / 6;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
  return Array.from({ length: 8 }, (_, i) => Number(((Math.ceil(low / step) + i) * step).toPrecision(12))).filter((x) => x <= high);
}

/** @type {(x: number) => string} */
const tickText = (x) => (x !== 0 && (Math.abs(x) >= 1e5 || Math.abs(x) < 1e-3) ? x.toExponential().replace("+", "") : String(x));

/**
 * A range with some room at both ends. It is never empty.
 * @type {(range: [number, number]) => [number, number]}
 */
function padded([low, high]) {
  const room = 0.04 * (high - low || Math.abs(low) || 1);
  return [low - room, high + room];
}

/**
 * Draws empty axes.
 * @param {{width: number, height: number, label: string, x: [number, number], y: [number, number],
 *   xTitle: string, yTitle: string, xTicks?: number[], yTicks?: number[], left?: number}} axes
 * @returns {Plot}
 */
function newPlot(axes) {
  const { width, height } = axes;
  const [left, right, top, bottom] = [axes.left ?? plotMargin.left, width - plotMargin.right, plotMargin.top, height - plotMargin.bottom];
  /** @type {(range: [number, number], from: number, to: number) => (value: number) => number} */
  const scale = ([low, high], from, to) => (value) =>
    Math.round(10 * (from + (to - from) * Math.max(0, Math.min(1, (value - low) / (high - low))))) / 10;
  const x = scale(axes.x, left, right);
  const y = scale(axes.y, bottom, top);
  const root = svg("svg", { class: "plot", width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": axes.label });
  for (const tick of axes.xTicks ?? ticks(axes.x)) {
    root.append(
      svg("line", { class: "grid", x1: x(tick), x2: x(tick), y1: top, y2: bottom }),
      svg("text", { x: x(tick), y: bottom + 14, "text-anchor": "middle" }, tickText(tick)));
  }
  for (const tick of axes.yTicks ?? ticks(axes.y)) {
    root.append(
      svg("line", { class: "grid", x1: left, x2: right, y1: y(tick), y2: y(tick) }),
      svg("text", { x: left - 5, y: y(tick) + 4, "text-anchor": "end" }, tickText(tick)));
  }
  root.append(
    svg("rect", { class: "frame", x: left, y: top, width: right - left, height: bottom - top }),
    svg("text", { class: "title", x: (left + right) / 2, y: height - 5, "text-anchor": "middle" }, axes.xTitle),
    svg("text", { class: "title", transform: `translate(13 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, axes.yTitle));
  return { svg: root, x, y };
}

/**
 * Shades ranges of the x axis, behind the grid.
 * @type {(plot: Plot, ranges: Bounds[], role: Role) => void}
 */
function shade({ svg: root, x, y }, ranges, role) {
  for (const [low, high] of ranges) {
    const [from, to] = [x(low ?? -Infinity), x(high ?? Infinity)];
    root.prepend(svg("rect", { class: `shade ${role}`, x: from, width: to - from, y: y(Infinity), height: y(-Infinity) - y(Infinity) }));
  }
}

/** @type {(plot: Plot) => SVGElement} */
const zeroLine = ({ x, y }) => svg("line", { class: "zero", x1: x(-Infinity), x2: x(Infinity), y1: y(0), y2: y(0) });

/** @type {(plot: Plot) => SVGElement} */
const verticalZeroLine = ({ x, y }) => svg("line", { class: "zero", x1: x(0), x2: x(0), y1: y(-Infinity), y2: y(Infinity) });

/** @type {(plot: Plot, ...caption: Content[]) => HTMLElement} */
const figure = (plot, ...caption) => html("figure", {}, html("figcaption", {}, ...caption), plot.svg);

/** The paths of marks, from their centres. */
const markOutlines = { circle: "m-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0", triangle: "m0-6l6.5 11.5h-13z", square: "m-5-5h10v10h-10z" };

/** @type {(keys: ([string, Content[]] | false)[]) => HTMLElement} */
const legend = (keys) => html("p", { class: "legend" },
  ...keys.map((key) => key && html("span", {}, svg("svg", { width: 36, height: 22 }, ...key[1]), key[0])));
