// What differs between this version of the analysis and the one before it.

/** @type {Record<Change, string>} */
const changeMeanings = {
  new: "It is in this version, and the earlier version's data did not show it as clearly.",
  lost: "It was in the earlier version, and this version's data show it clearly less.",
  kept: "It is in both versions, or in one while the other's data show it about as clearly. So a finding that merely crosses the threshold, either way, is kept, with a note.",
  not_tested: "It is in one version, and the other did not look for it.",
};
const allChanges = /** @type {Change[]} */ (Object.keys(changeMeanings));

/** @type {(change: Change) => string} */
const changeName = (change) => change.replace("_", " ");

/** @type {(change: Change) => HTMLElement} */
const changeBadge = (change) => html("span", { class: `badge ${change}`, title: changeMeanings[change] }, changeName(change));

/** @type {(row: ChangeRow) => string[]} */
const genesOfChange = ({ a, b, context, earlierContext, kind }) => [a, b, ...(kind === "gene" ? [context, earlierContext] : [])].filter((gene) => gene !== undefined);

/** The genes of the listed changes. This version's subsets may lack some. */
const changedGenes = () => (results.changes ? [results.changes.findings, results.changes.edges, results.changes.rewiring].flatMap(({ listed }) => listed.flatMap(genesOfChange)) : []);

/** @type {(rows: ChangeTable, changes: Change[]) => number} */
const countChanges = ({ counts }, changes) => changes.reduce((sum, change) => sum + (counts[change] ?? 0), 0);

/**
 * With a filter it counts the rows that pass, of the changes that the page lists.
 * @type {(rows: ChangeTable, passing: ChangeRow[], listed?: Change[]) => string}
 */
function changeCounts(rows, passing, listed = allChanges) {
  const counts = filterText() === "" ? allChanges.map((change) => `${whole(countChanges(rows, [change]))} ${changeName(change)}`)
    : listed.map((change) => `${whole(passing.filter((row) => row.change === change).length)} ${changeName(change)}`);
  return `${forFilter(counts.join(", "))}.`;
}

/**
 * Leads to a row's picture in the earlier version's report.
 * @type {(view: string) => (row: ChangeRow) => string | undefined}
 */
const earlierHref = (view) => ({ earlierRank }) => (earlierRank === undefined ? undefined : `${results.changes?.earlierReport}#${view}/${earlierRank}`);

/** The headline, for the top of the findings. */
const changesBanner = () => results.changes
  && html("p", { class: "card banner" }, html("a", { href: "#changes" }, "Changes since the earlier version"), ": ", html("bdi", {}, results.changes.headline));

/** @param {Changes} changes */
function changesOverview({ headline, differences, earlier, earlierReport }) {
  return html("div", { class: "card" },
    html("p", { class: "lead" }, headline),
    differences.length > 0 && html("ul", {}, ...differences.map((sentence) => html("li", {}, sentence))),
    html("p", { class: "facts" },
      html("span", {}, html("a", { href: earlierReport }, "Report of the earlier version"), " (", html("bdi", {}, earlier), ")"),
      html("span", {}, html("a", { href: "../index.html" }, "All versions"))));
}

/** @type {(row: ChangeRow, earlier: string | undefined, statusNames: Changes["statusNames"]) => HTMLElement} */
const changeCard = ({ rank, claim = [], q, earlierQ, added, note, subset }, earlier, statusNames) => html("article", { class: "card change" },
  rank !== undefined && html("a", { class: "rank", href: findingHref(rank) }, rankText(rank)),
  html("span", { class: "sentence" }, ...phraseNodes(claim), "."),
  html("p", { class: "facts" },
    q !== undefined && html("span", {}, `q = ${chance(q)}`),
    earlierQ !== undefined && html("span", {}, `earlier q = ${chance(earlierQ)}`),
    earlier !== undefined && html("span", {}, html("a", { href: earlier }, "its picture in the earlier version")),
    added && html("span", {}, `in the added samples: ${statusNames[added.status]}`),
    html("span", {}, "subset ", html("bdi", {}, subset)),
    note && html("span", {}, note)));

/**
 * The new findings, or the lost ones, as sentences.
 * @type {(changes: Changes, change: Change, passing: ChangeRow[]) => Content[]}
 */
function changeSentences({ findings, statusNames }, change, passing) {
  const all = countChanges(findings, [change]);
  const shown = passing.filter((row) => row.change === change);
  if (all === 0) return [];
  return [
    html("h2", {}, forFilter(counted(filterText() === "" ? all : shown.length, `${change} finding`))),
    omissionNote(findings.listed.filter((row) => row.change === change).length, all, "changes.tsv", `${change} finding`),
    html("section", { class: `${change}-findings` }, growingList(change, shown, 20, (row) => changeCard(row, earlierHref("finding")(row), statusNames), 5)),
  ];
}

/** @type {Column<ChangeRow>[]} */
const changedPairColumns = [
  { title: "Change", value: (row) => changeName(row.change) },
  { title: "Gene A", isGene: true, value: (row) => row.a },
  { title: "Gene B", isGene: true, value: (row) => row.b },
];

/** @type {(rows: ChangeRow[], statusNames: Changes["statusNames"]) => Node} */
const changedFindingTable = (rows, statusNames) => table("changed-findings", rows, [
  { title: "Finding", help: "Its row in this version's findings.tsv", value: (row) => row.rank, format: rankText, href: (row) => findingHref(row.rank) },
  ...changedPairColumns,
  { title: "Context", value: ({ context, earlierContext }) => (earlierContext ? `${context} (was ${earlierContext})` : context) },
  { title: "q", help: "Empty if this version lacks the finding", value: (row) => row.q, format: chance },
  { title: "Earlier q", help: "Empty if the earlier version lacks the finding", value: (row) => row.earlierQ, format: chance, href: earlierHref("finding") },
  {
    title: "Added samples", help: "The earlier finding's test on the added samples alone",
    value: ({ added }) => added && [statusNames[added.status], added.reason, added.fallback && `fallback: ${added.fallback}`].filter(Boolean).join("; "),
  },
  { title: "Added p", help: "One-sided", value: (row) => row.added?.p, format: chance },
  { title: "Added q", value: (row) => row.added?.q, format: chance },
  { title: "Note", value: (row) => row.note },
]);

/** @type {(rows: ChangeRow[]) => Node} */
const changedEdgeTable = (rows) => table("changed-edges", rows, [
  ...changedPairColumns,
  { title: "Subset", value: (row) => row.subset },
  { title: "An edge in", value: ({ inThis, inEarlier }) => [inEarlier && "the earlier version", inThis && "this version"].filter(Boolean).join(" and ") },
  { title: "Note", value: (row) => row.note },
]);

/** @type {(rewiring: ChangeTable, shown: ChangeRow[], statusNames: Changes["statusNames"]) => Content[]} */
const changedRewiring = (rewiring, shown, statusNames) => (rewiring.listed.length === 0 ? [] : [
  ...heading("The rewiring of both versions", changeCounts(rewiring, shown), " A programme is compared by its weights, so its number and its sign may differ."),
  omissionNote(rewiring.listed.length, countChanges(rewiring, allChanges), "changes.tsv", "row"),
  html("div", { class: "tight changed-rewiring" }, table("changed-rewiring", shown, [
    { title: "Change", value: (row) => changeName(row.change) },
    { title: "Claim", value: (row) => row.claim?.join("") },
    { title: "q", value: (row) => row.q, format: chance, href: ({ rank }) => (rank === undefined ? undefined : `#rewired/${rank}`) },
    { title: "Earlier q", value: (row) => row.earlierQ, format: chance, href: earlierHref("rewired") },
    { title: "Added samples", help: "The earlier row's test on the added samples alone", value: ({ added }) => added && statusNames[added.status] },
    { title: "Note", value: (row) => row.note },
  ], undefined, 15)),
]);

/** @type {(changes: Changes, match: Match) => Content[]} */
function changesView(changes, match) {
  const { findings, edges, added, statusNames } = changes;
  /** @type {(rows: ChangeTable) => ChangeRow[]} */
  const passing = ({ listed }) => listed.filter((row) => genesOfChange(row).some(match));
  const shown = passing(findings);
  return [
    html("h2", {}, "Changes since the earlier version"),
    changesOverview(changes),
    notice(changes.limits),
    definitions(allChanges.map((change) => [changeBadge(change), changeMeanings[change]])),
    ...changedRewiring(changes.rewiring, passing(changes.rewiring), statusNames),
    ...changeSentences(changes, "new", shown),
    ...changeSentences(changes, "lost", shown),
    ...heading("The findings of both versions", changeCounts(findings, shown), added && filterText() === "" && ` ${added}`),
    omissionNote(findings.listed.length, countChanges(findings, allChanges), "changes.tsv"),
    html("div", { class: "tight changed-findings" }, changedFindingTable(shown, statusNames)),
    ...heading("The edges of both versions", changeCounts(edges, passing(edges), ["new", "lost", "not_tested"]), " The table leaves out the kept ones."),
    omissionNote(edges.listed.length, countChanges(edges, ["new", "lost", "not_tested"]), "changes.tsv", "such edge"),
    html("div", { class: "changed-edges" }, changedEdgeTable(passing(edges))),
  ];
}
