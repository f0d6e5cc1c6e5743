// The strata of the best-scoring models, as cards and as a table.

const stratumMeaning = "A stratum is a range of other genes' values in which an edge of the best-scoring model vanishes. ";

results.strata.forEach((stratum, index) => {
  results.subsets[stratum.subset].edges[stratum.edge].stratum = index;
});

/** @type {(stratum: Stratum) => [string, string]} */
function endsOf(stratum) {
  const { genes, edges } = results.subsets[stratum.subset];
  return [genes[edges[stratum.edge].a], genes[edges[stratum.edge].b]];
}

/** @type {(edge: Edge) => Stratum | undefined} */
const stratumOf = (edge) => (edge.stratum === undefined ? undefined : results.strata[edge.stratum]);

/** @type {(stratum: Stratum) => Edge} */
const edgeOf = (stratum) => results.subsets[stratum.subset].edges[stratum.edge];

/** @type {(stratum: Stratum) => boolean} */
const isSupported = (stratum) => stratum.supported;

/** @type {(stratum: Stratum, match: Match) => boolean} */
const stratumInvolves = (stratum, match) => endsOf(stratum).some(match) || stratum.context.some(match);

/** @type {(stratum: Stratum) => string} */
const stratumHref = (stratum) => `#stratum/${edgeOf(stratum).stratum}`;

/** Strata on one pair of genes in one context, from overlapping subsets, make one entry. The best leads. */
const stratumEntries = (() => {
  /** @type {Map<string, {rank: number, best: Stratum, repeats: Stratum[]}>} */
  const byClaim = new Map();
  for (const stratum of results.strata) {
    const claim = JSON.stringify([endsOf(stratum).sort(), stratum.context]);
    const entry = byClaim.get(claim);
    if (entry) entry.repeats.push(stratum);
    else byClaim.set(claim, { rank: byClaim.size + 1, best: stratum, repeats: [] });
  }
  return [...byClaim.values()];
})();

/** @param {Stratum} stratum */
function stratumFacts(stratum) {
  const { finding } = edgeOf(stratum);
  return html("p", { class: "facts" },
    html("span", {}, "Subset ", subsetLink(stratum.subset)),
    stratum.neighbours.length > 0 && html("span", {}, "given ", ...nameList(stratum.neighbours)),
    stratum.p !== undefined && html("span", {}, `p = ${chance(stratum.p)}`),
    html("span", {}, `score gain ${fixed(1)(stratum.gain)}`),
    stratum.stability !== undefined && html("span", {}, `returns in ${percent(stratum.stability)} of subsamples`),
    finding !== undefined && html("span", {}, html("a", { href: pairHref(finding) }, "the pair has a finding")));
}

/** @type {(key: string, repeats: Stratum[]) => HTMLElement} */
function repeatList(key, repeats) {
  const summary = `Also in ${counted(repeats.length, "other subset")} (same samples, so no further evidence)`;
  return disclosure(key, { class: "more" }, summary, () => [growingList(key, repeats, 20, (stratum) =>
    html("p", { class: "facts" }, subsetLink(stratum.subset),
      html("span", {}, html("a", { href: stratumHref(stratum) }, ...phraseNodes(stratum.sentence)))))]);
}

/**
 * @param {{rank?: number, best: Stratum, repeats?: Stratum[]}} entry
 * @param {boolean} [open] whether to show the pictures at once
 */
function stratumCard({ rank, best, repeats = [] }, open = isSupported(best)) {
  const title = html("span", {},
    rank !== undefined && html("span", { class: "rank" }, `${rank}.`),
    html("span", { class: "sentence" }, ...phraseNodes(best.sentence), "."));
  const key = `stratum-${edgeOf(best).stratum}`;
  return disclosure(key, { class: `card stratum ${isSupported(best) ? "supported" : "doubtful"}`, open: open && "" }, title,
    () => [stratumFacts(best), stratumPictures(best), ...(repeats.length > 0 ? [repeatList(`${key}-repeats`, repeats)] : [])]);
}

/**
 * The strata as the run's main result, for a run in which no link was tested against a context.
 * @type {(match: Match) => Content[]}
 */
function leadingStrata(match) {
  if (stratumEntries.length === 0) {
    return heading("No strata", "No model has an edge that vanishes in some region. The networks are under ", html("a", { href: "#subsets" }, "Subsets"), ".");
  }
  const shown = stratumEntries.filter((entry) => stratumInvolves(entry.best, match));
  if (shown.length === 0) return heading(forFilter("No strata"));
  if (stratumEntries[0].best.q === undefined) {
    return [...heading(forFilter(counted(shown.length, "untested stratum", "untested strata")),
      "The test was off, and the score alone gives many false strata. Run again with ", code("--permutations"), " to learn which to believe."),
    growingList("strata", shown, 25, (entry) => stratumCard(entry))];
  }
  const supported = shown.filter((entry) => isSupported(entry.best));
  const doubtful = shown.filter((entry) => !isSupported(entry.best));
  return [
    ...heading(forFilter(supported.length > 0 ? counted(supported.length, "supported stratum", "supported strata") : "No supported strata"), stratumMeaning,
      `It is supported at q ≤ ${results.stratumThreshold}, which allows for the search and for all ${counted(results.stratumPairs, "gene pair")} that could have had one. `,
      "r is a partial correlation."),
    growingList("strata", supported, 10, (entry) => stratumCard(entry)),
    ...(doubtful.length === 0 ? [] : heading(`${whole(doubtful.length)} not supported`,
      "These strata improve the score, but chance or skewed data could explain them. Click one for its pictures.")),
    growingList("doubtful", doubtful, 25, (entry) => stratumCard(entry)),
  ];
}

/**
 * The supported strata that the findings do not cover.
 * @type {(match: Match) => typeof stratumEntries}
 */
const strataWithoutFinding = (match) =>
  stratumEntries.filter(({ best }) => isSupported(best) && edgeOf(best).finding === undefined && stratumInvolves(best, match));

/** @type {(shown: typeof stratumEntries) => Content[]} */
function strataSection(shown) {
  if (shown.length === 0) return [];
  return [
    ...heading(counted(shown.length, "supported stratum without a finding", "supported strata without a finding"), stratumMeaning,
      `These passed their own test (q ≤ ${results.stratumThreshold}), but their gene pairs are not among the findings. `,
      html("a", { href: "#strata" }, "Strata"), " has all the others."),
    growingList("strata", shown, 5, ({ best, repeats }) => stratumCard({ best, repeats })),
  ];
}

/** @type {(stratum: Stratum) => Content[]} */
function stratumView(stratum) {
  const verdict = isSupported(stratum) ? "Supported" : "Not supported";
  return [html("h2", {}, stratum.q === undefined ? "Not tested" : verdict), stratumCard({ best: stratum }, true)];
}

/** @type {(match: Match) => Content[]} */
function strataView(match) {
  const rows = results.strata.filter((stratum) => stratumInvolves(stratum, match));
  return [
    ...heading(forFilter(counted(rows.length, "stratum", "strata")), stratumMeaning, `Grey rows lack q ≤ ${results.stratumThreshold}: chance could explain them.`),
    table("strata", rows, [
      { title: "Subset", value: (s) => results.subsets[s.subset].name, href: (s) => `#subset/${s.subset}` },
      { title: "Gene A", isGene: true, value: (s) => endsOf(s)[0] },
      { title: "Gene B", isGene: true, value: (s) => endsOf(s)[1] },
      { title: "Unlinked where", value: (s) => s.condition, href: stratumHref },
      { title: "Samples inside", value: (s) => s.samples, format: whole },
      { title: "r outside", value: (s) => s.outside, format: fixed(2) },
      { title: "r inside", value: (s) => s.inside, format: fixed(2) },
      { title: "Gain", help: "What the stratum adds to the score", value: (s) => s.gain, format: fixed(1) },
      { title: "p", help: "Allows for the search over boxes", value: (s) => s.p, format: chance },
      { title: "q", help: "Allows for all gene pairs of the run too", value: (s) => s.q, format: chance },
      { title: "Stability", help: "Share of subsamples in which the stratum returns", value: (s) => s.stability, format: percent },
      pairFindingColumn(edgeOf),
    ], (s) => !isSupported(s)),
  ];
}
