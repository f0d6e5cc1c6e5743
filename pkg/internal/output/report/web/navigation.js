// The tabs and the gene filter. The address's fragment names the view, so links and Back work.

/**
 * A gene's whole name selects that gene alone. Other text selects the names that hold it.
 * @type {(text: string, knownGenes: Set<string>) => Match}
 */
function matcher(text, knownGenes) {
  if (text === "") return () => true;
  return knownGenes.has(text) ? (gene) => gene.toLowerCase() === text : (gene) => gene.toLowerCase().includes(text);
}

/**
 * What the filter looks at in a row of the table rewiring.
 * @type {(row: {name: string, context: ContextKey}) => string[]}
 */
const genesOfRewired = ({ name, context }) => (context.kind === "gene" ? [name, context.name] : [name]);

/**
 * Fills the page, and draws it again whenever the fragment or the filter changes.
 * @param {{summary: string[], tabs: Record<string, string>, genes: string[], route: Router}} page tabs holds the title of each view
 */
function startPage({ summary, tabs, genes, route }) {
  const filter = html("input", { type: "search", id: "filter", placeholder: "Filter by gene", "aria-label": "Filter by gene" });
  const links = Object.entries(tabs).map(([view, title]) => html("a", { href: `#${view}` }, title));
  const knownGenes = new Set([...new Set(genes)].map((gene) => gene.toLowerCase()));

  function render() {
    const text = filter.value.trim().toLowerCase();
    const [current, content] = route(location.hash.slice(1).split("/"), matcher(text, knownGenes), text !== "");
    for (const link of links) {
      if (link.hash === `#${current}`) link.setAttribute("aria-current", "page");
      else link.removeAttribute("aria-current");
    }
    document.getElementById("view")?.replaceChildren(html("div", {}, ...content));
  }

  document.getElementById("summary")?.append(summary.join(" · "));
  document.getElementById("bar")?.append(html("nav", { class: "column" }, ...links, filter));
  filter.addEventListener("input", render);
  addEventListener("hashchange", () => {
    render();
    scrollTo(0, 0);
  });
  render();
}
