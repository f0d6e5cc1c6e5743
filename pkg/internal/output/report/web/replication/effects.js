// The plot of every effect in the first cohort against the second.

/** @type {[Status, keyof typeof markOutlines][]} */
const statusShapes = [["replicated", "circle"], ["same_sign", "triangle"], ["opposite_sign", "square"]];

/** @type {(result: Result) => Effects | undefined} */
const effectsOf = ({ outcomes: [first, second] }) => (first && second ? [first.effect, second.effect] : undefined);

/** Both axes have this range, whatever the filter. It holds 0 and every effect. */
const effectRange = padded(extent([-0.1, 0.1,
  ...kinds.flatMap((kind) => [...kind.listed.flatMap((result) => effectsOf(result) ?? []), ...Object.values(kind.unlisted).flat(2)])]));

/** @type {(kind: Kind, status: Status) => string} */
const effectClass = (kind, status) => `effect ${status}${kind === strata ? " of-stratum" : ""}`;

/**
 * A listed result's mark, which leads to that result.
 * @type {(result: Result, effects: Effects, mark: SVGElement) => SVGElement}
 */
const effectLink = (result, effects, mark) => svg("a", { href: resultHref(result), tabindex: -1 },
  svg("title", {}, `${result.claim.join("")}\nEffect ${effects.map(fixed(2)).join(", then ")}: ${replication.statusNames[result.status]}`), mark);

/**
 * The marks of some results, the best on top. Those that the page does not list lie below, in one path for each status.
 * @type {(plot: Plot, match: Match, filtered: boolean) => SVGElement[]}
 */
function effectMarks({ x, y }, match, filtered) {
  const shown = kinds.flatMap((kind) => passing(kind, match).reverse().map((result) => ({ kind, result })));
  const size = Math.max(0.4, Math.min(0.9, 12 / Math.sqrt(shown.length)));
  const shapes = new Map(statusShapes);
  /** @type {(kind: Kind, status: Status, points: Effects[], more?: string) => SVGElement} */
  const marks = (kind, status, points, more = "") => svg("path", {
    class: effectClass(kind, status) + more, transform: `scale(${size})`,
    d: points.map(([first, second]) => `M${fixed(1)(x(first) / size)} ${fixed(1)(y(second) / size)}${markOutlines[shapes.get(status) ?? "circle"]}`).join(""),
  });
  const unlisted = filtered ? [] : kinds.flatMap((kind) => statuses.flatMap((status) => {
    const points = kind.unlisted[status];
    return points ? [marks(kind, status, points, " unlisted")] : [];
  }));
  return [...unlisted, ...shown.flatMap(({ kind, result }) => {
    const effects = effectsOf(result);
    return effects ? [effectLink(result, effects, marks(kind, result.status, [effects]))] : [];
  })];
}

function effectLegend() {
  /** @type {(kind: Kind, status: Status, shape: keyof typeof markOutlines) => Content[]} */
  const key = (kind, status, shape) => [svg("path", { class: effectClass(kind, status), d: `M18 11${markOutlines[shape]}` })];
  /** @type {[string, Content[]][]} */
  const keys = statusShapes.map(([status, shape]) => [replication.statusNames[status], key(findings, status, shape)]);
  if (strata.total > 0) keys.push(["hollow: a stratum", key(strata, "not_testable", "circle")]);
  keys.push(["equal in both", [svg("line", { class: "equal", x1: 4, x2: 32, y1: 11, y2: 11 })]]);
  return legend(keys);
}

/** @type {(match: Match, filtered: boolean) => HTMLElement} */
function effectsCard(match, filtered) {
  const side = 460;
  const [xTitle, yTitle] = replication.cohorts.map(({ title }, place) => `effect in ${shortened(title, 36)} (${cohortNames[place].toLowerCase()})`);
  const plot = newPlot({
    width: side + plotMargin.left + plotMargin.right, height: side + plotMargin.top + plotMargin.bottom, x: effectRange, y: effectRange,
    label: "Each effect in the first cohort against the second", xTitle, yTitle,
  });
  const { x, y } = plot;
  plot.svg.append(
    zeroLine(plot), verticalZeroLine(plot),
    svg("line", { class: "equal", x1: x(-Infinity), y1: y(-Infinity), x2: x(Infinity), y2: y(Infinity) }),
    ...effectMarks(plot, match, filtered));
  const omits = kinds.some((kind) => Object.keys(kind.unlisted).length > 0);
  return html("div", { class: "card effects" }, savable("effects", "", html("div", {},
    figure(plot, html("b", {}, forFilter("Effects in both cohorts")),
      html("div", { class: "quiet" }, "An effect is the link's partial correlation where the first cohort found it strong, minus that where it found it weak.",
        html("span", { class: "hint" }, " Click a point to open it."),
        omits && (filtered ? " Only the results that the page lists are searched." : " Pale points are results that the page does not list."))),
    effectLegend())));
}
