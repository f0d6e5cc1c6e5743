// A page names each gene by a label: its symbol, with its id in brackets if the symbol alone could mean another.

/** @type {Map<string, string>} the id of each label that is not one */
const geneIds = new Map(pageData.geneIds);

/** @type {(gene: string) => string} */
const idOf = (gene) => geneIds.get(gene) ?? gene;

/** @type {(gene: string) => string} */
const symbolOf = (gene) => (gene.endsWith(` (${idOf(gene)})`) ? gene.slice(0, -idOf(gene).length - 3) : gene);

/**
 * All that a reader may type for a gene.
 * @type {(gene: string) => string[]}
 */
const namesOf = (gene) => (geneIds.has(gene) ? [gene, symbolOf(gene), idOf(gene)] : [gene]).map((name) => name.toLowerCase());

/**
 * A gene's whole symbol or id selects that gene alone. Other text selects the names that hold it.
 * @type {(text: string, knownNames: Set<string>) => Match}
 */
function matcher(text, knownNames) {
  if (text === "") return () => true;
  return knownNames.has(text) ? (gene) => namesOf(gene).includes(text) : (gene) => namesOf(gene).some((name) => name.includes(text));
}

const filterText = () => recalled("gene").trim();

/**
 * Ends a heading or a count that the filter has narrowed.
 * @type {(text: string) => string}
 */
const forFilter = (text) => (filterText() === "" ? text : `${text} for “${filterText()}”`);

/**
 * What the filter looks at in a row of the table rewiring.
 * @type {(row: {name: string, context: ContextKey}) => string[]}
 */
const genesOfRewired = ({ name, context }) => (context.kind === "gene" ? [name, context.name] : [name]);
