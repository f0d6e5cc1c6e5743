// Hands files to the reader.

/** @type {(name: string, extension: string, content: Blob) => void} */
function download(name, extension, content) {
  const url = URL.createObjectURL(content);
  html("a", { href: url, download: `${name.replace(/[^\w-]+/g, "_").slice(0, 100)}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/**
 * Text that a spreadsheet would run as a formula gets an apostrophe, as in the program's own tables.
 * @type {(value: string | number | undefined) => string}
 */
function tsvCell(value = "") {
  if (typeof value === "number") return String(value);
  const text = /^[' ]*[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /["\t\r\n]|^#/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** @type {(name: string, rows: () => (string | number | undefined)[][]) => HTMLElement} */
const saveTableButton = (name, rows) => html("span", { class: "save" }, "Save as ",
  button("TSV", () => download(name, "tsv", new Blob(rows().map((row) => `${row.map(tsvCell).join("\t")}\n`), { type: "text/tab-separated-values" }))));
