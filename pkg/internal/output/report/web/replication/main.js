// The views of the report of a replication.

/** @type {Router} */
function currentView([view, detail, form], match, filtered) {
  if (view === "rewiring" && replication.rewiring) return [view, rewiringView(replication.rewiring, match)];
  const kind = kinds.find(({ one, many }) => view === one || view === many);
  if (!kind) return ["overview", summaryView(match, filtered)];
  const rank = Number(detail);
  if (view === kind.one && Number.isInteger(rank) && rank >= 1 && rank <= kind.total) return [kind.many, resultView(kind, rank)];
  return [kind.many, listView(kind, selections.find((selection) => selection === detail) ?? "all", form === "table", match)];
}

const testedGenes = [...kinds.flatMap((kind) => kind.listed.flatMap(genesOf)), ...(replication.rewiring?.listed.flatMap(genesOfRewired) ?? [])];

const untestedGene = () => html("div", { class: "notice gene-search", role: "status" }, html("p", {},
  `${forFilter("The page lists no result")}. Only the first cohort's significant results are tested here, and its own report says what became of each gene.`));

startPage({
  summary: [
    ...replication.cohorts.map(({ samples }, place) => `${counted(samples, "sample")} in the ${cohortNames[place].toLowerCase()}`),
    ...kinds.map(({ total, one, many }) => counted(total, one, many)),
  ],
  tabs: { overview: "Summary", ...(replication.rewiring && { rewiring: "Rewiring" }), ...Object.fromEntries(kinds.map(({ many, title }) => [many, title])) },
  genes: testedGenes,
  route(parts, match, filtered) {
    const [tab, content] = currentView(parts, match, filtered);
    // The warnings head every view, because a link may lead past the summary.
    return [tab, [html("div", { class: "warnings" }, notice(replication.warnings)), filtered && !testedGenes.some(match) && untestedGene(), ...content]];
  },
});
