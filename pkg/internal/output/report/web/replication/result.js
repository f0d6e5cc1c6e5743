// One finding or stratum in both cohorts: its card, and its own page.

function readingGuide() {
  /** @type {[Content, string][]} */
  const terms = [
    ["r", "The partial correlation of the two genes, given the genes that the card names. Brackets hold 95% intervals."],
    ["Groups", "They are called weak and strong after the first cohort. A threshold carries over as a share of the samples, so each cohort states it in its own units."],
    ["Effect", "r in the strong group minus r in the weak group."],
    ["p and q", "p tests, in the second cohort, only the direction that the first cohort found. q controls the false discovery rate over the tested findings, or over the tested strata."],
    ...statuses.map((status) => /** @type {[Content, string]} */ ([statusBadge(status), statusMeanings[status]])),
    ["Fallback", fallbackMeaning],
    ["Axes", "Each gene's residual given the other genes, standardised within the panel, so the line's slope is r."],
  ];
  return disclosure("guide", { class: "more guide" }, "How to read a result", () => [definitions(terms)]);
}

/** @type {(result: Result, outcome: Outcome | null) => ShownGroup[]} */
const groupsOf = ({ isStratum }, outcome) => (outcome ? [
  { group: outcome.weak, role: "weak", label: isStratum ? "in the stratum" : groupLabel(outcome.weak) },
  { group: outcome.strong, role: "strong", label: isStratum ? "elsewhere" : groupLabel(outcome.strong) },
] : []);

/** @type {(shown: ShownGroup) => HTMLElement} */
const groupLine = ({ group, role }) => html("p", { class: "figures" },
  html("span", { class: role }, `r = ${estimateText(group)}`), ` in ${counted(group.samples, "sample")} where `, ...phraseNodes(group.where));

/**
 * What one of the two cohorts shows.
 * @type {(result: Result, place: number) => HTMLElement}
 */
function cohortSection(result, place) {
  const section = html("section", { class: "cohort" }, html("h4", {}, ...cohortLabel(place), result.asFound && ", with fewer neighbours"));
  const outcome = result.outcomes[place];
  if (!outcome) {
    const why = place === 1 && result.reason ? `Not testable: ${result.reason}.` : "The link could not be measured.";
    return filled(section, {}, [html("p", { class: "figures reason" }, why)]);
  }
  const { effect, zerosLeftOut, weak } = outcome;
  const groups = groupsOf(result, outcome);
  const pictures = weak.points === undefined
    ? [intervalFigure(groups, result.context, false)]
    : groupFigures([result.a, result.b], groups, result.outcomes.flatMap((each) => groupsOf(result, each)));
  return filled(section, {}, [
    ...groups.map(groupLine),
    html("p", { class: "facts" },
      html("span", {}, `effect ${fixed(2)(effect)}`),
      zerosLeftOut !== undefined && html("span", {}, `${counted(zerosLeftOut, "sample")} with a zero left out`)),
    html("div", { class: "plots" }, ...pictures),
  ]);
}

/** @param {Result} result */
function asFoundLine({ asFound }) {
  const outcome = asFound?.outcome;
  return outcome && html("p", { class: "figures as-found" }, "As it was found, given ", ...nameList(asFound.given), ": ", ...phraseNodes(asFound.claim), ", with ",
    html("span", { class: "weak" }, `r = ${estimateText(outcome.weak)}`), " against ", html("span", { class: "strong" }, estimateText(outcome.strong)), ".");
}

/** @param {Result} result */
function resultCard(result) {
  const { status, p, q, given, fallback, outcomes } = result;
  return html("article", { class: `card result ${status}` },
    html("div", { class: "headline" },
      html("h3", {},
        html("a", { class: "rank", href: resultHref(result), title: "A link to this result" }, rankText(result.rank)),
        html("span", { class: "sentence" }, ...phraseNodes(result.claim), ".")),
      statusBadge(status)),
    html("p", { class: "facts" },
      p !== undefined && html("span", {}, `p = ${chance(p)}`),
      q !== undefined && html("span", {}, `q = ${chance(q)}`),
      html("span", {}, "given ", ...(given ? nameList(given) : ["no other gene"])),
      html("span", {}, "subset ", html("bdi", {}, result.subset))),
    fallback && html("p", { class: "explained", title: fallbackMeaning }, `Fallback: ${fallback}.`),
    asFoundLine(result) ?? false,
    savable(`replication ${result.rank} ${symbolOf(result.a)} ${symbolOf(result.b)}`, result.claim.join(""), html("div", { class: "pair" }, cohortSection(result, 0), cohortSection(result, 1))),
    outcomes.some((outcome) => outcome && outcome.weak.points === undefined)
      && html("p", { class: "facts" }, "To stay small, the page omits this result's scatter plots."));
}

/** @type {(kind: Kind, rank: number) => Content[]} */
function resultView(kind, rank) {
  const title = `${kind === strata ? "Stratum" : "Finding"} ${whole(rank)} of ${whole(kind.total)}`;
  const back = html("a", { href: `#${kind.many}` }, `All ${kind.many}`);
  const result = kind.listed.find((listed) => listed.rank === rank);
  if (!result) return heading(title, `To stay small, the page omits this ${kind.one}. It is in `, code("replication.tsv"), ". ", back);
  return [...heading(title, back), resultCard(result), readingGuide()];
}
