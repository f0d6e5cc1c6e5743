// Scatter plots of two genes' residuals, for findings and for strata.

/** As in findings.go and plotdata. */
const stepsPerDeviation = 25;

/** Points are dealt among this many paths. One path would not darken where they overlap, and one for each is slow. */
const pointLayers = 12;

/** @type {(encoded: string | null | undefined) => number[]} pairs, one after another */
const decodeResiduals = (encoded) => Array.from(atob(encoded ?? ""), (byte) => (byte.charCodeAt(0) - 128) / stepsPerDeviation);

/**
 * An axis limit that suits all panels of one picture.
 * @type {(panels: number[][]) => number}
 */
const commonReach = (panels) => 0.2 + Math.max(3, extent(panels.flat().map(Math.abs))[1]);

/** @type {(plot: Plot, pairs: number[], role: Role) => void} */
function drawPoints(plot, pairs, role) {
  const layers = Array.from({ length: pointLayers }, () => "");
  for (let i = 0; 2 * i < pairs.length; i++) {
    layers[i % pointLayers] += `M${plot.x(pairs[2 * i])} ${plot.y(pairs[2 * i + 1])}h0`;
  }
  plot.svg.append(...layers.map((d) => svg("path", { class: `points ${role}`, d, "stroke-width": pairs.length > 300 ? 4 : 5.5 })));
}

/**
 * Both residuals have variance 1, so the fitted line's slope is r.
 * @param {{genes: string[], where: string, residuals: number[], r?: number, reach: number, role: Role, width?: number}} panel
 */
function scatterPlot({ genes: [a, b], where, residuals, r, reach, role, width = 244 }) {
  const letters = Math.floor(width / 14);
  const plot = newPlot({
    width, height: width - 8, left: 42, x: [-reach, reach], y: [-reach, reach], label: `Residuals of ${a} and ${b} ${where}`,
    xTitle: `${shortened(a, letters)} residual`, yTitle: `${shortened(b, letters)} residual`,
  });
  drawPoints(plot, residuals, role);
  if (r !== undefined) {
    plot.svg.append(svg("line", { class: `fit ${role}`, x1: plot.x(-reach), y1: plot.y(-reach * r), x2: plot.x(reach), y2: plot.y(reach * r) }));
  }
  return plot;
}

/**
 * The last line of a panel's caption.
 * @type {(samples: number, residuals: number[], subjects?: number) => HTMLElement}
 */
function sampleCount(samples, residuals, subjects) {
  const drawn = residuals.length / 2;
  return html("div", { class: "quiet" }, counted(samples, "sample"), subjects !== undefined && ` of ${counted(subjects, "subject")}`, drawn < samples && `, ${whole(drawn)} drawn`);
}
