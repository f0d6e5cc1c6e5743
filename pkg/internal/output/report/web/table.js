// Tables that sort, and keep only one page of rows in the document.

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
 * @template Row
 * @param {Row[]} rows
 * @param {Column<Row>[]} allColumns
 * @param {(row: Row) => boolean} [isQuiet] tells which rows to grey
 * @param {number} [rowsPerPage]
 */
function table(rows, allColumns, isQuiet, rowsPerPage = 50) {
  if (rows.length === 0) return html("p", { class: "card quiet" }, "None.");
  const columns = allColumns.filter((column) => rows.some((row) => column.value(row) !== undefined));
  let ordered = rows;
  let first = 0;
  const body = html("tbody", {});
  const position = html("span", { class: "quiet position" });
  const previous = button("Previous", () => show(first - rowsPerPage));
  const next = button("Next", () => show(first + rowsPerPage));

  /** @param {number} start */
  function show(start) {
    first = start;
    const page = ordered.slice(first, first + rowsPerPage);
    body.replaceChildren(...page.map((row) => html("tr", { class: isQuiet?.(row) && "quiet" }, ...columns.map((column) => tableCell(row, column)))));
    position.textContent = `${whole(first + 1)}–${whole(first + page.length)} of ${whole(rows.length)}`;
    previous.disabled = first === 0;
    next.disabled = first + rowsPerPage >= rows.length;
  }

  const headers = columns.map((column) => {
    const sorter = html("button", { type: "button", title: column.help }, column.title);
    const header = html("th", { scope: "col", class: column.format && "number" }, sorter);
    sorter.addEventListener("click", () => {
      const descending = header.getAttribute("aria-sort") === "ascending";
      for (const other of headers) other.removeAttribute("aria-sort");
      header.setAttribute("aria-sort", descending ? "descending" : "ascending");
      ordered = sortedRows(rows, column, descending ? -1 : 1);
      show(0);
    });
    return header;
  });

  show(0);
  return html("div", {},
    html("div", { class: "scroll" }, html("table", {}, html("thead", {}, html("tr", {}, ...headers)), body)),
    rows.length > rowsPerPage && html("div", { class: "controls" }, previous, next, position));
}
