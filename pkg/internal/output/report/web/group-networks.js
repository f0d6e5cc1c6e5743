// A subset's plain graph in two groups of a column, side by side.

/** Of a graph with more linked genes than this, the pictures show a part. */
const mostGenesSideBySide = 32;

/** @typedef {Pair & {r: (number | undefined)[]}} GroupEdge an edge with its r in the two groups, and the rank of its finding by their column */

/** @type {(column: string) => string} */
const groupNetworksName = (column) => `By ${column}`;

/**
 * Leads from a finding by a column to its subset's networks in its two groups.
 * @type {(finding: Finding) => Content}
 */
function groupNetworksFact({ rank, subset, context, weak, strong, indirect }) {
  const { name, kind } = results.contexts[context];
  const settings = new URLSearchParams({ graph: groupNetworksName(name), ...(weak.level && strong.level && { left: strong.level, right: weak.level }) });
  return kind === "column" && !indirect && results.subsets[subset].networks?.some(({ column }) => column === name)
    && html("span", {}, html("a", { href: `#subset/${subset}/${rank}?${settings}` }, "the network in both groups"));
}

/** @type {(subset: Subset, column: string, groups: Networks["groups"]) => GroupEdge[]} */
function groupEdges({ genes, plainEdges = [] }, column, groups) {
  const bytes = groups.map(({ r }) => atob(r));
  const isByColumn = (/** @type {Finding} */ { context }) => results.contexts[context].kind === "column" && results.contexts[context].name === column;
  return plainEdges.map(([a, b], i) => ({
    a, b, r: bytes.map((group) => (group.charCodeAt(i) > 0 ? (group.charCodeAt(i) - 128) / 100 : undefined)),
    finding: findingsByPair.get(pairKey(genes[a], genes[b]))?.find(isByColumn)?.rank,
  }));
}

/** @type {(edge: GroupEdge) => number | undefined} */
const differenceOf = ({ r: [left, right] }) => (left === undefined || right === undefined ? undefined : Math.round(100 * (left - right)) / 100);

/**
 * Orders edges by their claim to be drawn: those of the marked genes, then the findings, then those that differ most.
 * @type {(subset: Subset, edges: GroupEdge[], marked: Match) => GroupEdge[]}
 */
function leadingEdges(subset, edges, marked) {
  const isChosen = subset.genes.map(marked);
  const claim = (/** @type {GroupEdge} */ edge) => 16 * Number(isMarked(subset, edge)) + 8 * Number(isChosen[edge.a] || isChosen[edge.b])
    + 4 * Number(edge.finding !== undefined) + Math.abs(differenceOf(edge) ?? 0);
  return edges.map((edge) => ({ edge, key: claim(edge) })).sort((x, y) => y.key - x.key).map(({ edge }) => edge);
}

/** @type {(ends: Attributes, r: number | undefined, isFinding: boolean) => Content[]} */
const groupLinkShapes = (ends, r, isFinding) => (r === undefined ? [svg("line", { ...ends, class: "unmeasured" })] : linkShapes(ends, r, isFinding ? "finding" : "plain"));

/**
 * Both pictures have one layout.
 * @type {(subset: Subset, edges: GroupEdge[], titles: string[], marked: Match) => HTMLElement}
 */
function sideBySide(subset, edges, titles, marked) {
  const nodes = [...new Set(edges.flatMap(({ a, b }) => [a, b]))].sort((u, v) => u - v);
  const neighbours = neighbourLists(nodes.length, edges.map(({ a, b }) => ({ a: nodes.indexOf(a), b: nodes.indexOf(b) })));
  const { places, width, height } = layOut(neighbours, nodes.map((node) => labelWidth(subset.genes[node]) + 16), networkRoom / 2);
  const placeOf = (/** @type {number} */ node) => places[nodes.indexOf(node)];
  const figures = titles.map((title, side) => {
    const root = graphCanvas("network", width, height);
    for (const edge of [...edges].reverse()) {
      const [p, q, r] = [placeOf(edge.a), placeOf(edge.b), edge.r[side]];
      if (isMarked(subset, edge)) root.prepend(markOutline(arc(p, q, 0)));
      root.append(svg(edge.finding ? "a" : "g", { class: "edge", href: findingHref(edge.finding) },
        svg("title", {}, `${subset.genes[edge.a]} and ${subset.genes[edge.b]}: ${r === undefined ? "not measured" : `r = ${fixed(2)(r)}`}`),
        ...groupLinkShapes({ x1: p.x, y1: p.y, x2: q.x, y2: q.y }, r, edge.finding !== undefined)));
    }
    root.append(...nodes.map((node) => nodeShape(subset.genes[node], placeOf(node), marked(subset.genes[node]), geneHref(subset, node))));
    return html("figure", { class: "graph" }, html("figcaption", {}, html("b", {}, html("bdi", {}, title))), root);
  });
  const ends = { x1: 6, y1: 11, x2: 30, y2: 11 };
  return html("div", {}, html("div", { class: "side-by-side" }, ...figures), legend([
    edges.some((edge) => isMarked(subset, edge)) && markKey(subset),
    ["finding by this column", groupLinkShapes(ends, 0.3, true)],
    ["r = 0.2", groupLinkShapes(ends, 0.2, false)],
    ["r = 0.6", groupLinkShapes(ends, 0.6, false)],
    ["negative", groupLinkShapes(ends, -0.3, false)],
    edges.some(({ r }) => r.includes(undefined)) && ["too few samples", groupLinkShapes(ends, undefined, false)],
  ]));
}

/** @type {(subset: Subset, column: string, groups: Networks["groups"], marked: Match) => Content[]} */
function twoGroups(subset, column, groups, marked) {
  const edges = leadingEdges(subset, groupEdges(subset, column, groups), marked);
  const nodes = new Set();
  for (const { a, b } of edges) {
    if (nodes.size + Number(!nodes.has(a)) + Number(!nodes.has(b)) > mostGenesSideBySide) break;
    nodes.add(a).add(b);
  }
  const drawn = edges.filter(({ a, b }) => nodes.has(a) && nodes.has(b));
  const titles = groups.map(({ level, samples }) => `${column} is ${level} (${counted(samples, "sample")})`);
  const rows = filterText() === "" ? edges : edges.filter(({ a, b }) => marked(subset.genes[a]) || marked(subset.genes[b]));
  return [
    savable(`network ${subset.name} by ${column}`, `The network of ${subset.name}, by ${column}`, sideBySide(subset, drawn, titles, marked)),
    html("p", { class: "facts" }, "Both pictures have the edges of ", code("plain.json"), ", with their partial correlations in that group. A difference that is no finding may be chance.",
      drawn.length < edges.length && ` They show ${whole(drawn.length)} of the ${whole(edges.length)} edges, around the findings and the largest differences, so they overstate how much the groups differ. Filter by a gene to see its edges.`),
    disclosure("edges-by-group", { class: "more" }, "Table of the edges in both groups", () => [table("edges-by-group", rows, [
      { title: "Gene A", isGene: true, value: ({ a }) => subset.genes[a] },
      { title: "Gene B", isGene: true, value: ({ b }) => subset.genes[b] },
      ...groups.map(({ level }, side) => ({ title: `r where ${column} is ${level}`, value: (/** @type {GroupEdge} */ { r }) => r[side], format: fixed(2) })),
      { title: "Difference", value: differenceOf, format: fixed(2) },
      { title: "Finding", value: ({ finding }) => finding, format: rankText, href: ({ finding }) => findingHref(finding) },
    ], undefined, 15)]),
  ];
}

/**
 * The two largest groups come first, and the reader can choose others.
 * @type {(subset: Subset, networks: Networks, marked: Match) => Content[]}
 */
function groupNetworks(subset, { column, groups }, marked) {
  const largest = [...groups].sort((x, y) => y.samples - x.samples).slice(0, 2).map((group) => groups.indexOf(group)).sort((i, j) => i - j);
  const drawing = html("div", {});
  const menus = ["left", "right"].map((side, i) => {
    const menu = html("select", { "aria-label": `The group on the ${side}` }, ...groups.map(({ level }) => html("option", {}, level)));
    menu.selectedIndex = [groups.findIndex(({ level }) => level === recalled(side)), largest[i]].find((place) => place >= 0) ?? 0;
    menu.addEventListener("change", () => {
      remember(side, groups[menu.selectedIndex].level);
      show();
    });
    return menu;
  });
  function show() {
    drawing.replaceChildren(html("div", {}, ...twoGroups(subset, column, menus.map((menu) => groups[menu.selectedIndex]), marked)));
  }
  show();
  return [groups.length > 2 && html("div", { class: "controls" }, "Compare", menus[0], "with", menus[1]), drawing];
}
