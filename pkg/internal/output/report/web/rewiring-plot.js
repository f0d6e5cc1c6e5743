// The picture of a rewired gene or subset: the correlation of each link in the two groups.

/**
 * A line joins the two correlations of each link. The group in which the links are weaker on the whole has the weak group's colour.
 * @type {(row: Rewired, most: number) => HTMLElement}
 */
function rewiringFigure({ name, isSubset, groups, samples, links: all }, most) {
  const links = all.slice(0, most);
  const growth = all.reduce((sum, [, first, second]) => sum + Math.abs(second) - Math.abs(first), 0);
  /** @type {Role[]} */
  const roles = growth > 0 ? ["weak", "strong"] : ["strong", "weak"];
  const labels = links.map(([label]) => shortened(label, 36));
  const left = Math.max(42, 16 + extent(labels.map(textWidth))[1]);
  const plot = newPlot({
    width: left + 400, height: 46 + 17 * links.length, left, x: [-1, 1], y: [links.length - 0.4, -0.6], yTicks: [],
    label: `The links of ${name} in two groups of samples`, xTitle: isSubset ? "correlation" : `correlation with ${shortened(name, 30)}`, yTitle: "",
  });
  const { x, y } = plot;
  plot.svg.append(verticalZeroLine(plot));
  /** @type {(group: number, at: string) => SVGElement} */
  const mark = (group, at) => svg("path", { class: `pooled ${roles[group]}`, transform: `translate(${at}) scale(0.75)`, d: `M0 0${roles[group] === "weak" ? markOutlines.triangle : markOutlines.circle}` });
  links.forEach(([label, ...rs], i) => plot.svg.append(svg("g", { class: "shift" },
    svg("title", {}, `${label}: r = ${rs.map((r, group) => `${fixed(2)(r)} where ${groups[group].join("")}`).join(", ")}`),
    svg("text", { class: "title", x: left - 8, y: y(i) + 4, "text-anchor": "end" }, labels[i]),
    svg("line", { x1: x(rs[0]), x2: x(rs[1]), y1: y(i), y2: y(i) }),
    ...rs.map((r, group) => mark(group, `${x(r)} ${y(i)}`)))));
  return html("figure", { class: "shifts" }, plot.svg,
    legend(groups.map((group, i) => [`${group.join("")} (${counted(samples[i], "sample")})`, [mark(i, "26 11")]])));
}
