// The paragraph of methods.md.

/** @type {(methods: Methods | undefined) => Content[]} */
const methodsSection = (methods) => (methods ? [
  ...heading("Methods", code("methods.md"), " has this text too."),
  html("div", { class: "card methods" },
    html("p", {}, ...methods.paragraph.map((piece, i) => (i % 2 ? html("bdi", {}, piece) : piece))),
    ...methods.references.map((reference) => html("p", { class: "facts" }, reference))),
] : []);
