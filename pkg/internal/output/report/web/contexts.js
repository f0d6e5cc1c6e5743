// The contexts, ranked by their findings. Each bar leads to that context's findings.

const contextsPerStep = 5;

/**
 * The links of each context, and those of them that have a caveat. With a gene filter, among the listed findings that pass it.
 * @type {(passing: Finding[] | undefined) => [number[], number[]]}
 */
function linkCounts(passing) {
  const counts = results.contexts.map((context) => (passing ? 0 : context.links));
  const doubted = results.contexts.map((context) => (passing ? 0 : context.withCaveat ?? 0));
  for (const finding of passing ?? []) {
    counts[finding.context]++;
    if (finding.caveats) doubted[finding.context]++;
  }
  return [counts, doubted];
}

/** @type {(context: Context, links: number, doubted: number, most: number, href: string, chosen: boolean) => HTMLElement} */
function contextBar({ name, isColumn, twinR }, links, doubted, most, href, chosen) {
  const bar = svg("svg", { class: isColumn ? "bar of-column" : "bar of-gene", height: 12, "aria-hidden": "true" },
    svg("rect", { width: `${(100 * (links - doubted)) / most}%`, height: 12, rx: 2 }));
  return html("a", { class: links > 0 ? "context" : "context quiet", href, "aria-current": chosen && "true" },
    html("span", {}, html("bdi", { class: "name" }, name), `: ${counted(links, "link")}`, doubted > 0 && ` (${whole(doubted)} with a caveat)`,
      twinR !== undefined && ` (r = ${fixed(2)(twinR)})`), bar);
}

/** @type {(ofColumns: boolean) => Content[]} */
function familyNote(ofColumns) {
  const families = results.families.filter((family) => (family.column !== undefined) === ofColumns);
  if (ofColumns && families.length === 0) return ["None was tested. To test subtypes, treatments or batches, give a sample sheet with ", code("--contexts"), "."];
  const found = families.reduce((sum, family) => sum + family.findings, 0);
  const [fewest, most] = extent(families.map((family) => family.pairs));
  if (!(most > 0)) return [ofColumns ? "There was no link to test." : "No link has a context gene to test."];
  const pairs = `${fewest < most ? "up to " : ""}${counted(most, "gene pair")}`;
  return [`${counted(found, "finding")}; ${pairs} tested${families.length > 1 ? " for each column" : ""}`];
}

/**
 * Puts each context gene after the one that leads its near twins. The groups with most links without a caveat come first.
 * @type {(contexts: number[], counts: number[], doubted: number[]) => {leader: number, twins: number[], links: number}[]}
 */
function inGroups(contexts, counts, doubted) {
  /** @type {Map<number, {leader: number, twins: number[], links: number, clean: number}>} */
  const groups = new Map();
  for (const i of contexts) {
    const leader = results.contexts[i].twinOf ?? i;
    const group = groups.get(leader) ?? { leader, twins: [], links: 0, clean: 0 };
    if (i !== leader) group.twins.push(i);
    group.links += counts[i];
    group.clean += counts[i] - doubted[i];
    groups.set(leader, group);
  }
  return [...groups.values()].sort((x, y) => y.clean - x.clean || y.links - x.links);
}

/**
 * @param {Finding[] | undefined} passing the findings that pass the gene filter, if there is one
 * @param {string} view the view that the bars lead to
 * @param {number | undefined} chosen a click on this context shows all findings again
 */
function contextsCard(passing, view, chosen) {
  const [counts, doubted] = linkCounts(passing);
  const clean = counts.map((links, i) => links - doubted[i]);
  const most = Math.max(1, extent(clean)[1]);
  const ranked = [...counts.keys()].sort((i, j) => clean[j] - clean[i] || counts[j] - counts[i]);
  /** @type {(title: string, ofColumns: boolean) => HTMLElement} */
  const section = (title, ofColumns) => {
    const shown = ranked.filter((i) => Boolean(results.contexts[i].isColumn) === ofColumns && (ofColumns || counts[i] > 0 || i === chosen));
    const groups = inGroups(shown, counts, doubted);
    /** @type {(i: number) => HTMLElement} */
    const bar = (i) => contextBar(results.contexts[i], counts[i], doubted[i], most, i === chosen ? `#${view}` : `#${view}/${i}`, i === chosen);
    /** @type {(members: number[]) => boolean} */
    const hasChosen = (members) => members.some((i) => i === chosen);
    const first = Math.max(contextsPerStep, groups.findIndex(({ leader, twins }) => hasChosen([leader, ...twins])) + 1);
    return html("section", { class: ofColumns ? "columns" : "genes" },
      html("h3", {}, title), html("p", { class: "facts" }, ...familyNote(ofColumns)),
      growingList(groups, 4 * contextsPerStep, ({ leader, twins, links }) => html("div", {}, bar(leader), twins.length > 0
        && disclosure({ class: "twins", open: hasChosen(twins) && "" },
          `with ${counted(twins.length, "near twin")}: ${counted(links, "link")}`, () => twins.map(bar))), first),
      groups.some(({ twins }) => twins.length > 0) && html("p", { class: "facts" },
        `Near twins correlate with the gene above them by ${results.twinCorrelation} or more, in either direction. The data say little about which of them matters.`));
  };
  const sections = [section("Columns of the sample sheet", true), section("Context genes", false)];
  const columnsLead = ranked.length > 0 && results.contexts[ranked[0]].isColumn;
  return html("div", { class: "card contexts" }, ...(columnsLead ? sections : sections.reverse()));
}
