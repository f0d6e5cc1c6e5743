// The contexts, ranked by their findings. Each bar leads to that context's findings.

const contextsPerStep = 5;

/** @type {Record<ContextKind, string>} */
const contextTitles = { gene: "Context genes", column: "Columns of the sample sheet", programme: "Programmes" };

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
function contextBar({ name, kind, twinR }, links, doubted, most, href, chosen) {
  const bar = svg("svg", { class: `bar of-${kind}`, height: 12, "aria-hidden": "true" },
    svg("rect", { width: `${(100 * (links - doubted)) / most}%`, height: 12, rx: 2 }));
  return html("a", { class: links > 0 ? "context" : "context quiet", href, "aria-current": chosen && "true" },
    html("span", {}, html("bdi", { class: "name" }, name), `: ${counted(links, "link")}`, doubted > 0 && ` (${whole(doubted)} with a caveat)`,
      twinR !== undefined && ` (r = ${fixed(2)(twinR)})`), bar);
}

/** @type {(kind: ContextKind, passing: Finding[] | undefined) => Content[]} */
function familyNote(kind, passing) {
  const ofColumns = kind === "column";
  const families = results.families.filter((family) => family.kind === kind);
  if (ofColumns && families.length === 0) return ["None was tested. To test subtypes, treatments or batches, give a sample sheet with ", code("--contexts"), "."];
  const found = families.reduce((sum, family) => sum + family.findings, 0);
  const [fewest, most] = extent(families.map((family) => family.pairs));
  if (!(most > 0)) return [kind === "gene" ? "No link has a context gene to test." : "There was no link to test."];
  if (passing) return [forFilter(counted(passing.filter(({ context }) => results.contexts[context].kind === kind).length, "finding"))];
  const pairs = `${fewest < most ? "up to " : ""}${counted(most, "gene pair")}`;
  return [`${counted(found, "finding")}; ${pairs} tested${ofColumns && families.length > 1 ? " for each column" : ""}`];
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
  /** @type {(kind: ContextKind) => HTMLElement} */
  const section = (kind) => {
    const shown = ranked.filter((i) => results.contexts[i].kind === kind && (kind === "column" || counts[i] > 0 || i === chosen));
    const groups = inGroups(shown, counts, doubted);
    /** @type {(i: number) => HTMLElement} */
    const bar = (i) => contextBar(results.contexts[i], counts[i], doubted[i], most, i === chosen ? `#${view}` : `#${view}/${i}`, i === chosen);
    /** @type {(members: number[]) => boolean} */
    const hasChosen = (members) => members.some((i) => i === chosen);
    const first = Math.max(contextsPerStep, groups.findIndex(({ leader, twins }) => hasChosen([leader, ...twins])) + 1);
    return html("section", { class: `${kind}s` },
      html("h3", {}, contextTitles[kind]), html("p", { class: "facts" }, ...familyNote(kind, passing)),
      growingList(`${kind}s`, groups, 4 * contextsPerStep, ({ leader, twins, links }) => html("div", {}, bar(leader), twins.length > 0
        && disclosure(`twins-${leader}`, { class: "twins", open: hasChosen(twins) && "" },
          `with ${counted(twins.length, "near twin")}: ${counted(links, "link")}`, () => twins.map(bar))), first),
      groups.some(({ twins }) => twins.length > 0) && html("p", { class: "facts" },
        `Near twins correlate with the gene above them by ${results.twinCorrelation} or more, in either direction. The data say little about which of them matters.`));
  };
  /** @type {ContextKind[]} */
  const kinds = ["gene", "column", ...results.families.map(({ kind }) => kind)];
  const leading = ranked.slice(0, 1).map((i) => results.contexts[i].kind);
  const sections = html("div", { class: "contexts" }, ...[...new Set([...leading, ...kinds])].map(section));
  return html("div", { class: "card" }, ranked.some((i) => counts[i] > 0) ? savable("contexts", forFilter("The links that vary with each context"), sections) : sections);
}
