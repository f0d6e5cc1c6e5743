// The results of an analysis.

/** @type {Results} */
const results = pageData();

const qThreshold = results.stratumThreshold;

/** @type {(index: number) => HTMLElement} */
const subsetLink = (index) => html("a", { href: `#subset/${index}` }, html("bdi", {}, results.subsets[index].name));
