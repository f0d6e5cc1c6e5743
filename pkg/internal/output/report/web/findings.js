// The first tab: the contexts, then the findings as cards or as a table, then the strata that add to them.

/** @type {(side: "weak" | "strong") => Column<Finding>} */
const groupColumn = (side) => ({
  title: `r ${side}`, help: "With its 95% interval. The saved table has the usual interval too.", value: (f) => f[side].r, format: (_, f) => estimateText(f[side]),
  details: [
    { title: `r ${side} low`, value: (f) => f[side].low },
    { title: `r ${side} high`, value: (f) => f[side].high },
    { title: `r ${side} low, usual`, value: (f) => f[side].usual?.[0] ?? f[side].low },
    { title: `r ${side} high, usual`, value: (f) => f[side].usual?.[1] ?? f[side].high },
    { title: `Samples ${side}`, value: (f) => f[side].samples },
  ],
});

/** @type {(rows: Finding[]) => Node} */
const findingTable = (rows) => table("findings", rows, [
  { title: "Finding", help: "Its row in findings.tsv", value: (f) => f.rank, format: rankText, href: (f) => findingHref(f.rank) },
  { title: "Gene A", isGene: true, value: (f) => f.a },
  { title: "Gene B", isGene: true, value: (f) => f.b },
  { title: "Verdict", value: (f) => f.verdict },
  {
    title: "Weak where", value: (f) => f.weak.where.join(""), href: (f) => findingHref(f.rank),
    details: [{ title: "Strong where", value: (f) => f.strong.where.join("") }],
  },
  groupColumn("weak"),
  groupColumn("strong"),
  { title: "q", value: (f) => f.q, format: chance },
  { title: "Caveat", value: (f) => f.caveats?.join(", ") },
  { title: "Explained by", value: (f) => f.explainedBy?.join(", ") },
  {
    title: "Notes", help: "Indirect: not an edge of the plain graph. Stratum: model.json has one on the pair.",
    value: (f) => [f.isNew && "new", f.indirect && "indirect", f.hasStratum && "stratum"].filter(Boolean).join(", ") || undefined,
  },
]);

/** Says why a run has no findings to show. */
function untestedNotice() {
  const why = results.earlierMethod
    ? [html("b", {}, "These results come from an earlier method,"), " which tested only strata and had no findings. Run again with ",
      code("--recompute"), " to renew them, or with ", code("--versioned"), " to renew them beside the old ones."]
    : [html("b", {}, "Findings were turned off,"), " so no link was tested against a context. Run again without ", code("--no-findings"), " to get them."];
  return html("div", { class: "notice method" }, html("p", {}, ...why));
}

/**
 * @param {Finding[] | undefined} passing the findings that pass the gene filter, if there is one
 * @returns {Content[]}
 */
function findingsHeading(passing) {
  const threshold = `q ≤ ${results.findingThreshold}`;
  if (results.findingCount === 0) {
    return [
      ...heading(results.rewiring?.rewired ? "No findings on single links" : "No findings", `No single link varies with a context at ${threshold}. Some may still vary by less than these samples can show.`),
      results.nextSteps.length > 0 && html("ul", { class: "quiet next-steps" }, ...results.nextSteps.map((step) => html("li", {}, step))),
    ];
  }
  const [findingCount, withCaveat] = passing ? [passing.length, passing.filter(({ caveats }) => caveats).length] : [results.findingCount, results.withCaveat];
  return heading(forFilter(withCaveat > 0 ? `${counted(findingCount - withCaveat, "finding")} without a caveat, and ${whole(withCaveat)} with one` : counted(findingCount, "finding")),
    `A finding is a single link between two genes whose partial correlation r varies with one context, at ${threshold}. Brackets hold 95% intervals.`,
    withCaveat > 0 && " A finding with a caveat may be trivial or technical, so those come last.");
}

/**
 * @param {Finding[]} shown
 * @param {string} view
 * @param {number | undefined} chosen
 * @param {number} strata how many strata follow the findings
 */
function listControls(shown, view, chosen, strata) {
  const suffix = chosen === undefined ? "" : `/${chosen}`;
  return html("div", { class: "controls" }, choice("Cards", `#findings${suffix}`, view === "findings"), choice("Table", `#table${suffix}`, view === "table"),
    html("span", { class: "showing" }, counted(shown.length, "finding"),
      ...(chosen === undefined ? [] : phraseNodes([" with the context ", results.contexts[chosen].name])), shown.length > 1 && ", best first",
      strata > 0 && `, then ${counted(strata, "supported stratum", "supported strata")}`),
    chosen !== undefined && html("a", { href: `#${view}` }, "All contexts"),
    readingGuide());
}

/**
 * @param {"findings" | "table"} view
 * @param {number | undefined} chosen the index of the one context to show
 * @param {Match} match
 * @param {boolean} filtered
 * @returns {Content[]}
 */
function findingsView(view, chosen, match, filtered) {
  if (!linksWereTested) return [untestedNotice(), notice(results.warnings), ...leadingStrata(match)];
  const passing = results.findings.filter((finding) => findingInvolves(finding, match));
  const top = [...findingsHeading(filtered ? passing : undefined), contextsCard(filtered ? passing : undefined, view, chosen), notice(results.warnings)];
  const strata = chosen === undefined ? strataWithoutFinding(match) : [];
  if (results.findingCount === 0) return [...top, ...strataSection(strata)];
  /** @type {(finding: Finding) => boolean} */
  const inContext = (finding) => chosen === undefined || finding.context === chosen;
  const shown = passing.filter(inContext);
  const list = view === "table" ? html("div", { class: "tight" }, findingTable(shown)) : growingList("findings", shown, 10, findingCard);
  return [
    ...top,
    listControls(shown, view, chosen, strata.length),
    omissionNote(results.findings.filter(inContext).length, chosen === undefined ? results.findingCount : results.contexts[chosen].links),
    shown.length > 0 ? list : html("p", { class: "card quiet" }, filtered ? `${forFilter("The page has no finding")}.` : "No link was found to vary with this context."),
    ...strataSection(strata),
  ];
}
