// What the words and pictures of a finding mean.

/** @type {Record<Verdict, string>} */
const verdictMeanings = {
  vanishes: `The weak group's interval holds 0 and lies within ±${results.nearZero}.`,
  weakens: "The weak group's r is nearer to 0, but the intervals do not show that the link vanishes or reverses.",
  reverses: "The two groups' intervals lie on opposite sides of 0.",
  drowned: "One gene's slope on the other stays, but the noise around it grows to more than half of the variance.",
};

/** @type {(verdict: Verdict) => HTMLElement} */
const verdictBadge = (verdict) => html("span", { class: `verdict ${verdict}`, title: verdictMeanings[verdict] }, verdict);

/** @type {Record<Caveat, string>} */
const caveatMeanings = {
  gene_off: "A gene is hardly expressed in the weak group. Its values are noise there, so the link is gone without being rewired.",
  depth: "The two groups differ in library size. Counting noise weakens the links of shallow libraries.",
  confounded: "The context is so like a column of the sample sheet that the samples cannot tell which of the two matters.",
  same_gene: "Two of the genes are probes of one gene, so their link says more of the measurement than of the biology.",
};

/** @type {(caveat: Caveat) => HTMLElement} */
const caveatBadge = (caveat) => html("span", { class: "badge caveat", title: caveatMeanings[caveat] }, caveat);

function readingGuide() {
  /** @type {[Content, string][]} */
  const terms = [
    ["r", "The partial correlation of the two genes, given their common neighbours in the best graph without strata (the plain graph)."],
    ["Groups", "For a gene or a quantity: its lowest and highest third, or its middle half and the rest. "
      + "For labels: the two levels that lie most clearly above and below the others. The weak group has the r nearer to 0."],
    ["Intervals", "They are 95% intervals. A finding is selected for its contrast, which tends to overstate that contrast, "
      + "so each of its two intervals is widened at the end that faces the other. The two may then overlap. The usual intervals lack that allowance, and so look surer than they are."],
    ["Axes", "Each gene's residual given those neighbours, standardised within the panel, so the line's slope is r. "
      + "Most are residuals of normal scores (ranks on a Gaussian scale), not of the values as given. "
      + "The panel “As measured” has the values after the logarithm and normalization, with both groups on the same axes."],
    ["q", "The false discovery rate is controlled in each family of tests: one for the common neighbours, one for other context genes, one for all programmes, and one for each column."],
    ...(/** @type {Verdict[]} */ (Object.keys(verdictMeanings))).map((verdict) => /** @type {[Content, string]} */ ([verdictBadge(verdict), verdictMeanings[verdict]])),
    ...(/** @type {Caveat[]} */ (Object.keys(caveatMeanings))).map((caveat) => /** @type {[Content, string]} */ ([caveatBadge(caveat), caveatMeanings[caveat]])),
    ["Explained by", "Most of the effect goes when that column or programme is taken out, so the context may be a stand-in for it. Only the programmes and the columns that you gave are tried."],
    ["Direct", "The pair is an edge of the plain graph. Other pairs are tested only with --pairs all, and other genes may account for their correlation."],
    ["Stratum", `${stratumMeaning}That model is model.json. A stratum on a finding's pair may have another context.`],
    ["Zeros", "Values that pile up at a gene's lowest may be failed measurements, so their samples are left out where they could fake a finding."],
  ];
  return disclosure("guide", { class: "more guide" }, "How to read a finding", () => [definitions(terms)]);
}
