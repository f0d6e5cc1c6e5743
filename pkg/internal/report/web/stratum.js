// The pictures by which a reader judges a stratum.

/** As in picture.go. */
const stepsPerDeviation = 25;
const pictureHeight = 236;

/** @type {(encoded: string | null) => number[]} */
const decodeResiduals = (encoded) => Array.from(atob(encoded ?? ""), (byte) => (byte.charCodeAt(0) - 128) / stepsPerDeviation);

/**
 * @param {"inside" | "outside"} side
 * @param {Finding} finding
 * @param {number[]} residuals pairs, one after another
 * @param {number} reach the axes' limit
 */
function scatterFigure(side, finding, residuals, reach) {
  const [a, b] = endsOf(finding);
  const plot = newPlot({
    width: 250, height: pictureHeight, x: [-reach, reach], y: [-reach, reach],
    label: `Residuals of ${a} and ${b} ${side} the stratum`,
    xTitle: `${shortened(a, 18)} residual`, yTitle: `${shortened(b, 18)} residual`,
  });
  for (let i = 0; i < residuals.length; i += 2) {
    plot.svg.append(svg("path", { class: `points ${side}`, d: `M${plot.x(residuals[i])} ${plot.y(residuals[i + 1])}h0` }));
  }
  const r = finding[side];
  if (r !== undefined) {
    plot.svg.append(svg("line", { class: `fit ${side}`, x1: plot.x(-reach), y1: plot.y(-reach * r), x2: plot.x(reach), y2: plot.y(reach * r) }));
  }
  const samples = side === "inside" ? finding.samples : results.subsets[finding.subset].samples - finding.samples;
  const drawn = residuals.length / 2;
  return figure(plot,
    html("b", { class: side }, side === "inside" ? "Inside" : "Outside"),
    r === undefined ? " r undefined" : ` r = ${fixed(2)(r)}`,
    `, ${counted(samples, "sample")}`,
    drawn < samples && ` (${whole(drawn)} drawn)`);
}

/** @param {Profile} profile */
function profileFigure(profile) {
  /** @type {(sign: number) => number[]} */
  const bandEdge = (sign) => profile.r.map((r) => Math.tanh(Math.atanh(r) + sign * 1.96 * profile.error));
  const [lower, upper] = [bandEdge(-1), bandEdge(1)];
  const bounds = profile.stratum.flat().filter((bound) => bound !== null);
  const plot = newPlot({
    width: 520, height: pictureHeight, x: padded(extent([...profile.at, ...bounds])), y: padded(extent([...lower, ...upper, -0.2, 0.2])),
    label: `Partial correlation along ${profile.gene}, with the stratum shaded`,
    xTitle: shortened(profile.gene, 50), yTitle: "local partial correlation",
  });
  const { x, y } = plot;
  for (const [low, high] of profile.stratum) {
    const [from, to] = [x(low ?? -Infinity), x(high ?? Infinity)];
    plot.svg.prepend(svg("rect", { class: "stratum", x: from, width: to - from, y: y(Infinity), height: y(-Infinity) - y(Infinity) }));
  }
  /** @type {(values: number[]) => string[]} */
  const along = (values) => values.map((value, i) => `${x(profile.at[i])},${y(value)}`);
  plot.svg.append(
    svg("polygon", { class: "band", points: [...along(upper), ...along(lower).reverse()].join(" ") }),
    svg("line", { class: "zero", x1: x(-Infinity), x2: x(Infinity), y1: y(0), y2: y(0) }),
    svg("polyline", { class: "curve", points: along(profile.r).join(" ") }));
  return figure(plot,
    ...phraseNodes(["Along ", profile.gene, ", "]), html("b", { class: "inside" }, "stratum shaded"),
    html("span", { class: "quiet" }, ` (windows of ${profile.window} samples, 95% band)`),
    profile.among && html("div", { class: "quiet" }, `in the ${whole(profile.samples)} samples where `, ...phraseNodes(profile.among)));
}

/** @param {Finding} finding */
function stratumPictures(finding) {
  const { picture } = finding;
  if (!picture) return html("p", { class: "quiet" }, "No picture was stored.");
  const [outside, inside] = [decodeResiduals(picture.outside), decodeResiduals(picture.inside)];
  const reach = 0.2 + Math.max(3, ...outside.map(Math.abs), ...inside.map(Math.abs));
  return html("div", { class: "plots" },
    scatterFigure("outside", finding, outside, reach),
    scatterFigure("inside", finding, inside, reach),
    ...(picture.profiles ?? []).map(profileFigure));
}
