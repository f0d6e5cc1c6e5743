// The rewired genes and subsets of the first cohort, as the second shows them.

/** @type {(match: Match) => RewiredResult[]} */
const passingRewired = (match) => replication.rewiring?.listed.filter((result) => genesOfRewired(result).some(match)) ?? [];

/** @type {(match: Match) => Content} */
const rewiringCard = (match) => replication.rewiring && html("div", { class: "card" },
  html("p", { class: "lead" }, html("a", { href: "#rewiring" }, "Rewired genes and subsets"), `. ${tallyText(replication.rewiring.summary, passingRewired(match))}`),
  filterText() === "" && obstacleList("rows", replication.rewiring.obstacles));

/** @type {(rewiring: NonNullable<Replication["rewiring"]>, match: Match) => Content[]} */
const rewiringView = ({ summary, count, listed }, match) => [
  ...heading(forFilter("Rewiring"), tallyText(summary, passingRewired(match)), " A row replicates if its links change in the same pattern. A programme is scored by the first cohort's weights."),
  omissionNote(listed.length, count, "replication.tsv", "row"),
  html("div", { class: "tight" }, table("replicated-rewiring", passingRewired(match), [
    { title: "Name", isGene: (result) => !result.isSubset, value: (result) => result.name },
    { title: "Kind", value: (result) => (result.isSubset ? "subset" : "gene") },
    { title: "Context", isGene: (result) => result.context.kind === "gene", value: (result) => result.context.name },
    { title: "Status", value: (result) => replication.statusNames[result.status] },
    { title: "First effect", help: "How much a link's r typically differs between the groups", value: (result) => result.first, format: fixed(2) },
    { title: "Second effect", help: "The part of the change that follows the first cohort's pattern", value: (result) => result.second, format: fixed(2) },
    { title: "p", help: "One-sided", value: (result) => result.p, format: chance },
    { title: "q", value: (result) => result.q, format: chance },
    { title: "Caveat", value: (result) => result.caveats?.join(", ") },
    { title: "Note", value: (result) => result.reason ?? result.fallback },
  ])),
];
