// The pictures by which a reader judges a stratum.

/**
 * @param {"inside" | "outside"} side
 * @param {Stratum} stratum
 * @param {number[]} residuals pairs, one after another
 * @param {number} reach the axes' limit
 */
function sideFigure(side, stratum, residuals, reach) {
  const r = stratum[side];
  const role = side === "inside" ? "weak" : "strong";
  const plot = scatterPlot({ genes: endsOf(stratum), where: `${side} the stratum`, residuals, r, reach, role });
  const samples = side === "inside" ? stratum.samples : results.subsets[stratum.subset].samples - stratum.samples;
  return figure(plot,
    html("b", { class: role }, side === "inside" ? "Inside" : "Outside"),
    r === undefined ? " r undefined" : ` r = ${fixed(2)(r)}`,
    sampleCount(samples, residuals));
}

/** @param {Profile} profile */
function stratumProfileFigure(profile) {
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
  shade(plot, profile.stratum, "weak");
  /** @type {(values: number[]) => string[]} */
  const along = (values) => values.map((value, i) => `${x(profile.at[i])},${y(value)}`);
  plot.svg.append(
    svg("polygon", { class: "band", points: [...along(upper), ...along(lower).reverse()].join(" ") }),
    zeroLine(plot),
    svg("polyline", { class: "curve", points: along(profile.r).join(" ") }));
  return figure(plot,
    ...phraseNodes(["Along ", profile.gene, ", "]), html("b", { class: "weak" }, "stratum shaded"),
    html("span", { class: "quiet" }, ` (windows of ${profile.window} samples, 95% band)`),
    profile.among && html("div", { class: "quiet" }, `in the ${whole(profile.samples)} samples where `, ...phraseNodes(profile.among)));
}

/** @param {Stratum} stratum */
function stratumPictures(stratum) {
  const { picture } = stratum;
  if (!picture) return html("p", { class: "quiet" }, "The page has no picture of this stratum. To stay small, it keeps those of the best ones only.");
  const [outside, inside] = [decodeResiduals(picture.outside), decodeResiduals(picture.inside)];
  const reach = commonReach([outside, inside]);
  return plotRow(`stratum ${endsOf(stratum).map(symbolOf).join(" ")}`, stratum.sentence.join(""),
    sideFigure("outside", stratum, outside, reach),
    sideFigure("inside", stratum, inside, reach),
    ...(picture.profiles ?? []).map(stratumProfileFigure));
}
