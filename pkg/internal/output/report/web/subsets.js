// The table of subsets, the page of one subset, and the table of edges.

/** A chain agrees if it ended within this of the best chain's score. */
const chainTolerance = 1;

/** @type {(subset: Subset) => number} */
const agreeingChains = ({ chains }) => chains.filter((score) => score >= extent(chains)[1] - chainTolerance).length;

/** @param {Subset} subset */
function chainVerdict(subset) {
  const { chains } = subset;
  if (chains.length < 2) return undefined;
  const [worst, best] = extent(chains);
  const agreeing = agreeingChains(subset);
  if (agreeing === chains.length) return `All ${chains.length} agreed.`;
  const advice = agreeing === 1 ? " A better model may exist: raise --effort." : "";
  return `${agreeing} of ${chains.length} reached the best score, and the worst ended ${fixed(1)(best - worst)} below it.${advice}`;
}

/** Says which of a subset's models is for what. The earlier method wrote only one. */
const modelGuide = () => !results.earlierMethod && html("p", { class: "quiet models" },
  "Of a subset's three models, ", code("model.json"), " scores best but tends to overfit real data, and ", code("plain.json"), " has no strata. Predict with ",
  code("validated.json"), ": it keeps only strata that held up on samples that did not choose them.");

/** @type {(match: Match) => Content[]} */
function subsetsView(match) {
  const rows = [...results.subsets.entries()].filter(([, s]) => s.genes.some(match)).map(([index, s]) => ({ index, s }));
  return [
    ...heading(forFilter(counted(rows.length, "subset")), "Click a name for its network."),
    modelGuide(),
    html("div", { class: "tight" }, table("subsets", rows, [
      { title: "Subset", value: ({ s }) => s.name, href: ({ index }) => `#subset/${index}` },
      { title: "Genes", value: ({ s }) => s.genes.length, format: whole },
      { title: "Samples", value: ({ s }) => s.samples, format: whole },
      { title: "Edges", value: ({ s }) => s.edges.length, format: whole },
      {
        title: "Findings", help: "A finding counts in the one subset where its test was best",
        value: ({ s }) => (linksWereTested ? s.findingCount : undefined), format: whole,
      },
      { title: "Strata", help: "Strata of model.json", value: ({ s }) => s.edges.filter(stratumOf).length, format: whole },
      { title: "Supported", help: `Strata with q ≤ ${results.stratumThreshold}`, value: ({ s }) => s.edges.filter(hasSupport).length, format: whole },
      { title: "Validated", help: "Strata of validated.json", value: ({ s }) => (results.earlierMethod ? undefined : s.validatedStrata), format: whole },
      { title: "Score", value: ({ s }) => s.score, format: fixed(1) },
      { title: "Over plain", help: "The score less that of the best graph without strata", value: ({ s }) => s.score - s.plainScore, format: fixed(1) },
      { title: "Held-out gain", help: "Stratified less plain log-likelihood, per held-out sample", value: ({ s }) => s.heldOut?.gain, format: fixed(3) },
      {
        title: "Chains agreeing", help: `Share of the search's chains that ended within ${chainTolerance} of the best`,
        value: ({ s }) => (s.chains.length > 1 ? agreeingChains(s) / s.chains.length : undefined), format: percent,
      },
    ])),
  ];
}

/**
 * The subset's own findings, and those that other subsets have on its edges.
 * @type {(subset: Subset, match: Match) => Content[]}
 */
function subsetFindings(subset, match) {
  const edges = new Set(subset.edges.filter(({ finding }) => finding !== undefined).map(({ a, b }) => pairKey(subset.genes[a], subset.genes[b])));
  /** @type {(finding: Finding) => boolean} */
  const isOwn = (finding) => finding.subset === subset.index;
  const all = results.findings.filter((finding) => isOwn(finding) || edges.has(pairKey(finding.a, finding.b)));
  const shown = all.filter((finding) => findingInvolves(finding, match));
  const unlisted = omissionNote(all.filter(isOwn).length, subset.findingCount);
  if (shown.length === 0 && !unlisted) return [];
  const elsewhere = shown.filter((finding) => !isOwn(finding)).length;
  return [
    ...heading(forFilter(counted(shown.length, "finding")), elsewhere > 0 && `Other subsets add ${counted(elsewhere, "finding")} on pairs that are edges here.`),
    unlisted,
    growingList("findings", shown, 10, findingCard, 5),
  ];
}

/** @type {(subset: Subset, match: Match, filtered: boolean) => Content[]} */
function subsetView(subset, match, filtered) {
  const strata = results.strata.filter((stratum) => stratum.subset === subset.index);
  const supported = strata.filter((stratum) => isSupported(stratum) && stratumInvolves(stratum, match));
  const { heldOut } = subset;
  const edges = edgeRows([subset], match);
  return [
    ...heading(subset.name, [counted(subset.genes.length, "gene"), counted(subset.samples, "sample"),
      counted(subset.edges.length, "edge"), counted(strata.length, "stratum", "strata"),
      ...(linksWereTested ? [counted(subset.findingCount, "finding")] : [])].join(" · ")),
    notice(subset.notes),
    graphCard(subset, match, filtered),
    definitions([
      ["Score", `${fixed(2)(subset.score)}, against ${fixed(2)(subset.plainScore)} for the best graph without strata.`],
      ["To predict with", !results.earlierMethod && `validated.json, with ${counted(subset.validatedStrata, "stratum", "strata")} that held up on other samples.`],
      ["Chains", chainVerdict(subset)],
      ["Held-out samples", heldOut && `Log-likelihood ${fixed(3)(heldOut.log_likelihood)} a sample, against ${fixed(3)(heldOut.log_likelihood - heldOut.gain)} without strata. `
        + `Strata did better in ${percent(heldOut.wins)} of ${counted(heldOut.resamples, "subsample")}.`],
    ]),
    results.subsets.length === 1 && modelGuide(),
    ...subsetFindings(subset, match),
    supported.length > 0 && html("h2", {}, "Supported strata"),
    growingList("strata", supported, 10, (best) => stratumCard({ best })),
    html("h2", {}, forFilter(counted(edges.length, "edge"))),
    edgeTable(edges, false),
  ];
}

/** @type {(subsets: Subset[], match: Match) => {index: number, subset: Subset, edge: Edge}[]} */
const edgeRows = (subsets, match) => subsets.flatMap((subset, index) => {
  const matches = subset.genes.map(match);
  return subset.edges.filter((edge) => matches[edge.a] || matches[edge.b]).map((edge) => ({ index, subset, edge }));
});

/** @type {(rows: ReturnType<typeof edgeRows>, ofRun: boolean) => Node} */
const edgeTable = (rows, ofRun) => table("edges", rows, [
  { title: "Subset", value: ({ subset }) => (ofRun ? subset.name : undefined), href: ({ index }) => `#subset/${index}` },
  { title: "Gene A", isGene: true, value: ({ subset, edge }) => subset.genes[edge.a], href: ({ subset, edge }) => geneHref(subset, edge.a) },
  { title: "Gene B", isGene: true, value: ({ subset, edge }) => subset.genes[edge.b], href: ({ subset, edge }) => geneHref(subset, edge.b) },
  { title: "Partial correlation", value: ({ edge }) => edge.r, format: fixed(2) },
  { title: "Posterior", help: "Probability over the models that the search visited", value: ({ edge }) => edge.posterior, format: fixed(2) },
  { title: "Stability", help: "Share of subsamples in which the edge returns", value: ({ edge }) => edge.stability, format: percent },
  pairFindingColumn(({ edge }) => edge),
  { title: "Stratum", value: ({ edge }) => stratumOf(edge)?.condition, href: ({ edge }) => stratumOf(edge) && `#stratum/${edge.stratum}` },
  { title: "Stratum's q", value: ({ edge }) => stratumOf(edge)?.q, format: chance },
]);

/** @type {(match: Match) => Content[]} */
function edgesView(match) {
  const rows = edgeRows(results.subsets, match);
  return [...heading(forFilter(counted(rows.length, "edge")), "Every edge of each subset's best-scoring model."), edgeTable(rows, true)];
}
