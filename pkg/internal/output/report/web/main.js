// The views of the report of an analysis.

/** @type {Router} */
function currentView([view, index, node, rankOfGeneView], match, filtered) {
  const subset = results.subsets[view === "subsets" && results.subsets.length === 1 ? 0 : Number(index)];
  const stratum = results.strata[Number(index)];
  switch (view) {
    case "gene": return ["subsets", subset?.genes[Number(node)] === undefined ? subsetsView(match) : geneView(withMark(subset, Number(rankOfGeneView)), Number(node))];
    case "subsets":
    case "subset": return ["subsets", subset ? subsetView(withMark(subset, Number(node)), match, filtered) : subsetsView(match)];
    case "strata":
    case "stratum": return ["strata", stratum ? stratumView(stratum) : strataView(match)];
    case "edges": return [view, edgesView(match)];
    case "data": return [view, dataView(match, filtered)];
  }
  if (view === "changes" && results.changes) return [view, changesView(results.changes, match)];
  const rank = Number(index);
  if (view === "rewiring" && results.rewiring) return [view, rewiringView(results.rewiring, index === undefined ? undefined : rank, match)];
  if (view === "rewired" && results.rewiring) return ["rewiring", rewiredView(rank)];
  if (view === "link" && listedFinding(rank)) return ["findings", linkView(findingsOnPair(rank))];
  if (view === "finding" && Number.isInteger(rank) && rank >= 1 && rank <= results.findingCount) return ["findings", findingView(rank)];
  const context = view !== "finding" && view !== "link" && results.contexts[Number(index)] ? Number(index) : undefined;
  // A reader who has chosen among the single links stays with those.
  const opening = view === "table" || context !== undefined ? [] : answer(match, filtered);
  return ["findings", [changesBanner(), ...opening, ...findingsView(view === "table" ? view : "findings", context, match, filtered)]];
}

/** @type {Router} */
function route(path, match, filtered) {
  const [tab, content] = currentView(path, match, filtered);
  return [tab, [...(filtered ? geneSearch(match) : []), ...content]];
}

startPage({
  summary: [
    counted(results.genes, "gene"),
    counted(results.samples, "sample"),
    counted(results.subsets.length, "subset"),
    counted(results.subsets.reduce((sum, subset) => sum + subset.edges.length, 0), "edge"),
    counted(results.strata.length, "stratum", "strata"),
    ...(results.rewiring ? [counted(results.rewiring.rewired, "rewired gene")] : []),
    ...(linksWereTested ? [counted(results.findingCount, "finding")] : []),
    results.isVersion && html("a", { href: "../index.html" }, "All versions"),
  ],
  tabs: { findings: "Findings", ...(results.rewiring && { rewiring: "Rewiring" }), ...(results.changes && { changes: "Changes" }), subsets: "Subsets", strata: "Strata", edges: "Edges", data: "Data and search" },
  genes: [
    ...results.subsets.flatMap((subset) => subset.genes), ...results.contexts.flatMap(({ name, kind }) => (kind === "gene" ? [name] : [])),
    ...changedGenes(), ...rewiredRows.flatMap(genesOfRewired), ...omittedGenes.map(({ name }) => name),
  ],
  route,
});
