// A subset's graph, as a network or as the paper's adjacency matrix.

/** Up to the first count of linked genes the network comes first, and beyond the second it is not offered. */
const [networkPreferred, networkPossible] = [45, 250];
const networkRoom = 1060;
const cellSize = 16;
const ruler = document.createElement("canvas").getContext("2d");

/** @type {(gene: string) => string} */
const geneLabel = (gene) => shortened(gene, 22);

/** @param {string} gene */
function labelWidth(gene) {
  if (!ruler) return 9 * geneLabel(gene).length;
  ruler.font = `12px ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(geneLabel(gene)).width;
}

/** @type {(edge: Edge) => Finding | undefined} */
const findingOf = (edge) => (edge.finding === undefined ? undefined : results.findings[edge.finding]);

/** @param {Edge} edge */
function hasSupport(edge) {
  const finding = findingOf(edge);
  return finding !== undefined && isSupported(finding);
}

/** @type {(r: number) => string} */
const signClass = (r) => (r < 0 ? "negative" : "positive");

/**
 * Gives an edge's shapes their tooltip and, if it has a stratum, a link to that.
 * @type {(subset: Subset, edge: Edge, shapes: Content[]) => SVGElement}
 */
function edgeGroup(subset, edge, shapes) {
  const finding = findingOf(edge);
  const tip = finding ? finding.sentence.join("") : `${subset.genes[edge.a]} and ${subset.genes[edge.b]}: r = ${fixed(2)(edge.r)}`;
  return svg(finding ? "a" : "g", { class: "edge", href: finding && findingHref(finding) }, svg("title", {}, tip), ...shapes);
}

/** @type {(ends: Attributes, r: number, stratified: boolean, supported: boolean) => Content[]} */
function linkShapes(ends, r, stratified, supported) {
  const width = 0.7 + 6 * Math.abs(r);
  return [
    supported && svg("line", { ...ends, class: "halo", "stroke-width": width + 8 }),
    svg("line", { ...ends, class: `link ${signClass(r)}${stratified ? " stratified" : ""}`, "stroke-width": width }),
  ];
}

/** @type {(x: number, y: number, r: number, shape: "circle" | "triangle" | "square", supported: boolean) => Content[]} */
function markShapes(x, y, r, shape, supported) {
  const outlines = { circle: "m-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0", triangle: "m0-6l6.5 11.5h-13z", square: "m-5-5h10v10h-10z" };
  return [
    supported && svg("circle", { class: "halo", cx: x, cy: y, r: 8, "stroke-width": 4 }),
    svg("path", { class: `mark ${shape} ${signClass(r)}`, d: `M${x} ${y}${outlines[shape]}`, "fill-opacity": Math.min(1, 0.3 + 1.2 * Math.abs(r)) }),
  ];
}

/** @type {(keys: [string, Content[]][]) => HTMLElement} */
const legend = (keys) =>
  html("p", { class: "legend" }, ...keys.map(([text, shapes]) => html("span", {}, svg("svg", { width: 36, height: 22 }, ...shapes), text)));

/** @type {(kind: string, width: number, height: number) => SVGElement} */
const graphCanvas = (kind, width, height) =>
  svg("svg", { class: kind, width, height, viewBox: `0 0 ${width} ${height}`, "aria-label": `The subset's graph as a ${kind}` });

/** @type {(subset: Subset, neighbours: number[][], marked: Match) => Node[]} */
function drawNetwork(subset, neighbours, marked) {
  const { places, width, height } = layOut(neighbours, subset.genes.map((gene) => labelWidth(gene) + 16), networkRoom);
  const root = graphCanvas("network", width, height);
  for (const edge of subset.edges) {
    const [p, q] = [places[edge.a], places[edge.b]];
    root.append(edgeGroup(subset, edge, linkShapes({ x1: p.x, y1: p.y, x2: q.x, y2: q.y }, edge.r, edge.finding !== undefined, hasSupport(edge))));
  }
  subset.genes.forEach((gene, node) => {
    if (neighbours[node].length === 0) return;
    const p = places[node];
    root.append(svg("g", { class: marked(gene) ? "node match" : "node" }, svg("title", {}, gene),
      svg("rect", { x: p.x - p.width / 2, y: p.y - labelHeight / 2, width: p.width, height: labelHeight, rx: labelHeight / 2 }),
      svg("text", { x: p.x, y: p.y }, geneLabel(gene))));
  });
  const ends = { x1: 5, y1: 11, x2: 31, y2: 11 };
  return [html("div", { class: "scroll graph" }, root), legend([
    ["r = 0.2", linkShapes(ends, 0.2, false, false)],
    ["r = 0.6", linkShapes(ends, 0.6, false, false)],
    ["negative", linkShapes(ends, -0.3, false, false)],
    ["stratified", linkShapes(ends, 0.3, true, false)],
    [`stratified, q ≤ ${results.threshold}`, linkShapes(ends, 0.3, true, true)],
  ])];
}

/**
 * The lower triangle, with the names along the diagonal, so that they stay near the marks however large it is.
 * @type {(subset: Subset, neighbours: number[][], marked: Match) => Node[]}
 */
function drawMatrix(subset, neighbours, marked) {
  const order = components(neighbours).flat();
  const centres = subset.genes.map(() => 0);
  order.forEach((node, i) => { centres[node] = (i + 1) * cellSize; });
  const side = (order.length + 1) * cellSize;
  const root = graphCanvas("matrix", side + 10 + extent(subset.genes.map(labelWidth))[1], side);
  for (const node of order) {
    const [at, gene] = [centres[node], subset.genes[node]];
    root.append(
      svg("path", { class: "rule", d: `M${cellSize / 2} ${at}H${at}V${side - cellSize / 2}` }),
      svg("circle", { class: "diagonal", cx: at, cy: at, r: 3 }),
      svg("text", { class: marked(gene) && "match", x: at + 8, y: at }, svg("title", {}, gene), geneLabel(gene)));
  }
  for (const edge of subset.edges) {
    const [x, y] = extent([centres[edge.a], centres[edge.b]]);
    const plainShape = edge.eligible ? "triangle" : "square";
    root.append(edgeGroup(subset, edge, markShapes(x, y, edge.r, findingOf(edge) ? "circle" : plainShape, hasSupport(edge))));
  }
  return [html("div", { class: "scroll graph" }, root), legend([
    ["stratified", markShapes(24, 11, 0.5, "circle", false)],
    [`stratified, q ≤ ${results.threshold}`, markShapes(24, 11, 0.5, "circle", true)],
    ["could carry a stratum", markShapes(24, 11, 0.5, "triangle", false)],
    ["cannot carry one", markShapes(24, 11, 0.5, "square", false)],
    ["negative", markShapes(24, 11, -0.5, "square", false)],
    ["weak", markShapes(24, 11, 0.05, "square", false)],
  ])];
}

/** @type {(subset: Subset, marked: Match) => HTMLElement} */
function graphCard(subset, marked) {
  const neighbours = neighbourLists(subset);
  const alone = subset.genes.filter((_, node) => neighbours[node].length === 0);
  const linked = subset.genes.length - alone.length;
  const drawing = html("div", {});
  const choices = [{ name: "Network", draw: drawNetwork }, { name: "Matrix", draw: drawMatrix }].map(({ name, draw }) => {
    const choice = button(name, () => {
      for (const other of choices) other.setAttribute("aria-pressed", String(other === choice));
      drawing.replaceChildren(...draw(subset, neighbours, marked));
    });
    return choice;
  });
  choices[0].disabled = linked > networkPossible;
  if (linked > 0) choices[linked > networkPreferred ? 1 : 0].click();
  return html("div", { class: "card" },
    linked > 0 && html("div", { class: "controls" }, ...choices),
    drawing,
    alone.length > 0 && html("p", { class: "facts" }, html("span", {}, "Without an edge: ", ...geneList(alone))));
}
