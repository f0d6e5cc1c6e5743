// The findings or the strata, as cards or as a table, with a filter by status.

/** @typedef {Status | "all" | "fallback"} Selected */

/** @type {Selected[]} */
const selections = ["all", ...statuses, "fallback"];

/** @type {(result: Result, selection: Selected) => boolean} */
const isSelected = ({ status, fallback }, selection) => selection === "all" || selection === status || (selection === "fallback" && fallback !== undefined);

/**
 * With a gene filter, it counts among the listed results that pass it.
 * @type {(kind: Kind, selection: Selected, match?: Match) => number}
 */
const countSelected = (kind, selection, match) => (match && filterText() !== ""
  ? passing(kind, match).filter((result) => isSelected(result, selection)).length
  : { ...kind.counts, all: kind.total, fallback: kind.withFallback }[selection]);

/** @type {(kind: Kind, selection: Selected, asTable: boolean) => string} */
const listHref = (kind, selection, asTable) => `#${kind.many}/${selection}${asTable ? "/table" : ""}`;

/** @type {(title: string, place: number) => Column<Result>} */
const effectColumn = (title, place) => ({
  title, help: `r in the strong group minus r in the weak group, in ${replication.cohorts[place].title}`, value: (r) => r.outcomes[place]?.effect, format: fixed(2),
});

/** @type {(rows: Result[]) => Node} */
const resultTable = (rows) => table("replication", rows, [
  { title: "Rank", help: "In the first cohort", value: (r) => r.rank, format: rankText, href: resultHref },
  { title: "Gene A", isGene: true, value: (r) => r.a },
  { title: "Gene B", isGene: true, value: (r) => r.b },
  { title: "Context", isGene: (r) => r.contextGenes?.length === 1, value: (r) => r.context, href: resultHref },
  { title: "Status", value: (r) => replication.statusNames[r.status] },
  effectColumn("First effect", 0),
  effectColumn("Second effect", 1),
  { title: "p", help: "One-sided, in the second cohort", value: (r) => r.p, format: chance },
  { title: "q", value: (r) => r.q, format: chance },
  { title: "Fallback or reason", value: (r) => r.fallback ?? r.reason },
], (r) => r.status === "not_testable");

/** @type {(kind: Kind, selection: Selected, asTable: boolean, shown: number, match: Match) => HTMLElement[]} */
function listControls(kind, selection, asTable, shown, match) {
  const names = { ...replication.statusNames, all: "all", fallback: "with a fallback" };
  return [
    html("div", { class: "controls statuses" },
      ...selections.map((each) => choice(`${names[each]} (${whole(countSelected(kind, each, match))})`, listHref(kind, each, asTable), each === selection))),
    html("div", { class: "controls" },
      choice("Cards", listHref(kind, selection, false), !asTable), choice("Table", listHref(kind, selection, true), asTable),
      html("span", { class: "showing" }, counted(shown, kind.one, kind.many), shown > 1 && ", in the order of the first cohort"),
      readingGuide()),
  ];
}

/** @type {(kind: Kind, selection: Selected, asTable: boolean, match: Match) => Content[]} */
function listView(kind, selection, asTable, match) {
  const listed = kind.listed.filter((result) => isSelected(result, selection)).length;
  const shown = passing(kind, match).filter((result) => isSelected(result, selection));
  const list = asTable ? html("div", { class: "tight" }, resultTable(shown)) : growingList("results", shown, 10, resultCard);
  return [
    ...heading(forFilter(kind.title), tallyText(kind.summary, passing(kind, match))),
    ...listControls(kind, selection, asTable, shown.length, match),
    selection === "not_testable" && filterText() === "" && obstacleList(kind.many, kind.obstacles),
    omissionNote(listed, countSelected(kind, selection), "replication.tsv", kind.one, kind.many),
    shown.length > 0 ? list : html("p", { class: "card quiet" }, `${forFilter("None")}.`),
  ];
}
