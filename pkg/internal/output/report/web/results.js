// The results of an analysis.

/** @type {Results} */
const results = pageData;

const qThreshold = results.stratumThreshold;

results.subsets.forEach((subset, index) => { subset.index = index; });

/**
 * The page that it leads to marks the link of the finding with this rank, if one is given.
 * @type {(index: number, rank?: number) => HTMLElement}
 */
const subsetLink = (index, rank) => html("a", { href: ["#subset", index, ...(rank ? [rank] : [])].join("/") }, html("bdi", {}, results.subsets[index].name));
