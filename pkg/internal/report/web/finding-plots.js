// The pictures by which a reader judges a finding.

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

/** @type {(estimate: Estimate) => string} */
const estimateText = ({ r, low, high }) => `${fixed(2)(r)} (${fixed(2)(low)} to ${fixed(2)(high)})`;

/**
 * A finding's groups, in the same order in every finding of a context: levels by name, and ranges from the left.
 * @type {(finding: Finding) => {group: Group, role: Role}[]}
 */
function groupsOf({ weak, strong, others = [] }) {
  /** @type {(role: Role) => (group: Group) => {group: Group, role: Role}} */
  const as = (role) => (group) => ({ group, role });
  /** @type {(group: Group) => number} */
  const start = ({ ranges }) => ranges?.[0][0] ?? -Number.MAX_VALUE;
  return [as("weak")(weak), as("strong")(strong), ...others.map(as("other"))]
    .sort(({ group: g }, { group: h }) => collator.compare(g.level ?? "", h.level ?? "") || start(g) - start(h));
}

/**
 * Names a group: "Basal", "CD74 below 2.3", or "batch 2" for a level that says little alone.
 * @type {(group: Group) => string}
 */
const groupLabel = ({ level, where }) => (level && level.length > 2 ? level : `${where[1]} ${where.slice(2).join("").replace(/^ is /, "")}`);

/**
 * One scatter plot for each group, on equal axes.
 * @param {Finding} finding
 */
function groupFigures(finding) {
  const groups = groupsOf(finding);
  const panels = groups.map(({ group }) => decodeResiduals(group.points));
  const [reach, width] = [commonReach(panels), panelWidth(groups.length)];
  return groups.map(({ group, role }, i) => {
    const plot = scatterPlot({
      genes: [finding.a, finding.b], where: `where ${group.where.join("")}`, residuals: panels[i], r: group.r, reach, role, width,
    });
    const panel = figure(plot,
      html("div", { class: role }, html("b", {}, html("bdi", {}, groupLabel(group))), role !== "other" && ` · ${role}`),
      html("div", {}, `r = ${estimateText(group)}`),
      sampleCount(group.samples, panels[i]));
    panel.className = width < 200 ? "panel narrow" : "panel";
    return panel;
  });
}

/**
 * Each group's correlation and interval, on the whole range from -1 to 1.
 * @type {(finding: Finding, tall: boolean) => HTMLElement}
 */
function intervalFigure(finding, tall) {
  const groups = groupsOf(finding);
  const labels = groups.map(({ group }) => shortened(groupLabel(group), 22));
  const left = Math.max(42, 16 + extent(labels.map(textWidth))[1]);
  const { name } = results.contexts[finding.context];
  const plot = newPlot({
    width: left + 340, height: tall ? pictureHeight : 42 + 19 * groups.length, left, x: [-1, 1], y: [groups.length - 0.5, -0.5], yTicks: [],
    label: `Partial correlation by ${name}, with 95% intervals`, xTitle: "partial correlation, with 95% interval", yTitle: "",
  });
  const { x, y } = plot;
  plot.svg.append(svg("line", { class: "zero", x1: x(0), x2: x(0), y1: y(-Infinity), y2: y(Infinity) }));
  groups.forEach(({ group, role }, i) => plot.svg.append(svg("g", { class: `estimate ${role}` },
    svg("title", {}, `${group.where.join("")}: r = ${estimateText(group)}`),
    svg("text", { class: "title", x: left - 8, y: y(i) + 4, "text-anchor": "end" }, labels[i]),
    svg("line", { x1: x(group.low), x2: x(group.high), y1: y(i), y2: y(i) }),
    svg("circle", { cx: x(group.r), cy: y(i), r: 4.5 }))));
  return figure(plot);
}

/**
 * The correlation in narrow ranges of a gene or a quantity, with the two groups shaded.
 * @type {(finding: Finding, steps: NonNullable<Finding["profile"]>) => HTMLElement}
 */
function profileFigure({ context, weak, strong }, steps) {
  const { name } = results.contexts[context];
  const [weakRanges, strongRanges] = [weak.ranges ?? [], strong.ranges ?? []];
  const bounds = [...weakRanges, ...strongRanges].flat().filter((bound) => bound !== null);
  const plot = newPlot({
    width: 520, height: pictureHeight, x: padded(extent([...steps.map((step) => step.at), ...bounds])),
    y: padded(extent([...steps.flatMap((step) => [step.low, step.high]), -0.2, 0.2])),
    label: `Partial correlation along ${name}, with 95% intervals`, xTitle: shortened(name, 50), yTitle: "partial correlation",
  });
  const { x, y } = plot;
  shade(plot, weakRanges, "weak");
  shade(plot, strongRanges, "strong");
  plot.svg.append(
    zeroLine(plot),
    svg("polyline", { class: "trace", points: steps.map((step) => `${x(step.at)},${y(step.r)}`).join(" ") }),
    ...steps.map((step) => svg("g", { class: "estimate step" },
      svg("title", {}, `r = ${estimateText(step)}`),
      svg("line", { x1: x(step.at), x2: x(step.at), y1: y(step.low), y2: y(step.high) }),
      svg("circle", { cx: x(step.at), cy: y(step.r), r: 3.5 }))));
  return figure(plot,
    ...phraseNodes(["Along ", name]), ", with the ", html("b", { class: "weak" }, "weak"), " and the ", html("b", { class: "strong" }, "strong"), " group shaded",
    html("div", { class: "quiet" }, `${steps.length} ranges of samples, each at its median, with 95% intervals`));
}

/** @type {(finding: Finding) => Content[]} */
function findingPictures(finding) {
  const { weak, profile = [], otherLevels = 0 } = finding;
  if (weak.points === undefined) {
    const omitted = otherLevels > 0 ? `scatter plots and its ${counted(otherLevels, "other level")}` : "scatter plots";
    return [html("div", { class: "plots" }, intervalFigure(finding, false)),
      html("p", { class: "facts" }, `To stay small, the page omits this finding's ${omitted}.`)];
  }
  const summary = profile.length > 2 ? profileFigure(finding, profile) : intervalFigure(finding, 2 + otherLevels < manyGroups);
  return [html("div", { class: "plots" }, ...groupFigures(finding), summary)];
}
