// The pictures by which a reader judges a finding.

/**
 * A finding's groups, in the same order in every finding of a context: levels by name, and ranges from the left.
 * @type {(finding: Finding) => ShownGroup[]}
 */
function groupsOf({ weak, strong, others = [] }) {
  /** @type {(role: Role) => (group: Group) => ShownGroup} */
  const as = (role) => (group) => ({ group, role, label: groupLabel(group) });
  /** @type {(group: Group) => number} */
  const start = ({ ranges }) => ranges?.[0][0] ?? -Number.MAX_VALUE;
  return [as("weak")(weak), as("strong")(strong), ...others.map(as("other"))]
    .sort(({ group: g }, { group: h }) => collator.compare(g.level ?? "", h.level ?? "") || start(g) - start(h));
}

/** A picture of this width still fits in a row with two panels and the measured values. */
const summaryWidth = 310;

/**
 * The correlation in narrow ranges of a gene or a quantity, with the two groups shaded.
 * @type {(finding: Finding, steps: NonNullable<Finding["profile"]>) => HTMLElement}
 */
function profileFigure({ context, weak, strong }, steps) {
  const { name } = results.contexts[context];
  const [weakRanges, strongRanges] = [weak.ranges ?? [], strong.ranges ?? []];
  const bounds = [...weakRanges, ...strongRanges].flat().filter((bound) => bound !== null);
  const plot = newPlot({
    width: summaryWidth, height: pictureHeight, x: padded(extent([...steps.map((step) => step.at), ...bounds])),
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
    ...phraseNodes(["Along ", name]), html("div", {}, "the ", html("b", { class: "weak" }, "weak"), " and the ", html("b", { class: "strong" }, "strong"), " group shaded"),
    html("div", { class: "quiet" }, `${steps.length} ranges, with 95% intervals`));
}

/**
 * Both groups on one pair of axes, which shows what standardised residuals hide: a gene that is off in one of them.
 * @type {(finding: Finding, measured: Measured) => HTMLElement}
 */
function measuredFigure({ a, b }, measured) {
  const { ranges } = measured;
  const plot = newPlot({
    width: 232, height: pictureHeight, x: padded(ranges[0]), y: padded(ranges[1]),
    label: `Measured values of ${a} and ${b} in both groups`, xTitle: shortened(a, 24), yTitle: shortened(b, 24),
  });
  for (const role of /** @type {const} */ (["strong", "weak"])) {
    drawPoints(plot, Array.from(atob(measured[role]), (byte, i) => {
      const [low, high] = ranges[i % 2];
      return low + (byte.charCodeAt(0) / 255) * (high - low);
    }), role);
  }
  const panel = figure(plot, html("div", {}, html("b", {}, "As measured")),
    html("div", {}, html("b", { class: "weak" }, "weak"), " and ", html("b", { class: "strong" }, "strong"), " group"),
    html("div", { class: "quiet" }, "given no other gene"));
  panel.className = "measured";
  return panel;
}

/** @type {(finding: Finding) => Content[]} */
function findingPictures(finding) {
  const { weak, profile = [], otherLevels = 0 } = finding;
  const [groups, { name }] = [groupsOf(finding), results.contexts[finding.context]];
  const row = (/** @type {Content[]} */ ...figures) => plotRow(`finding ${finding.rank} ${symbolOf(finding.a)} ${symbolOf(finding.b)}`, finding.claim.join(""), ...figures);
  if (weak.points === undefined) {
    const omitted = otherLevels > 0 ? `scatter plots and its ${counted(otherLevels, "other level")}` : "scatter plots";
    return [row(intervalFigure(groups, name, false)),
      html("p", { class: "facts" }, `To stay small, the page omits this finding's ${omitted}.`)];
  }
  const summary = profile.length > 2 ? profileFigure(finding, profile) : intervalFigure(groups, name, 2 + otherLevels < manyGroups, otherLevels === 0 ? summaryWidth : undefined);
  return [row(...groupFigures([finding.a, finding.b], groups), finding.measured && measuredFigure(finding, finding.measured), summary)];
}
