// One gene with its neighbourhood. In a graph that is too large to draw, a reader walks from gene to gene.

/** @type {Map<Subset, number[][]>} */
const knownNeighbours = new Map();

/**
 * Each gene's neighbours, by its edges from the strongest down, and then by its findings without an edge.
 * @type {(subset: Subset) => number[][]}
 */
function rankedNeighbours(subset) {
  const neighbours = knownNeighbours.get(subset)
    ?? neighbourLists(subset.genes.length, [...[...subset.edges].sort((x, y) => Math.abs(y.r) - Math.abs(x.r)), ...subset.extraLinks]);
  if (!subset.marked) knownNeighbours.set(subset, neighbours);
  return neighbours;
}

/** @type {(subset: Subset, node: number) => string} */
const geneHref = (subset, node) => `#gene/${subset.index}/${node}`;

/** @type {(subset: Subset, node: number, text?: string) => HTMLElement} */
const geneLink = (subset, node, text = subset.genes[node]) => html("a", { href: geneHref(subset, node) }, html("bdi", {}, text));

/**
 * The part of a subset that some of its genes span.
 * @type {(subset: Subset, nodes: number[]) => Subset}
 */
function spannedBy(subset, nodes) {
  const places = new Map(nodes.map((node, place) => [node, place]));
  /** @type {<P extends Pair>(pairs: P[]) => P[]} */
  const within = (pairs) => pairs.flatMap((pair) => {
    const [a, b] = [places.get(pair.a), places.get(pair.b)];
    return a === undefined || b === undefined ? [] : [{ ...pair, a, b }];
  });
  const extraLinks = within(subset.extraLinks);
  return { ...subset, genes: nodes.map((node) => subset.genes[node]), edges: within(subset.edges), extraLinks, extraLinkCount: extraLinks.length };
}

/**
 * Draws a gene with its neighbours and, if there is room for all, with theirs.
 * @type {(subset: Subset, node: number) => HTMLElement}
 */
function neighbourhoodCard(subset, node) {
  const neighbours = rankedNeighbours(subset);
  const marked = [subset.marked?.a, subset.marked?.b].flatMap((gene) => (gene === undefined ? [] : [subset.genes.indexOf(gene)]));
  const near = [...new Set([node, ...marked, ...neighbours[node]])];
  if (near.length === 1) return html("p", { class: "card quiet" }, "It has no edge.");
  const wider = [...new Set([...near, ...near.flatMap((other) => neighbours[other])])];
  const nodes = wider.length <= networkPreferred ? wider : near.slice(0, networkPreferred);
  let shown = "Its neighbours";
  if (nodes.length > near.length) shown += ", and theirs";
  if (nodes.length < near.length) shown = `The ${nodes.length - 1} strongest of its ${whole(near.length - 1)} neighbours`;
  return html("div", { class: "card neighbourhood" },
    html("p", { class: "quiet" }, `${shown}, in `, code("model.json"), ". Click a gene to go on from there."),
    savable(`around ${subset.genes[node]}`, `The neighbourhood of ${subset.genes[node]} in ${subset.name}`,
      html("div", {}, ...drawNetwork(spannedBy(subset, nodes), (gene) => gene === subset.genes[node], (place) => geneHref(subset, nodes[place])))));
}

/** @type {(subset: Subset, node: number) => Content[]} */
function geneView(subset, node) {
  const gene = subset.genes[node];
  const ofLinks = results.findings.filter(({ a, b }) => a === gene || b === gene);
  const asContext = results.findings.filter(({ context }) => results.contexts[context].name === gene && results.contexts[context].kind === "gene");
  const elsewhere = results.subsets.filter((other) => other.index !== subset.index && other.genes.includes(gene));
  const rows = edgeRows([subset], (other) => other === gene);
  return [
    ...heading(gene, `${counted(rows.length, "edge")} in the subset `, subsetLink(subset.index), ".",
      ...elsewhere.flatMap((other, i) => [i === 0 ? " Also in " : ", ", geneLink(other, other.genes.indexOf(gene), other.name)])),
    neighbourhoodCard(subset, node),
    ...rewiringOf(gene),
    ofLinks.length > 0 && html("h2", {}, "Findings on its links"),
    growingList("findings", ofLinks, 10, findingCard, 3),
    asContext.length > 0 && html("h2", {}, "Links that vary with it"),
    growingList("as-context", asContext, 10, findingCard, 3),
    html("h2", {}, "Edges"),
    edgeTable(rows, false),
  ];
}

/**
 * Stands in for the picture of a graph that is too large to draw.
 * @type {(subset: Subset, match: Match) => Content[]}
 */
function geneTable(subset, match) {
  const neighbours = rankedNeighbours(subset);
  const nodes = [...subset.genes.keys()].filter((node) => match(subset.genes[node])).sort((u, v) => neighbours[v].length - neighbours[u].length);
  return [
    ...heading(forFilter(counted(nodes.length, "gene")), "The graph is too large to draw whole. Click a gene for its neighbourhood, or type its name into the filter."),
    html("div", { class: "tight gene-table" }, table("genes", nodes, [
      { title: "Gene", isGene: true, value: (node) => subset.genes[node], href: (node) => geneHref(subset, node) },
      { title: "Neighbours", value: (node) => neighbours[node].length, format: whole },
      { title: "The strongest", value: (node) => neighbours[node].slice(0, 5).map((other) => subset.genes[other]).join(", ") },
    ], undefined, 10)),
  ];
}
