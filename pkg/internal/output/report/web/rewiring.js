// Rewired genes and subsets: their cards, their pages and their table.

const rewiredRows = results.rewiring?.rows ?? [];
const rewiredByRank = new Map(rewiredRows.map((row) => [row.rank, row]));

/** @type {(x: ContextKey, y: ContextKey) => boolean} */
const isSameContext = (x, y) => x.name === y.name && x.kind === y.kind;

/** @type {(key: ContextKey) => RewiringContext | undefined} */
const rewiringContext = (key) => results.rewiring?.contexts.find((context) => isSameContext(context, key));

/** @type {(row: Rewired) => string} */
const rewiredHref = ({ rank }) => `#rewired/${rank}`;

/** @type {(context: RewiringContext) => string} */
const rewiringHref = (context) => `#rewiring/${results.rewiring?.contexts.indexOf(context)}`;

/**
 * Leads to a context that is a programme.
 * @type {(key: ContextKey) => Content}
 */
function programmeFact(key) {
  const context = key.kind === "programme" && rewiringContext(key);
  return context && html("span", {}, html("a", { href: rewiringHref(context) }, context.label.join("")));
}

/** @type {(row: Rewired, links: number) => HTMLElement} */
const rewiredCard = (row, links) => html("article", { class: "card rewired" },
  html("div", { class: "headline" },
    html("h3", {},
      html("a", { class: "rank", href: rewiredHref(row), title: "A link to this row" }, rankText(row.rank)),
      html("span", { class: "sentence" }, ...phraseNodes(row.statement), ".")),
    html("span", { class: "badges" }, ...(row.caveats ?? []).map(caveatBadge))),
  ...(row.doubts ?? []).map((doubt) => html("span", { class: "explained doubt" }, "Caveat: ", ...phraseNodes(doubt), ".")),
  html("p", { class: "facts" },
    html("span", { title: `p = ${chance(row.p)}` }, `q = ${chance(row.q)}`),
    html("span", {}, `r typically differs by ${fixed(2)(row.effect)}, noise taken out`),
    html("span", {}, `${counted(row.pooled, "link")} pooled`),
    programmeFact(row.context)),
  plotRow(`rewiring ${row.rank} ${symbolOf(row.name)}`, `The links ${row.isSubset ? "within" : "of"} ${row.name} that change most with ${rewiringContext(row.context)?.label.join("") ?? row.context.name}`,
    rewiringFigure(row, links)),
  html("p", { class: "facts" }, `${row.pooled > Math.min(links, row.links.length) ? `The ${Math.min(links, row.links.length)} links that change most. ` : ""}`
    + "The test is of all links together: any single one may be chance, and the first are overstated."));

/**
 * The cards of a gene's rows.
 * @type {(gene: string) => Content[]}
 */
function rewiringOf(gene) {
  const rows = rewiredRows.filter((row) => !row.isSubset && row.name === gene);
  return rows.length === 0 ? [] : [html("h2", {}, "Its rewiring"), growingList("rewired", rows, 5, (row) => rewiredCard(row, 10), 2)];
}

/** @type {(rank: number) => Content[]} */
function rewiredView(rank) {
  const back = html("a", { href: "#rewiring" }, "All rewired genes and subsets");
  const row = rewiredByRank.get(rank);
  if (!row) return heading("Rewiring", "The page does not list this row of ", code("rewiring.tsv"), ". ", back);
  const context = rewiringContext(row.context);
  const others = rewiredRows.filter((other) => other !== row && other.name === row.name && other.isSubset === row.isSubset);
  return [
    ...heading(row.name, back),
    rewiredCard(row, Infinity),
    context && contextCard(context),
    others.length > 0 && html("h2", {}, "In other contexts"),
    growingList("rewired", others, 5, (other) => rewiredCard(other, 10), 3),
  ];
}

/** @type {(rows: Rewired[], title: string) => Node} */
const rewiredTable = (rows, title) => table(`rewired-${title.toLowerCase()}s`, rows, [
  { title: "Row", help: "Its row in rewiring.tsv", value: (row) => row.rank, format: rankText, href: rewiredHref },
  { title, isGene: (row) => !row.isSubset, value: (row) => row.name, href: rewiredHref },
  { title: "Context", isGene: (row) => row.context.kind === "gene", value: (row) => row.context.name },
  { title: "Effect", help: "How much a link's r typically differs between the groups, noise taken out", value: (row) => row.effect, format: fixed(2) },
  { title: "q", value: (row) => row.q, format: chance },
  { title: "Most of all", value: (row) => row.links.slice(0, 3).map(([label]) => label).join(", ") },
  { title: "Stands out", help: "Its effect lies clearly above that of the median subset", value: (row) => (row.standsOut ? "yes" : undefined) },
  { title: "Caveat", value: (row) => row.caveats?.join(", ") },
], (row) => row.caveats !== undefined, 25);

/** @type {(rewiring: Rewiring, chosen: number | undefined, match: Match) => Content[]} */
function rewiringView({ contexts, count }, chosen, match) {
  const context = chosen === undefined ? undefined : contexts[chosen];
  const rows = rewiredRows.filter((row) => (!context || isSameContext(row.context, context)) && genesOfRewired(row).some(match));
  const subsets = rows.filter((row) => row.isSubset);
  return [
    ...heading("Rewiring", rewiringMeaning, " ", code("rewiring.tsv"), " also has the rows that are not significant."),
    html("div", { class: "controls" }, choice("All contexts", "#rewiring", !context), ...contexts.map((other) => choice(other.name, rewiringHref(other), other === context))),
    context && filterText() === "" && contextCard(context),
    omissionNote(rewiredRows.length, count, "rewiring.tsv", "significant row"),
    html("h2", {}, forFilter(`Genes: ${counted(rows.length - subsets.length, "result")}`)),
    html("div", { class: "tight rewired-genes" }, rewiredTable(rows.filter((row) => !row.isSubset), "Gene")),
    subsets.length > 0 && html("h2", {}, forFilter(`Subsets: ${counted(subsets.length, "result")}`)),
    subsets.length > 0 && html("div", { class: "tight rewired-subsets" }, rewiredTable(subsets, "Subset")),
  ];
}
