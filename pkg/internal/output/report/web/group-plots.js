// The pictures of a link in some groups of samples.

/** From this many groups on, the panels are smaller, and the intervals go below them. */
const manyGroups = 4;

/**
 * Up to six panels fit in a row.
 * @type {(groups: number) => number}
 */
function panelWidth(groups) {
  if (groups < manyGroups) return 244;
  return groups < 6 ? 204 : 168;
}

/** @type {(range: number[]) => string} */
const rangeText = (range) => range.map(fixed(2)).join(" to ");

/** @type {(estimate: Estimate) => string} */
const estimateText = ({ r, low, high }) => `${fixed(2)(r)} (${rangeText([low, high])})`;

/**
 * Names a group: "Basal", "CD74 below 2.3", or "batch 2" for a level that says little alone.
 * @type {(group: Group) => string}
 */
const groupLabel = ({ level, where }) => (level && level.length > 2 ? level : `${where[1]} ${where.slice(2).join("").replace(/^ is /, "")}`);

/**
 * One scatter plot for each group.
 * @param {string[]} genes
 * @param {ShownGroup[]} groups
 * @param {ShownGroup[]} [onEqualAxes] all groups whose plots are to be compared
 */
function groupFigures(genes, groups, onEqualAxes = groups) {
  const reach = commonReach(onEqualAxes.map(({ group }) => decodeResiduals(group.points)));
  const width = panelWidth(groups.length);
  return groups.map(({ group, role, label }) => {
    const residuals = decodeResiduals(group.points);
    const plot = scatterPlot({ genes, where: `where ${group.where.join("")}`, residuals, r: group.r, reach, role, width });
    const panel = figure(plot,
      html("div", { class: role }, html("b", {}, html("bdi", {}, label)), role !== "other" && ` · ${role}`),
      html("div", {}, `r = ${estimateText(group)}`),
      group.usual && html("div", { class: "quiet" }, `usual interval ${rangeText(group.usual)}`),
      sampleCount(group.samples, residuals, group.subjects));
    panel.className = width < 200 ? "panel narrow" : "panel";
    return panel;
  });
}

/**
 * Each group's correlation and interval, on the whole range from -1 to 1.
 * @type {(groups: ShownGroup[], context: string, tall: boolean, width?: number) => HTMLElement}
 */
function intervalFigure(groups, context, tall, width) {
  const labels = groups.map(({ label }) => shortened(label, 22));
  const left = Math.max(42, 16 + extent(labels.map(textWidth))[1]);
  const plot = newPlot({
    width: Math.max(left + 200, width ?? left + 340), height: tall ? pictureHeight : 42 + 19 * groups.length, left, x: [-1, 1], y: [groups.length - 0.5, -0.5], yTicks: [],
    label: `Partial correlation by ${context}, with 95% intervals`, xTitle: "partial correlation, with 95% interval", yTitle: "",
  });
  const { x, y } = plot;
  plot.svg.append(verticalZeroLine(plot));
  groups.forEach(({ group, role }, i) => plot.svg.append(svg("g", { class: `estimate ${role}` },
    svg("title", {}, `${group.where.join("")}: r = ${estimateText(group)}`),
    svg("text", { class: "title", x: left - 8, y: y(i) + 4, "text-anchor": "end" }, labels[i]),
    svg("line", { class: group.usual && "widened", x1: x(group.low), x2: x(group.high), y1: y(i), y2: y(i) }),
    group.usual && svg("line", { x1: x(group.usual[0]), x2: x(group.usual[1]), y1: y(i), y2: y(i) }),
    svg("circle", { cx: x(group.r), cy: y(i), r: 4.5 }))));
  return figure(plot, groups.some(({ group }) => group.usual) && html("div", { class: "quiet" }, "Thick: the usual interval. Thin: widened for selection."));
}
