// The top of the first tab: the contexts that matter, with their most rewired subsets and genes.

const rewiringMeaning = `A gene is rewired if its correlations with its closest partners change with a context on the whole, at q ≤ ${results.findingThreshold}. `
  + "A programme is a leading principal component of the genes, such as proliferation or stroma.";

/** @type {(ranks: number[], label: (row: Rewired) => string) => Content[]} */
const rewiredLinks = (ranks, label) => ranks.flatMap((rank, i) => {
  const row = rewiredByRank.get(rank);
  return [i > 0 && ", ", row && html("a", { href: rewiredHref(row) }, html("bdi", {}, label(row)))];
});

/** @param {RewiringContext} context */
function contextCard(context) {
  const { label, about, counts, matters, subsetsLead, subsets, genes } = context;
  return html("section", { class: "card answer" },
    html("h3", {}, html("a", { href: rewiringHref(context) }, ...phraseNodes(label)), `: ${matters ? counts : "nothing is rewired"}`),
    ...about.map((line) => html("p", { class: "quiet about" }, ...phraseNodes(line))),
    subsetsLead !== "" && html("p", {}, subsetsLead, ...rewiredLinks(subsets, (row) => row.name)),
    genes.length > 0 && html("p", {}, "Genes: ", ...rewiredLinks(genes, (row) => row.name)));
}

/** @type {(focus: Rewiring["focus"][0]) => HTMLElement} */
const focusCard = ({ summary, rows }) => html("section", { class: "card answer" },
  html("h3", {}, ...phraseNodes(summary)),
  rows.length > 0 && html("p", {}, "Most of all: ", ...rewiredLinks(rows, (row) => row.context.name)));

/**
 * With a gene filter, the rows of those genes stand in for it.
 * @type {(match: Match, filtered: boolean) => Content[]}
 */
function answer(match, filtered) {
  if (!results.rewiring) return [];
  const { rewired, tested, contexts, focus } = results.rewiring;
  if (filtered) {
    const rows = rewiredRows.filter((row) => genesOfRewired(row).some(match));
    return rows.length === 0 ? [] : [html("h2", {}, forFilter(counted(rows.length, "rewiring result"))), growingList("rewired", rows, 5, (row) => rewiredCard(row, 10), 2)];
  }
  const leading = rewiredByRank.get(focus[0]?.rows[0] ?? contexts[0]?.genes[0]);
  return [
    ...heading(rewired > 0 ? `${counted(rewired, "rewired gene")} of ${whole(tested)} tested` : `No rewired gene among ${whole(tested)} tested`, rewiringMeaning),
    ...focus.map(focusCard),
    growingList("answers", contexts.filter(({ matters }) => matters), 10, contextCard, 3),
    leading && rewiredCard(leading, 10),
  ];
}
