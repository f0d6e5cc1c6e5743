// One finding: its card, and its own page.

const findingsByRank = new Map(results.findings.map((finding) => [finding.rank, finding]));

/** Whether any link was tested against a context. */
const linksWereTested = results.families.length > 0;

/** @type {(rank: number | undefined) => Finding | undefined} */
const listedFinding = (rank) => (rank === undefined ? undefined : findingsByRank.get(rank));

/** @type {(rank: number | undefined) => string | undefined} */
const findingHref = (rank) => (rank === undefined ? undefined : `#finding/${rank}`);

/** @type {(a: string, b: string) => string} */
const pairKey = (a, b) => JSON.stringify([a, b].sort());

/** @type {Map<string, Finding[]>} */
const findingsByPair = new Map();
for (const finding of results.findings) findingsByPair.set(pairKey(finding.a, finding.b), [...findingsByPair.get(pairKey(finding.a, finding.b)) ?? [], finding]);

/**
 * The listed findings on the same pair as one, itself included.
 * @type {(rank: number | undefined) => Finding[]}
 */
function findingsOnPair(rank) {
  const finding = listedFinding(rank);
  return (finding && findingsByPair.get(pairKey(finding.a, finding.b))) ?? [];
}

/**
 * Leads from a link to its finding, or to all of them if it has several.
 * @type {(rank: number | undefined) => string | undefined}
 */
const pairHref = (rank) => (findingsOnPair(rank).length > 1 ? `#link/${rank}` : findingHref(rank));

/** @type {<Row>(pairOf: (row: Row) => Pair) => Column<Row>} */
const pairFindingColumn = (pairOf) => ({
  title: "Finding", help: "The findings on the same pair of genes", value: (row) => pairOf(row).finding, href: (row) => pairHref(pairOf(row).finding),
  format: (rank) => findingsOnPair(rank).map((finding) => rankText(finding.rank)).join(", ") || rankText(rank),
});

/** @type {(finding: Finding, match: Match) => boolean} */
function findingInvolves({ a, b, context }, match) {
  const { name, kind } = results.contexts[context];
  return match(a) || match(b) || (kind === "gene" && match(name));
}

/**
 * The stratum that the finding's subset has on the same pair. Its context may be another.
 * @param {Finding} finding
 */
function stratumOnPair({ subset, a, b }) {
  const { genes, edges } = results.subsets[subset];
  const ends = [genes.indexOf(a), genes.indexOf(b)];
  const edge = edges.find((e) => ends.includes(e.a) && ends.includes(e.b));
  return edge && stratumOf(edge);
}

/** @param {Finding} finding */
function stratumFact(finding) {
  const stratum = finding.hasStratum && stratumOnPair(finding);
  if (!stratum) return "no stratum in model.json";
  const support = isSupported(stratum) ? "a supported" : "an unsupported";
  return html("a", { href: stratumHref(stratum) }, `${stratum.q === undefined ? "an untested" : support} stratum in model.json`);
}

/** @param {Finding} finding */
function findingFacts(finding) {
  const { given, zerosLeftOut } = finding;
  const subset = results.subsets[finding.subset];
  /** @type {(gene: string) => HTMLElement} */
  const around = (gene) => html("a", { href: `${geneHref(subset, subset.genes.indexOf(gene))}/${finding.rank}` }, html("bdi", {}, gene));
  return html("p", { class: "facts" },
    html("span", { title: `p = ${chance(finding.p)}` }, `q = ${chance(finding.q)}`),
    html("span", {}, finding.indirect ? "may be indirect: not an edge of the plain graph" : "direct link"),
    html("span", {}, "given ", ...(given ? nameList(given) : ["no other gene"])),
    html("span", {}, stratumFact(finding)),
    zerosLeftOut !== undefined && html("span", {}, `${counted(zerosLeftOut, "sample")} with a zero left out`),
    programmeFact(results.contexts[finding.context]),
    html("span", {}, "subset ", subsetLink(finding.subset, finding.rank)),
    groupNetworksFact(finding),
    html("span", {}, "around ", around(finding.a), ", ", around(finding.b)));
}

/** @param {Finding} finding */
function findingFigures({ weak, strong, explainedBy, doubts = [] }) {
  return html("p", { class: "figures" },
    html("span", { class: "weak" }, `r = ${estimateText(weak)}`), ` in those ${counted(weak.samples, "sample")}, against `,
    html("span", { class: "strong" }, estimateText(strong)), ` in the ${whole(strong.samples)} where `, ...phraseNodes(strong.where), ". ",
    weak.usual && strong.usual && html("span", { class: "quiet usual" }, `The usual intervals, not widened for selection: ${rangeText(weak.usual)}, and ${rangeText(strong.usual)}. `),
    explainedBy && html("span", { class: "explained" }, "Most of this is explained by ", ...nameList(explainedBy, " or "), "."),
    ...doubts.map((doubt) => html("span", { class: "explained doubt" }, "Caveat: ", ...phraseNodes(doubt), ".")));
}

/** @type {(finding: Finding) => HTMLElement} */
const findingCard = (finding) => html("article", { class: "card finding" },
  html("div", { class: "headline" },
    html("h3", {},
      html("a", { class: "rank", href: findingHref(finding.rank), title: "A link to this finding" }, rankText(finding.rank)),
      html("span", { class: "sentence" }, ...phraseNodes(finding.claim), ".")),
    html("span", { class: "badges" }, finding.isNew && changeBadge("new"), ...(finding.caveats ?? []).map(caveatBadge), verdictBadge(finding.verdict))),
  findingFigures(finding),
  findingFacts(finding),
  ...findingPictures(finding));

/** @type {(rank: number) => Content[]} */
function findingView(rank) {
  const title = `Finding ${whole(rank)} of ${whole(results.findingCount)}`;
  const back = html("a", { href: "#findings" }, "All findings");
  const finding = listedFinding(rank);
  if (!finding) return heading(title, `To stay small, the page omits this finding. It is row ${whole(rank)} of `, code("findings.tsv"), ", below the header. ", back);
  const others = findingsOnPair(rank).filter((other) => other !== finding);
  return [
    ...heading(title, back),
    findingCard(finding),
    readingGuide(),
    others.length > 0 && html("h2", {}, "The same pair in other contexts"),
    growingList("findings", others, 10, findingCard),
  ];
}

/** @type {(found: Finding[]) => Content[]} */
const linkView = (found) => [
  ...heading(`${counted(found.length, "finding")} on the link between ${found[0].a} and ${found[0].b}`, html("a", { href: "#findings" }, "All findings")),
  growingList("findings", found, 10, findingCard),
];
