// The results of a replication, and the words for them.

/** @type {Replication} */
const replication = pageData;

const qThreshold = replication.threshold;

/** @type {Record<Status, string>} */
const statusMeanings = {
  replicated: `The groups differ in the same direction as in the first cohort, at q ≤ ${qThreshold}. Whether the link vanishes or reverses again is not tested.`,
  same_sign: `The groups differ in the same direction, but without reaching q ≤ ${qThreshold}.`,
  opposite_sign: "The groups differ in the other direction, by any amount.",
  not_testable: "The second cohort lacks what the test needs, such as a gene, a level or enough samples.",
};
const statuses = /** @type {Status[]} */ (Object.keys(statusMeanings));

const fallbackMeaning = "A fallback is a change that the test needed, such as doing without a neighbouring gene that the second cohort lacks.";

const cohortNames = ["First cohort", "Second cohort"];

/** @type {(results: ResultTable, title: string, one: string, many: string) => Kind} */
const newKind = (results, title, one, many) => ({ ...results, title, one, many, total: statuses.reduce((sum, status) => sum + results.counts[status], 0) });

const findings = newKind(replication.findings, "Findings", "finding", "findings");
const strata = newKind(replication.strata, "Strata", "stratum", "strata");

/** The kinds that have a result. */
const kinds = [findings, strata].filter((kind) => kind.total > 0);

/** @type {(result: Result) => string} */
const resultHref = ({ isStratum, rank }) => `#${(isStratum ? strata : findings).one}/${rank}`;

/** @type {(result: Result) => string[]} */
const genesOf = ({ a, b, contextGenes = [] }) => [a, b, ...contextGenes];

/** @type {(kind: Kind, match: Match) => Result[]} */
const passing = (kind, match) => kind.listed.filter((result) => genesOf(result).some(match));

/** @type {(status: Status) => HTMLElement} */
const statusBadge = (status) => html("span", { class: `badge ${status}`, title: statusMeanings[status] }, replication.statusNames[status]);

/** @type {(place: number) => Content[]} */
const cohortLabel = (place) => [`${cohortNames[place]}: `, html("bdi", {}, replication.cohorts[place].title)];

/**
 * The summary of all results or, with a gene filter, a count of those that pass it.
 * @type {(summary: string, passed: Retest[]) => string}
 */
const tallyText = (summary, passed) => (filterText() === "" ? summary
  : `${forFilter(statuses.map((status) => `${whole(passed.filter((result) => result.status === status).length)} ${replication.statusNames[status]}`).join(", "))}.`);

/** @type {(what: string, obstacles: Obstacle[]) => Content} */
const obstacleList = (what, obstacles) => obstacles.length > 0 && html("div", { class: "obstacles" }, html("b", {}, `Why some ${what} could not be tested`),
  growingList(`why-${what.replace(" ", "-")}`, obstacles, 10, ({ cause, count, example }) =>
    html("p", {}, `${whole(count)}: ${cause}`, example !== undefined && html("span", { class: "quiet" }, ` (for example, ${example})`)), 5));
