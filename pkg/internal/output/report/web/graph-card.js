// The card in which a reader chooses how to see a subset's graph.

/** The most genes without an edge that are named. */
const maxNamedAlone = 100;

/** @type {(subset: Subset, draw: typeof drawMatrix, marked: Match) => Content[]} */
function modelGraph(subset, draw, marked) {
  const withEdge = new Set(subset.edges.flatMap(({ a, b }) => [a, b]));
  const alone = subset.genes.filter((_, node) => !withEdge.has(node));
  return [
    subset.edges.length + subset.extraLinks.length > 0 && savable(`network ${subset.name}`, `The network of ${subset.name}`, html("div", {}, ...draw(subset, marked))),
    html("p", { class: "facts" }, html("span", {}, "The edges are those of ", code("model.json")),
      alone.length > 0 && html("span", {}, "Without an edge: ", ...nameList(alone.slice(0, maxNamedAlone)), alone.length > maxNamedAlone && ` and ${whole(alone.length - maxNamedAlone)} more`)),
  ];
}

/** @type {(subset: Subset, match: Match, filtered: boolean) => HTMLElement} */
function graphCard(subset, match, filtered) {
  const isMarkedGene = (/** @type {string} */ gene) => gene === subset.marked?.a || gene === subset.marked?.b;
  const marked = (/** @type {string} */ gene) => isMarkedGene(gene) || (filtered && match(gene));
  const linked = networkNeighbours(subset).filter((neighbours) => neighbours.length > 0).length;
  const forms = [
    ...(subset.genes.length > matrixPossible
      ? [{ name: "Genes", draw: () => [subset.marked && neighbourhoodCard(subset, subset.genes.indexOf(subset.marked.a)), ...geneTable(subset, match)] }]
      : [{ name: "Network", draw: () => modelGraph(subset, drawNetwork, marked) }, { name: "Matrix", draw: () => modelGraph(subset, drawMatrix, marked) }].slice(Number(linked > networkPossible))),
    ...(subset.networks ?? []).map((networks) => ({ name: groupNetworksName(networks.column), draw: () => groupNetworks(subset, networks, marked) })),
  ];
  const drawing = html("div", {});
  const buttons = forms.map(({ name }) => button(name, () => {
    for (const side of ["left", "right"]) viewSettings.delete(side);
    remember("graph", name);
    show();
  }));
  function show() {
    const chosen = [recalled("graph"), linked > networkPreferred && "Matrix"].map((name) => forms.findIndex((form) => form.name === name)).find((i) => i >= 0) ?? 0;
    buttons.forEach((each, i) => { each.ariaPressed = String(i === chosen); });
    drawing.replaceChildren(html("div", {}, ...forms[chosen].draw()));
  }
  show();
  return html("div", { class: "card" }, forms.length > 1 && linked > 0 && html("div", { class: "controls" }, ...buttons), drawing);
}
