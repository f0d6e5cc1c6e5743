// A subset's graph, as a network or as the paper's adjacency matrix.

/** Up to the first count of linked genes the network comes first, and beyond the second it is not offered. */
const [networkPreferred, networkPossible] = [45, 250];
/** Beyond so many genes, a table of them takes the place of the matrix. */
const matrixPossible = 1000;
/** An extra link is a finding whose pair is no edge of the model. More than these would tangle a network. limits.go has it too. */
const maxNetworkLinks = 15;
const networkRoom = 1060;
const cellSize = 16;

/** @type {(gene: string) => string} */
const geneLabel = (gene) => shortened(gene, 22);

/** @type {(gene: string) => number} */
const labelWidth = (gene) => textWidth(geneLabel(gene));

/** @type {(edge: Edge) => boolean} */
const hasSupport = (edge) => stratumOf(edge)?.supported ?? false;

/** @type {(edge: Edge) => Standing} */
function standingOf(edge) {
  if (edge.finding !== undefined) return "finding";
  if (edge.stratum === undefined) return "plain";
  return hasSupport(edge) ? "supported" : "unsupported";
}

/**
 * The edges in the order of drawing, so that those that matter lie on top.
 * @type {(subset: Subset) => Edge[]}
 */
const layeredEdges = ({ edges }) =>
  ["unsupported", "plain", "supported", "finding"].flatMap((standing) => edges.filter((edge) => standingOf(edge) === standing));

/** @type {(r: number) => string} */
const signClass = (r) => (r < 0 ? "negative" : "positive");

/**
 * Returns a copy of a subset that marks the link of a finding, and is sure to draw it. Any other rank leaves the subset as it is.
 * @type {(subset: Subset, rank: number) => Subset}
 */
function withMark(subset, rank) {
  const marked = listedFinding(rank);
  const [a, b] = [marked?.a, marked?.b].map((gene) => subset.genes.findIndex((other) => other === gene));
  if (a < 0 || b < 0) return subset;
  const copy = { ...subset, marked };
  if (!subset.edges.some((edge) => isMarked(copy, edge))) copy.extraLinks = [{ a, b, finding: rank }, ...subset.extraLinks.filter((pair) => !isMarked(copy, pair))];
  return copy;
}

/** @type {(subset: Subset, pair: Pair) => boolean} */
const isMarked = ({ genes, marked }, { a, b }) => marked !== undefined && pairKey(marked.a, marked.b) === pairKey(genes[a], genes[b]);

/** @type {(subset: Subset, d?: string) => [string, Content[]] | false} */
const markKey = ({ marked }, d = "M12 11H24") => marked !== undefined
  && [`finding ${rankText(marked.rank)}`, [svg("path", { class: "outline", d }), svg("path", { class: "halo is-finding", d, "stroke-width": 12 })]];

/** @type {(d: string) => SVGElement} */
const markOutline = (d) => svg("path", { class: "outline marked-link", d });

/**
 * Gives shapes the tooltip of their pair's findings, and a link to them. The marked link leads back to its own finding.
 * @type {(subset: Subset, pair: Pair, shapes: Content[]) => SVGElement}
 */
function findingGroup(subset, pair, shapes) {
  const marked = isMarked(subset, pair) ? subset.marked : undefined;
  const tip = (marked ? [marked] : findingsOnPair(pair.finding)).map(({ claim }) => claim.join("")).join("\n")
    || `The link between ${subset.genes[pair.a]} and ${subset.genes[pair.b]} is a finding in findings.tsv`;
  return svg("a", { class: "edge", href: marked ? findingHref(marked.rank) : pairHref(pair.finding) }, svg("title", {}, tip), ...shapes);
}

/**
 * Gives an edge's shapes their tooltip and a link to its finding, or else to its stratum.
 * @type {(subset: Subset, edge: Edge, shapes: Content[]) => SVGElement}
 */
function edgeGroup(subset, edge, shapes) {
  if (edge.finding !== undefined) return findingGroup(subset, edge, shapes);
  const stratum = stratumOf(edge);
  const tip = stratum ? stratum.sentence.join("") : `${subset.genes[edge.a]} and ${subset.genes[edge.b]}: r = ${fixed(2)(edge.r)}`;
  return svg(stratum ? "a" : "g", { class: "edge", href: stratum && stratumHref(stratum) }, svg("title", {}, tip), ...shapes);
}

/** @type {(standing: Standing) => boolean} */
const standsOut = (standing) => standing === "finding" || standing === "supported";

/** @type {(ends: Attributes, r: number, standing: Standing, dashed?: boolean) => Content[]} */
function linkShapes(ends, r, standing, dashed = standing === "supported" || standing === "unsupported") {
  const width = 0.7 + 6 * Math.abs(r);
  return [
    standsOut(standing) && svg("line", { ...ends, class: `halo is-${standing}`, "stroke-width": width + 8 }),
    svg("line", { ...ends, class: `link ${signClass(r)} is-${standing}${dashed ? " dashed" : ""}`, "stroke-width": width }),
  ];
}

/**
 * An extra link is an arc, so that it hides no edge.
 * @type {(p: {x: number, y: number}, q: {x: number, y: number}, bend?: number) => string}
 */
const arc = (p, q, bend = 0.15) => `M${p.x} ${p.y}Q${(p.x + q.x) / 2 + bend * (q.y - p.y)} ${(p.y + q.y) / 2 - bend * (q.x - p.x)} ${q.x} ${q.y}`;

/** @type {(d: string) => Content[]} */
const extraLinkShapes = (d) => [svg("path", { class: "target", d }), svg("path", { class: "extra", d })];

/** @type {(gene: string, p: Place, isChosen: boolean, href: string) => SVGElement} */
const nodeShape = (gene, p, isChosen, href) => svg("a", { class: isChosen ? "node match" : "node", href }, svg("title", {}, gene),
  svg("rect", { x: p.x - p.width / 2, y: p.y - labelHeight / 2, width: p.width, height: labelHeight, rx: labelHeight / 2 }),
  svg("text", { x: p.x, y: p.y }, geneLabel(gene)));

/** @type {(x: number, y: number, r: number, shape: "circle" | "triangle" | "square", standing: Standing) => Content[]} */
function markShapes(x, y, r, shape, standing) {
  return [
    standsOut(standing) && svg("circle", { class: `halo is-${standing}`, cx: x, cy: y, r: 8, "stroke-width": 4 }),
    svg("path", { class: `mark ${shape} ${signClass(r)} is-${standing}`, d: `M${x} ${y}${markOutlines[shape]}`, "fill-opacity": Math.min(1, 0.3 + 1.2 * Math.abs(r)) }),
  ];
}

/** @type {(x: number, y: number) => Content[]} */
const extraMarkShapes = (x, y) => [svg("path", { class: "extra-mark", d: `M${x} ${y}m0-6l6 6l-6 6l-6-6z` })];

/**
 * Says how many extra links a picture lacks.
 * @type {(subset: Subset, drawn: number) => Content}
 */
const extraLinkNote = ({ extraLinks, extraLinkCount }, drawn) => drawn < extraLinkCount && html("p", { class: "facts undrawn" },
  `Of ${whole(extraLinkCount)} pairs with a finding but no edge, ${whole(drawn)} are drawn. `,
  drawn < extraLinks.length && `They are the best, and the matrix shows ${extraLinks.length < extraLinkCount ? whole(extraLinks.length) : "all"}.`);

/** @type {(kind: string, width: number, height: number) => SVGElement} */
const graphCanvas = (kind, width, height) =>
  svg("svg", { class: kind, width, height, viewBox: `0 0 ${width} ${height}`, "aria-label": `The subset's graph as a ${kind}` });

/** @type {(subset: Subset) => number[][]} */
const networkNeighbours = ({ genes, edges, extraLinks }) => neighbourLists(genes.length, [...edges, ...extraLinks.slice(0, maxNetworkLinks)]);

/** @type {(subset: Subset, marked: Match, hrefOf?: (node: number) => string) => Content[]} */
function drawNetwork(subset, marked, hrefOf = (/** @type {number} */ node) => geneHref(subset, node)) {
  const neighbours = networkNeighbours(subset);
  const extraLinks = subset.extraLinks.slice(0, maxNetworkLinks);
  const { places, width, height } = layOut(neighbours, subset.genes.map((gene) => labelWidth(gene) + 16), networkRoom);
  const root = graphCanvas("network", width, height);
  for (const pair of [...subset.edges, ...extraLinks].filter((each) => isMarked(subset, each))) {
    root.append(markOutline(arc(places[pair.a], places[pair.b], extraLinks.includes(pair) ? undefined : 0)));
  }
  for (const edge of layeredEdges(subset)) {
    const [p, q] = [places[edge.a], places[edge.b]];
    const standing = standingOf(edge);
    root.append(edgeGroup(subset, edge, linkShapes({ x1: p.x, y1: p.y, x2: q.x, y2: q.y }, edge.r, standing, standing === "unsupported" || hasSupport(edge))));
  }
  for (const pair of extraLinks) root.append(findingGroup(subset, pair, extraLinkShapes(arc(places[pair.a], places[pair.b]))));
  subset.genes.forEach((gene, node) => {
    if (neighbours[node].length > 0) root.append(nodeShape(gene, places[node], marked(gene), hrefOf(node)));
  });
  const ends = { x1: 6, y1: 11, x2: 30, y2: 11 };
  const hasStrata = subset.edges.some(stratumOf);
  return [html("div", { class: "scroll graph" }, root), legend([
    markKey(subset),
    linksWereTested && ["finding", linkShapes(ends, 0.3, "finding")],
    extraLinks.length > 0 && ["finding without an edge", extraLinkShapes(arc({ x: 3, y: 13 }, { x: 33, y: 13 }))],
    subset.edges.some((edge) => edge.finding !== undefined && hasSupport(edge)) && ["finding with a supported stratum", linkShapes(ends, 0.3, "finding", true)],
    hasStrata && ["supported stratum", linkShapes(ends, 0.3, "supported")],
    hasStrata && ["stratum without support", linkShapes(ends, 0.3, "unsupported")],
    ["r = 0.2", linkShapes(ends, 0.2, "plain")],
    ["r = 0.6", linkShapes(ends, 0.6, "plain")],
    ["negative", linkShapes(ends, -0.3, "plain")],
  ]), extraLinkNote(subset, extraLinks.length)];
}

/**
 * The lower triangle, with the names along the diagonal, so that they stay near the marks however large it is.
 * @type {(subset: Subset, marked: Match) => Content[]}
 */
function drawMatrix(subset, marked) {
  const { genes, edges, extraLinks } = subset;
  const order = [...new Set([...components(neighbourLists(genes.length, edges)).flat(), ...extraLinks.flatMap(({ a, b }) => [a, b])])];
  const centres = genes.map(() => 0);
  order.forEach((node, i) => { centres[node] = (i + 1) * cellSize; });
  const side = (order.length + 1) * cellSize;
  const root = graphCanvas("matrix", side + 10 + extent(genes.map(labelWidth))[1], side);
  for (const node of order) {
    const [at, gene] = [centres[node], genes[node]];
    root.append(
      svg("path", { class: "rule", d: `M${cellSize / 2} ${at}H${at}V${side - cellSize / 2}` }),
      svg("circle", { class: "diagonal", cx: at, cy: at, r: 3 }),
      svg("a", { href: geneHref(subset, node) }, svg("text", { class: marked(gene) && "match", x: at + 8, y: at }, svg("title", {}, gene), geneLabel(gene))));
  }
  /** @type {(pair: Pair) => [number, number]} */
  const cellOf = ({ a, b }) => extent([centres[a], centres[b]]);
  for (const pair of [...edges, ...extraLinks].filter((each) => isMarked(subset, each))) root.append(markOutline(`M${cellOf(pair).join(" ")}h0`));
  for (const pair of extraLinks) root.append(findingGroup(subset, pair, extraMarkShapes(...cellOf(pair))));
  for (const edge of layeredEdges(subset)) {
    const plainShape = edge.eligible ? "triangle" : "square";
    root.append(edgeGroup(subset, edge, markShapes(...cellOf(edge), edge.r, stratumOf(edge) ? "circle" : plainShape, standingOf(edge))));
  }
  const hasStrata = edges.some(stratumOf);
  return [html("div", { class: "scroll graph" }, root), legend([
    markKey(subset, "M24 11h0"),
    linksWereTested && ["finding", markShapes(24, 11, 0.5, "square", "finding")],
    extraLinks.length > 0 && ["finding without an edge", extraMarkShapes(24, 11)],
    hasStrata && ["supported stratum", markShapes(24, 11, 0.5, "circle", "supported")],
    hasStrata && ["stratum without support", markShapes(24, 11, 0.5, "circle", "unsupported")],
    ["could carry a stratum", markShapes(24, 11, 0.5, "triangle", "plain")],
    ["cannot carry one", markShapes(24, 11, 0.5, "square", "plain")],
    ["negative", markShapes(24, 11, -0.5, "square", "plain")],
    ["r near 0", markShapes(24, 11, 0.05, "square", "plain")],
  ]), extraLinkNote(subset, extraLinks.length)];
}
