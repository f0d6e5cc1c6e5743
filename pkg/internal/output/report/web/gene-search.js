// What the page says of the gene in the filter: where its neighbourhood is, or why it has none.

/** @type {(group: Omissions, i: number) => string} */
const omittedLabel = ({ names, symbols }, i) => (symbols?.[i] ? `${symbols[i]} (${names[i]})` : names[i]);

/** Everything that was left out, with the labels of the genes among it. */
const omitted = results.leftOut.flatMap((group) => group.names.map((id, i) => {
  const name = omittedLabel(group, i);
  if (name !== id) geneIds.set(name, id);
  return { group, name };
}));

const omittedGenes = omitted.filter(({ group }) => group.kind === "gene");

/**
 * Leads from the filter to the neighbourhoods of the first genes that pass it.
 * @type {(match: Match) => Content}
 */
function neighbourhoodLinks(match) {
  const most = 8;
  /** @type {Map<string, HTMLElement>} */
  const links = new Map();
  for (const subset of results.subsets) {
    subset.genes.forEach((gene, node) => {
      if (links.size <= most && !links.has(gene) && match(gene)) links.set(gene, geneLink(subset, node));
    });
  }
  return links.size > 0 && html("p", { class: "quiet neighbourhoods" }, "Go to the neighbourhood of ",
    ...[...links.values()].slice(0, most).flatMap((link, i) => [i > 0 && ", ", link]), links.size > most && ", …");
}

/** Says that the page knows no gene of the name in the filter. */
function unknownGene() {
  const isSure = results.listsEveryGene && results.leftOut.every(({ count, names }) => count === names.length);
  const example = results.subsets[0]?.genes[0];
  return html("p", {}, `“${filterText()}” `, isSure ? "was not measured: no gene of the input has that name." : "is in no subset, and the page does not list it as left out. It may not have been measured.",
    example !== undefined && geneIds.size === 0 && ` The genes have names like ${example}. If those are ids, --gene-names adds their symbols.`);
}

/**
 * Says what became of the genes that pass the filter.
 * @type {(match: Match) => Content[]}
 */
function geneSearch(match) {
  const most = 4;
  const analysed = results.subsets.flatMap(({ genes }) => genes.filter(match));
  const isAnalysed = new Set(analysed.map(idOf));
  const isNamed = (/** @type {string} */ gene) => namesOf(gene).includes(filterText().toLowerCase());
  // While a name is being typed, its start fits hundreds of other genes.
  const others = omittedGenes.filter(({ name }) => (analysed.length > 0 ? isNamed(name) : match(name)) && !isAnalysed.has(idOf(name)));
  const isKnown = analysed.length > 0 ? analysed.some(isNamed) : others.some(({ name }) => isNamed(name));
  const lines = [
    !isKnown && (analysed.length + others.length > 0 ? html("p", {}, `No gene here is named “${filterText()}”, so the page shows the names that hold it.`) : unknownGene()),
    ...others.slice(0, most).map(({ name, group }) => html("p", {}, html("bdi", { class: "name" }, name),
      group.isUnasked ? ` was measured, but is ${group.reason}.` : ` ${group.isAbsent ? "was not measured" : "was left out"}: ${group.reason}.`)),
    others.length > most && html("p", {}, html("a", { href: "#data" }, `${whole(others.length - most)} more`), " are in no subset either."),
  ].filter(Boolean);
  return [lines.length > 0 && html("div", { class: "notice gene-search", role: "status" }, ...lines), neighbourhoodLinks(match)];
}
