// The tabs and the gene filter. The address's fragment names the view, so links and Back work.

const filter = html("input", { type: "search", id: "filter", placeholder: "Filter by gene", "aria-label": "Filter by gene" });
const tabs = Object.entries({ findings: "Findings", subsets: "Subsets", strata: "Strata", edges: "Edges", data: "Data and search" })
  .map(([view, title]) => html("a", { href: `#${view}` }, title));
const knownGenes = new Set([...new Set(results.subsets.flatMap((subset) => subset.genes))].map((gene) => gene.toLowerCase()));

/**
 * A gene's whole name selects that gene alone. Other text selects the names that hold it.
 * @type {(text: string) => Match}
 */
function matcher(text) {
  if (text === "") return () => true;
  return knownGenes.has(text) ? (gene) => gene.toLowerCase() === text : (gene) => gene.toLowerCase().includes(text);
}

/** @returns {[tab: string, content: Content[]]} */
function currentView() {
  const [view, index] = location.hash.slice(1).split("/");
  const text = filter.value.trim().toLowerCase();
  const match = matcher(text);
  const subset = results.subsets[view === "subsets" && results.subsets.length === 1 ? 0 : Number(index)];
  const stratum = results.strata[Number(index)];
  switch (view) {
    case "subsets":
    case "subset": return ["subsets", subset ? subsetView(subset, match, text !== "") : subsetsView(match)];
    case "strata":
    case "stratum": return ["strata", stratum ? stratumView(stratum) : strataView(match)];
    case "edges": return [view, edgesView(match)];
    case "data": return [view, dataView(match)];
  }
  const rank = Number(index);
  if (view === "finding" && Number.isInteger(rank) && rank >= 1 && rank <= results.findingCount) return ["findings", findingView(rank)];
  const context = view !== "finding" && results.contexts[Number(index)] ? Number(index) : undefined;
  return ["findings", findingsView(view === "table" ? view : "findings", context, match, text !== "")];
}

function render() {
  const [current, content] = currentView();
  for (const tab of tabs) {
    if (tab.hash === `#${current}`) tab.setAttribute("aria-current", "page");
    else tab.removeAttribute("aria-current");
  }
  document.getElementById("view")?.replaceChildren(html("div", {}, ...content));
}

document.getElementById("summary")?.append([
  counted(results.genes, "gene"),
  counted(results.samples, "sample"),
  counted(results.subsets.length, "subset"),
  counted(results.subsets.reduce((sum, subset) => sum + subset.edges.length, 0), "edge"),
  counted(results.strata.length, "stratum", "strata"),
  ...(linksWereTested ? [counted(results.findingCount, "finding")] : []),
].join(" · "));
document.getElementById("bar")?.append(html("nav", { class: "column" }, ...tabs, filter));
filter.addEventListener("input", render);
addEventListener("hashchange", () => {
  render();
  scrollTo(0, 0);
});
render();
