// Tables that sort and save, and keep only one page of rows in the document.

const collator = new Intl.Collator("en", { numeric: true });

/**
 * The rows in a column's order. Those without a value come last either way.
 * @template Row
 * @param {Row[]} rows
 * @param {Column<Row>} column
 * @param {number} direction 1 or -1
 */
function sortedRows(rows, column, direction) {
  const values = rows.map(column.value);
  // Collating is slow, so each distinct text is ranked once.
  const texts = [...new Set(values.filter((value) => typeof value === "string"))].sort(collator.compare);
  const ranks = new Map(texts.map((text, rank) => [text, rank]));
  const keys = values.map((value) => {
    const key = typeof value === "string" ? ranks.get(value) : value;
    return key === undefined ? Number.MAX_VALUE : direction * key;
  });
  return [...rows.keys()].sort((i, j) => keys[i] - keys[j]).map((i) => rows[i]);
}

/**
 * @template Row
 * @param {Row} row
 * @param {Column<Row>} column
 */
function tableCell(row, column) {
  const value = column.value(row);
  const text = html("bdi", {}, typeof value === "number" ? (column.format ?? whole)(value, row) : value);
  const href = column.href?.(row);
  return html("td", { class: column.format && "number" }, href ? html("a", { href }, text) : text);
}

/**
 * The columns of a saved table. A gene's symbol and its id get one each, as do the ends of an interval.
 * @template Row
 * @param {Column<Row>} column
 * @returns {Column<Row>[]}
 */
function savedColumns(column) {
  const { title, value, isGene, details = [] } = column;
  if (!isGene || geneIds.size === 0) return [column, ...details];
  /** @type {(name: (gene: string) => string) => Column<Row>["value"]} */
  const by = (name) => (row) => (isGene === true || isGene(row) ? name(String(value(row) ?? "")) : value(row));
  return [{ title, value: by(symbolOf) }, { title: `${title} id`, value: by(idOf) }];
}

/**
 * @template Row
 * @param {string} key names the table in the address, and its file
 * @param {Row[]} rows
 * @param {Column<Row>[]} allColumns
 * @param {(row: Row) => boolean} [isQuiet] tells which rows to grey
 * @param {number} [rowsPerPage]
 */
function table(key, rows, allColumns, isQuiet, rowsPerPage = 50) {
  if (rows.length === 0) return html("p", { class: "card quiet" }, `${forFilter("None")}.`);
  const columns = allColumns.filter((column) => rows.some((row) => column.value(row) !== undefined));
  const [sortKey, pageKey, lastPage] = [`${key}-sort`, `${key}-page`, Math.ceil(rows.length / rowsPerPage) - 1];
  const page = () => Math.max(0, Math.min(lastPage, recalledNumber(pageKey) - 1));
  /** The sort is a column's number, which is negative for a descending one. */
  const sortOf = (/** @type {Column<Row>} */ column) => (Math.abs(recalledNumber(sortKey)) === allColumns.indexOf(column) + 1 ? Math.sign(recalledNumber(sortKey)) : 0);
  let ordered = rows;
  const body = html("tbody", {});
  const position = html("span", { class: "quiet position", "aria-live": "polite" });
  const [previous, next] = [button("Previous", () => turn(-1)), button("Next", () => turn(1))];

  /** @param {Row[]} some */
  function fill(some) {
    body.replaceChildren();
    for (const row of some) body.append(html("tr", { class: isQuiet?.(row) && "quiet" }, ...columns.map((column) => tableCell(row, column))));
  }

  function show() {
    const first = page() * rowsPerPage;
    fill(ordered.slice(first, first + rowsPerPage));
    position.textContent = `${whole(first + 1)}–${whole(first + body.children.length)} of ${whole(rows.length)}`;
    // A button that is disabled outright would lose the focus.
    previous.ariaDisabled = String(page() === 0);
    next.ariaDisabled = String(page() === lastPage);
  }

  /** @param {number} step */
  function turn(step) {
    const to = Math.max(0, Math.min(lastPage, page() + step));
    remember(pageKey, to > 0 ? to + 1 : 0);
    show();
  }

  function sort() {
    columns.forEach((column, i) => {
      headers[i].ariaSort = ["descending", null, "ascending"][sortOf(column) + 1];
      if (sortOf(column) !== 0) ordered = sortedRows(rows, column, sortOf(column));
    });
    show();
  }

  const headers = columns.map((column) => {
    const sorter = html("button", { type: "button", title: column.help }, column.title);
    sorter.addEventListener("click", () => {
      viewSettings.delete(pageKey);
      remember(sortKey, (sortOf(column) === 1 ? -1 : 1) * (allColumns.indexOf(column) + 1));
      sort();
    });
    return html("th", { scope: "col", class: column.format && "number" }, sorter);
  });

  sort();
  const saved = columns.flatMap(savedColumns);
  const element = html("div", { class: "partial" },
    html("div", { class: "scroll" }, html("table", {}, html("thead", {}, html("tr", {}, ...headers)), body)),
    html("div", { class: "controls" }, ...(lastPage > 0 ? [previous, next, position] : []),
      saveTableButton(forFilter(key), () => [saved.map(({ title }) => title), ...ordered.map((row) => saved.map(({ value }) => value(row)))])));
  element.addEventListener("printing", () => fill(ordered));
  return element;
}
