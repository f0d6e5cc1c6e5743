// The ranked findings, and the table of strata.

results.findings.forEach((finding, index) => {
  results.subsets[finding.subset].edges[finding.edge].finding = index;
});

/** @type {(finding: Finding) => [string, string]} */
function endsOf(finding) {
  const { genes, edges } = results.subsets[finding.subset];
  return [genes[edges[finding.edge].a], genes[edges[finding.edge].b]];
}

/** @type {(finding: Finding) => boolean} */
const isSupported = (finding) => finding.supported;

/** @type {(finding: Finding, match: Match) => boolean} */
const involves = (finding, match) => endsOf(finding).some(match) || finding.context.some(match);

/** @type {(finding: Finding) => string} */
const findingHref = (finding) => `#stratum/${results.subsets[finding.subset].edges[finding.edge].finding}`;

/** @type {(index: number) => HTMLElement} */
const subsetLink = (index) => html("a", { href: `#subset/${index}` }, html("bdi", {}, results.subsets[index].name));

/** Findings on one pair of genes in one context, from overlapping subsets, make one entry. The best leads. */
const entries = (() => {
  /** @type {Map<string, {rank: number, best: Finding, repeats: Finding[]}>} */
  const byClaim = new Map();
  for (const finding of results.findings) {
    const claim = JSON.stringify([endsOf(finding).sort(), finding.context]);
    const entry = byClaim.get(claim);
    if (entry) entry.repeats.push(finding);
    else byClaim.set(claim, { rank: byClaim.size + 1, best: finding, repeats: [] });
  }
  return [...byClaim.values()];
})();

/** @param {Finding} finding */
function findingFacts(finding) {
  return html("p", { class: "facts" },
    html("span", {}, "Subset ", subsetLink(finding.subset)),
    finding.neighbours.length > 0 && html("span", {}, "given ", ...geneList(finding.neighbours)),
    finding.p !== undefined && html("span", {}, `p = ${chance(finding.p)}`),
    html("span", {}, `score gain ${fixed(1)(finding.gain)}`),
    finding.stability !== undefined && html("span", {}, `returns in ${percent(finding.stability)} of subsamples`));
}

/** @param {Finding[]} repeats */
function repeatList(repeats) {
  const summary = `Also in ${counted(repeats.length, "other subset")} (same samples, so no further evidence)`;
  return disclosure({ class: "repeats" }, summary, () => [growingList(repeats, 20, (finding) =>
    html("p", { class: "facts" }, subsetLink(finding.subset),
      html("span", {}, html("a", { href: findingHref(finding) }, ...phraseNodes(finding.sentence)))))]);
}

/**
 * @param {{rank?: number, best: Finding, repeats?: Finding[]}} entry
 * @param {boolean} [open] whether to show the pictures at once
 */
function findingCard({ rank, best, repeats = [] }, open = isSupported(best)) {
  const title = html("span", {},
    rank !== undefined && html("span", { class: "rank" }, `${rank}.`),
    html("span", { class: "sentence" }, ...phraseNodes(best.sentence), "."));
  return disclosure({ class: `card finding ${isSupported(best) ? "supported" : "doubtful"}`, open: open && "" }, title,
    () => [findingFacts(best), stratumPictures(best), ...(repeats.length > 0 ? [repeatList(repeats)] : [])]);
}

/** @type {(match: Match) => Content[]} */
function findingsView(match) {
  const warnings = notice(results.warnings);
  if (entries.length === 0) {
    return [...heading("No strata", "No link in any model depends on its context. The networks are under ", html("a", { href: "#subsets" }, "Subsets"), "."), warnings];
  }
  const shown = entries.filter((entry) => involves(entry.best, match));
  if (shown.length === 0) return heading("No finding involves that gene");
  /** @type {(list: typeof entries, step: number) => Node} */
  const cards = (list, step) => growingList(list, step, (entry) => findingCard(entry));
  if (entries[0].best.q === undefined) {
    return [...heading(counted(shown.length, "untested stratum", "untested strata"),
      "The test was off, and the score alone gives many false strata. Run again with --permutations to learn which to believe."),
    warnings, cards(shown, 25)];
  }
  const supported = shown.filter((entry) => isSupported(entry.best));
  const doubtful = shown.filter((entry) => !isSupported(entry.best));
  return [
    ...heading(supported.length > 0 ? counted(supported.length, "supported finding") : "No supported findings",
      `A finding needs q ≤ ${results.threshold}, which allows for the search and for all ${counted(results.pairs, "gene pair")} that could have had a stratum. `,
      "r is a partial correlation."),
    warnings,
    cards(supported, 10),
    ...(doubtful.length === 0 ? [] : heading(`${whole(doubtful.length)} not supported`,
      "These strata improve the score, but chance or skewed data could explain them. Click one for its pictures.")),
    cards(doubtful, 25),
  ];
}

/** @type {(finding: Finding) => Content[]} */
function stratumView(finding) {
  const verdict = isSupported(finding) ? "Supported" : "Not supported";
  return [html("h2", {}, finding.q === undefined ? "Not tested" : verdict), findingCard({ best: finding }, true)];
}

/** @type {(match: Match) => Content[]} */
function strataView(match) {
  const rows = results.findings.filter((finding) => involves(finding, match));
  return [
    ...heading(counted(rows.length, "stratum", "strata"), `Every stratified edge of every subset. Grey rows lack q ≤ ${results.threshold}.`),
    table(rows, [
      { title: "Subset", value: (f) => results.subsets[f.subset].name, href: (f) => `#subset/${f.subset}` },
      { title: "Gene A", value: (f) => endsOf(f)[0] },
      { title: "Gene B", value: (f) => endsOf(f)[1] },
      { title: "Unlinked where", value: (f) => f.condition, href: findingHref },
      { title: "Samples inside", value: (f) => f.samples, format: whole },
      { title: "r outside", value: (f) => f.outside, format: fixed(2) },
      { title: "r inside", value: (f) => f.inside, format: fixed(2) },
      { title: "Gain", help: "What the stratum adds to the score", value: (f) => f.gain, format: fixed(1) },
      { title: "p", help: "Allows for the search over boxes", value: (f) => f.p, format: chance },
      { title: "q", help: "Allows for all gene pairs of the run too", value: (f) => f.q, format: chance },
      { title: "Stability", help: "Share of subsamples in which the stratum returns", value: (f) => f.stability, format: percent },
    ], (f) => !isSupported(f)),
  ];
}
