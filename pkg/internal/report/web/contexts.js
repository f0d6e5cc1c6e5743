// The contexts, ranked by their findings. Each bar leads to that context's findings.

const contextsPerStep = 5;

/**
 * The links of each context. With a gene filter, those among the listed findings that pass it.
 * @type {(passing: Finding[] | undefined) => number[]}
 */
function linkCounts(passing) {
  const counts = results.contexts.map((context) => (passing ? 0 : context.links));
  for (const finding of passing ?? []) counts[finding.context]++;
  return counts;
}

/** @type {(context: Context, links: number, most: number, href: string, chosen: boolean) => HTMLElement} */
function contextBar({ name, isColumn }, links, most, href, chosen) {
  const bar = svg("svg", { class: isColumn ? "bar of-column" : "bar of-gene", height: 12, "aria-hidden": "true" },
    svg("rect", { width: `${(100 * links) / most}%`, height: 12, rx: 2 }));
  return html("a", { class: links > 0 ? "context" : "context quiet", href, "aria-current": chosen && "true" },
    html("span", {}, html("bdi", { class: "name" }, name), `: ${counted(links, "link")}`), bar);
}

/** @type {(ofColumns: boolean) => Content[]} */
function familyNote(ofColumns) {
  const families = results.families.filter((family) => (family.column !== undefined) === ofColumns);
  if (ofColumns && families.length === 0) return ["None was tested. To test subtypes, treatments or batches, give a sample sheet with ", code("--contexts"), "."];
  const found = families.reduce((sum, family) => sum + family.findings, 0);
  const [fewest, most] = extent(families.map((family) => family.pairs));
  if (!(most > 0)) return [ofColumns ? "There was no link to test." : "No link has a common neighbour to test."];
  const pairs = `${fewest < most ? "up to " : ""}${counted(most, "gene pair")}`;
  return [`${counted(found, "finding")}; ${pairs} tested${families.length > 1 ? " for each column" : ""}`];
}

/**
 * @param {Finding[] | undefined} passing the findings that pass the gene filter, if there is one
 * @param {string} view the view that the bars lead to
 * @param {number | undefined} chosen a click on this context shows all findings again
 */
function contextsCard(passing, view, chosen) {
  const counts = linkCounts(passing);
  const most = Math.max(1, extent(counts)[1]);
  const ranked = [...counts.keys()].sort((i, j) => counts[j] - counts[i]);
  /** @type {(title: string, ofColumns: boolean) => HTMLElement} */
  const section = (title, ofColumns) => {
    const shown = ranked.filter((i) => Boolean(results.contexts[i].isColumn) === ofColumns && (ofColumns || counts[i] > 0 || i === chosen));
    const first = Math.max(contextsPerStep, chosen === undefined ? 0 : shown.indexOf(chosen) + 1);
    return html("section", { class: ofColumns ? "columns" : "genes" },
      html("h3", {}, title), html("p", { class: "facts" }, ...familyNote(ofColumns)),
      growingList(shown, 4 * contextsPerStep, (i) =>
        contextBar(results.contexts[i], counts[i], most, i === chosen ? `#${view}` : `#${view}/${i}`, i === chosen), first));
  };
  const sections = [section("Columns of the sample sheet", true), section("Context genes", false)];
  const columnsLead = ranked.length > 0 && results.contexts[ranked[0]].isColumn;
  return html("div", { class: "card contexts" }, ...(columnsLead ? sections : sections.reverse()));
}
