// What went into the run: the samples, what was left out, the search and the options.

/**
 * One slim box plot for each sample, in three paths however many there are.
 * @type {(title: string, spreads: Spread[]) => HTMLElement}
 */
function spreadFigure(title, spreads) {
  const width = 525;
  const plot = newPlot({
    width, height: 270, x: [0, spreads.length], y: padded(extent(spreads.flatMap((spread) => spread.quantiles))),
    label: `Each sample's distribution: ${title}`, xTitle: `${counted(spreads.length, "sample")}, in the input's order`, yTitle: "value", xTicks: [],
  });
  const room = (width - plotMargin.left - plotMargin.right) / spreads.length;
  for (const { part, low, high } of [{ part: "whisker", low: 0, high: 4 }, { part: "box", low: 1, high: 3 }, { part: "median", low: 2, high: 2 }]) {
    const d = spreads.map(({ quantiles }, i) =>
      `M${(plotMargin.left + (i + 0.5) * room).toFixed(3)} ${plot.y(quantiles[low]) + 1}V${plot.y(quantiles[high]) - 1}`).join("");
    plot.svg.append(svg("path", { class: part, d, "stroke-width": room > 5 ? 0.8 * room : room }));
  }
  const isUnusual = new Set(results.unusual.map(({ sample }) => sample));
  const marks = spreads.flatMap(({ sample }, i) => isUnusual.has(sample) ? [`M${(plotMargin.left + (i + 0.5) * room).toFixed(3)} ${plotMargin.top + 8}l-4 -8h8z`] : []);
  if (marks.length > 0) plot.svg.append(svg("path", { class: "unusual", d: marks.join("") }));
  return figure(plot, html("b", {}, title), marks.length > 0 && " Triangles mark the unusual samples.");
}

function sampleTable() {
  const after = new Map(results.after.map((spread) => [spread.sample, spread.quantiles[2]]));
  /** @type {(x: number) => string} */
  const format = (x) => String(Number(x.toPrecision(4)));
  return table("samples", results.before, [
    { title: "Sample", value: (spread) => spread.sample },
    ...["5%", "25%", "Median", "75%", "95%"].map((title, i) => ({ title, value: (/** @type {Spread} */ spread) => spread.quantiles[i], format })),
    { title: "Median after", value: (spread) => after.get(spread.sample), format },
  ]);
}

/** @returns {Content[]} */
function samplesSection() {
  const { before, after } = results;
  if (before.length === 0) return [];
  return [
    ...heading("Samples", "Each sample's median, middle half and 5 to 95% range over the genes.", after.length === 0 && " The samples were not normalized."),
    html("div", { class: "card" },
      plotRow("samples", "The distribution of each sample",
        spreadFigure(after.length > 0 ? "Before normalization" : "As modelled", before),
        after.length > 0 && spreadFigure("After normalization", after)),
      disclosure("samples", { class: "more" }, "Table of samples", () => [sampleTable()])),
  ];
}

/** @returns {Content[]} */
function unusualSection() {
  if (results.unusual.length === 0) return [];
  return [
    ...heading("Unusual samples",
      `In the values as they were read, ${counted(results.unusual.length, "sample")} stood apart from the rest. An annotation column, a failed assay or another tissue does that. `,
      "No sample is left out for this, and a single one can create links. To drop them, name them in --leave-out."),
    table("unusual-samples", results.unusual, [
      { title: "Sample", value: (unusual) => unusual.sample },
      { title: "How it differs", value: (unusual) => unusual.reasons.join("; ") },
    ]),
  ];
}

/** @returns {Content[]} */
function chainsSection() {
  const searched = results.subsets.filter((subset) => subset.chains.length > 1);
  if (searched.length === 0) return [];
  const agreed = searched.filter((subset) => agreeingChains(subset) === subset.chains.length).length;
  const lone = searched.filter((subset) => agreeingChains(subset) === 1).length;
  return heading("Search",
    `All chains ended within ${chainTolerance} of the best score in ${whole(agreed)} of ${counted(searched.length, "subset")}. `,
    lone > 0 && `In ${whole(lone)}, only one chain got there, so a higher --effort may find a better model. `,
    "See ", html("a", { href: "#subsets" }, "Subsets"), " for each.");
}

/**
 * One row for the reasons that differ only after a colon, as "nearly constant: 0 in 224 of 251 samples" does. The largest comes first.
 * @param {typeof results.leftOut} groups
 */
function foldedReasons(groups) {
  /** @type {Map<string, {kind: string, count: number, reason: string, first: string}>} */
  const rows = new Map();
  for (const group of groups) {
    const { kind, count, reason, names } = group;
    const gist = reason.split(": ")[0];
    const row = rows.get(`${kind} ${gist}`);
    rows.set(`${kind} ${gist}`, row
      ? { ...row, count: row.count + count, reason: gist }
      : { kind, count, reason, first: names.slice(0, 3).map((_, i) => omittedLabel(group, i)).join(", ") });
  }
  return [...rows.values()].sort((a, b) => b.count - a.count);
}

/** @type {(match: Match, filtered: boolean) => Content[]} */
function leftOutSection(match, filtered) {
  const groups = results.leftOut.filter(({ isUnasked }) => !isUnasked);
  const rows = omitted.filter(({ group, name }) => !group.isUnasked && match(name));
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const { kind, count } of filtered ? rows.map(({ group }) => ({ ...group, count: 1 })) : groups) counts.set(kind, (counts.get(kind) ?? 0) + count);
  const nameTable = () => table("left-out", rows, [
    { title: "Kind", value: ({ group }) => group.kind },
    { title: "Name", isGene: ({ group }) => group.kind === "gene", value: ({ name }) => name },
    { title: "Reason", value: ({ group }) => group.reason },
  ]);
  const top = [
    ...heading("Left out", `${forFilter([...counts].map(([kind, count]) => counted(count, kind)).join(", ") || "Nothing")}.`),
    omissionNote(groups.reduce((sum, { names }) => sum + names.length, 0), groups.reduce((sum, { count }) => sum + count, 0), "left_out.tsv", "name"),
  ];
  if (counts.size === 0) return top;
  if (filtered || groups.length === rows.length) return [...top, nameTable()];
  return [...top,
    table("left-out-reasons", foldedReasons(groups), [
      { title: "Kind", value: ({ kind }) => kind },
      { title: "Count", value: ({ count }) => count, format: whole },
      { title: "Reason", value: ({ reason }) => reason },
      { title: "The first", value: ({ first }) => first },
    ], undefined, 15),
    disclosure("left-out", { class: "more" }, "Table of names", () => [nameTable()])];
}

/** @type {(match: Match, filtered: boolean) => Content[]} */
function dataView(match, filtered) {
  return [
    notice(results.warnings),
    ...methodsSection(results.methods),
    ...unusualSection(),
    ...samplesSection(),
    ...chainsSection(),
    ...leftOutSection(match, filtered),
    html("h2", {}, "Options"),
    definitions([["sggm-step", results.version], ...results.settings.map(({ name, value }) => /** @type {[string, string]} */ ([name, value]))]),
  ];
}
