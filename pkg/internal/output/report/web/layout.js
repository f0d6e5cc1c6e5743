// Where the genes of a network go. A graph always gets the same layout.

const labelHeight = 22;
const edgeLength = 105;

/**
 * Breadth-first search from a node.
 * @type {(neighbours: number[][], start: number) => Map<number, number>} the distance of each node reached, nearest first
 */
function distancesFrom(neighbours, start) {
  const distances = new Map([[start, 0]]);
  for (const [node, distance] of distances) {
    for (const next of neighbours[node]) {
      if (!distances.has(next)) distances.set(next, distance + 1);
    }
  }
  return distances;
}

/** @type {(nodes: number, links: Pair[]) => number[][]} */
function neighbourLists(nodes, links) {
  const neighbours = Array.from({ length: nodes }, () => /** @type {number[]} */ ([]));
  for (const { a, b } of links) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  return neighbours;
}

/**
 * The connected components that have an edge, largest first. Each is in
 * depth-first order, which keeps linked genes close.
 * @param {number[][]} neighbours
 */
function components(neighbours) {
  const seen = new Set();
  const found = [];
  for (const start of neighbours.keys()) {
    const component = [];
    const stack = [start];
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      if (seen.has(node)) continue;
      seen.add(node);
      component.push(node);
      stack.push(...[...neighbours[node]].sort((a, b) => neighbours[b].length - neighbours[a].length));
    }
    if (component.length > 1) found.push(component);
  }
  return found.sort((a, b) => b.length - a.length);
}

/**
 * Makes distances on the page follow those in the graph, by stochastic gradient descent on the stress.
 * @param {{p: Place, q: Place, steps: number}[]} pairs
 * @param {() => number} random
 */
function relax(pairs, random) {
  const rounds = 30;
  const firstRate = extent(pairs.map((pair) => pair.steps))[1] ** 2;
  for (let round = 0; round < rounds; round++) {
    const rate = firstRate * (0.05 / firstRate) ** (round / (rounds - 1));
    for (let i = pairs.length - 1; i >= 0; i--) {
      const j = Math.floor(random() * (i + 1));
      [pairs[i], pairs[j]] = [pairs[j], pairs[i]];
      const { p, q, steps } = pairs[i];
      const [dx, dy] = [p.x - q.x, p.y - q.y];
      const distance = Math.sqrt(dx * dx + dy * dy) || 1;
      const pull = (Math.min(1, rate / steps ** 2) * (distance - steps * edgeLength)) / (2 * distance);
      p.x -= pull * dx;
      p.y -= pull * dy;
      q.x += pull * dx;
      q.y += pull * dy;
    }
  }
}

/**
 * Turns the longest axis level and flattens the drawing, as pages and labels are wide.
 * @param {Place[]} places
 */
function level(places) {
  /** @type {(value: (p: Place) => number) => number} */
  const mean = (value) => places.reduce((sum, p) => sum + value(p), 0) / places.length;
  const [mx, my] = [mean((p) => p.x), mean((p) => p.y)];
  const angle = Math.atan2(2 * mean((p) => (p.x - mx) * (p.y - my)), mean((p) => (p.x - mx) ** 2 - (p.y - my) ** 2)) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  for (const p of places) [p.x, p.y] = [1.15 * (p.x * cos + p.y * sin), 0.85 * (p.y * cos - p.x * sin)];
}

/**
 * Pushes labels apart until none touch. A crowd that stays jammed is spread as a whole.
 * @param {Place[]} places
 * @param {{p: Place, q: Place}[]} pairs
 */
function separate(places, pairs) {
  for (let round = 1, touching = true; touching && round < 1000; round++) {
    touching = false;
    for (const { p, q } of pairs) {
      const across = (p.width + q.width) / 2 + 26 - Math.abs(p.x - q.x);
      const down = labelHeight + 20 - Math.abs(p.y - q.y);
      if (across <= 0 || down <= 0) continue;
      touching = true;
      const axis = across < down ? "x" : "y";
      const push = (Math.min(across, down) / 2 + 1) * (p[axis] < q[axis] ? -1 : 1);
      p[axis] += push;
      q[axis] -= push;
    }
    if (round % 20 === 0) for (const p of places) [p.x, p.y] = [1.05 * p.x, 1.05 * p.y];
  }
}

/**
 * Counts the edges that pass behind a label, where they seem to end.
 * @type {(places: Place[], links: {p: Place, q: Place}[]) => number}
 */
function hiddenEdges(places, links) {
  let count = 0;
  for (const { p, q } of links) {
    const [dx, dy] = [q.x - p.x, q.y - p.y];
    for (const label of places) {
      const [x, y] = [label.x - (p.x + q.x) / 2, label.y - (p.y + q.y) / 2];
      const [w, h] = [label.width / 2 + 3, labelHeight / 2 + 3];
      const meets = Math.abs(x) < w + Math.abs(dx) / 2 && Math.abs(y) < h + Math.abs(dy) / 2
        && Math.abs(x * dy - y * dx) < w * Math.abs(dy) + h * Math.abs(dx);
      if (meets && label !== p && label !== q) count++;
    }
  }
  return count;
}

/**
 * Lays out one component from several starts, and keeps the clearest.
 * @param {number[]} nodes
 * @param {number[][]} neighbours
 * @param {Place[]} all
 * @param {number} width the room there is, which it tries to keep to
 */
function placeComponent(nodes, neighbours, all, width) {
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const places = nodes.map((node) => all[node]);
  const pairs = nodes.flatMap((node) =>
    [...distancesFrom(neighbours, node)].filter(([other]) => other > node).map(([other, steps]) => ({ p: all[node], q: all[other], steps })));
  const links = pairs.filter((pair) => pair.steps === 1);
  // A dense graph has short paths, and would be drawn small just where it needs room.
  const stretch = Math.min(1.7, Math.max(1, Math.sqrt(links.length / nodes.length)));
  let best = { hidden: Infinity, places };
  for (let starts = Math.min(60, Math.ceil(20000 / pairs.length)); starts > 0 && best.hidden > 0; starts--) {
    for (const p of places) [p.x, p.y] = [random() * edgeLength, random() * edgeLength];
    relax(pairs, random);
    level(places);
    const [left, right] = extent(places.map((p) => p.x));
    const squeeze = Math.max(0.5, Math.min(stretch, (width - 140) / (right - left)));
    for (const p of places) [p.x, p.y] = [p.x * squeeze, p.y * Math.max(1, squeeze)];
    separate(places, pairs);
    const hidden = hiddenEdges(places, links);
    if (hidden < best.hidden) best = { hidden, places: places.map((p) => ({ ...p })) };
  }
  places.forEach((p, i) => Object.assign(p, best.places[i]));
  return places;
}

/**
 * Places each gene that has an edge, with the components in rows.
 * @param {number[][]} neighbours
 * @param {number[]} widths of the labels
 * @param {number} room the width to fill
 */
function layOut(neighbours, widths, room) {
  const gap = 28;
  const places = widths.map((width) => ({ x: 0, y: 0, width }));
  let [x, y, width, height] = [0, 0, 0, 0];
  for (const nodes of components(neighbours)) {
    const part = placeComponent(nodes, neighbours, places, room);
    const [left, right] = extent(part.flatMap((p) => [p.x - (p.width + gap) / 2, p.x + (p.width + gap) / 2]));
    const [top, bottom] = extent(part.flatMap((p) => [p.y - (labelHeight + gap) / 2, p.y + (labelHeight + gap) / 2]));
    if (x > 0 && x + right - left > room) [x, y] = [0, height];
    for (const p of part) [p.x, p.y] = [p.x + x - left, p.y + y - top];
    x += right - left;
    [width, height] = [Math.max(width, x), Math.max(height, y + bottom - top)];
  }
  return { places, width, height };
}
