// The first tab: how many results replicate, the plot of their effects, and the two cohorts.

/** @type {(titles: Content[][], rows: HTMLElement[][], name: string) => HTMLElement} */
function fixedTable(titles, rows, name) {
  const element = html("table", {},
    html("thead", {}, html("tr", {}, html("td", {}), ...titles.map((title) => html("th", { scope: "col" }, ...title)))),
    html("tbody", {}, ...rows.map((cells) => html("tr", {}, ...cells))));
  return html("div", { class: name }, html("div", { class: "scroll" }, element), html("div", { class: "controls" },
    saveTableButton(name, () => [...element.rows].map((row) => [...row.cells].map(({ textContent }) => textContent?.replace(/^[\d,]+$/, (count) => count.replaceAll(",", "")))))));
}

/**
 * Each count leads to its results.
 * @param {Match} match
 */
function countTable(match) {
  /** @type {(label: Content, selection: Selected) => HTMLElement[]} */
  const row = (label, selection) => [html("th", { scope: "row" }, label), ...kinds.map((kind) => {
    const count = countSelected(kind, selection, match);
    return html("td", {}, count > 0 ? html("a", { href: listHref(kind, selection, false) }, whole(count)) : "0");
  })];
  return fixedTable(kinds.map((kind) => [kind.title]), [
    ...statuses.map((status) => row(statusBadge(status), status)),
    row("all", "all"),
    row("tested with a fallback", "fallback"),
  ], "counts");
}

function cohortTable() {
  const { cohorts } = replication;
  /** @type {(name: string, values: (string | undefined)[]) => HTMLElement[]} */
  const row = (name, values) => [html("th", { scope: "row" }, name), ...values.map((value) => html("td", {}, value))];
  return fixedTable([cohortLabel(0), cohortLabel(1)], [
    row("Samples", cohorts.map(({ samples }) => whole(samples))),
    ...cohorts[0].settings.map(({ name }, i) => row(name, cohorts.map(({ settings }) => settings[i]?.value))),
  ], "cohorts");
}

/** @type {(match: Match, filtered: boolean) => Content[]} */
function outcomeSection(match, filtered) {
  if (kinds.length === 0) return replication.rewiring ? [] : heading("Nothing to test", "The first cohort has no finding and no supported stratum.");
  const anyTested = kinds.some((kind) => kind.counts.not_testable < kind.total);
  return [html("div", { class: "pair" },
    html("div", { class: "card" },
      ...kinds.map((kind) => html("p", { class: "lead" }, tallyText(kind.summary, passing(kind, match)))),
      countTable(match),
      ...kinds.map((kind) => !filtered && obstacleList(kind.many, kind.obstacles)),
      kinds.some((kind) => kind.withFallback > 0) && html("p", { class: "facts" }, fallbackMeaning),
      anyTested && html("ul", { class: "caveats" }, ...replication.caveats.map((caveat) => html("li", {}, caveat)))),
    anyTested && effectsCard(match, filtered))];
}

/** @type {(match: Match, filtered: boolean) => Content[]} */
const summaryView = (match, filtered) => [
  rewiringCard(match),
  ...outcomeSection(match, filtered),
  html("h2", {}, "The two cohorts"),
  cohortTable(),
  ...methodsSection(replication.methods),
  html("p", { class: "facts" }, "Written by sggm-step ", replication.version),
];
