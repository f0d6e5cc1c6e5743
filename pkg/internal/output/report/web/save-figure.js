// Saves a part of the page as one picture: its plots, and the captions and legends around them. The SVG has only
// shapes and text with their own attributes, which drawing programs can edit.

const savedFont = "Helvetica, Arial, 'Liberation Sans', sans-serif";

const paintProperties = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray", "stroke-linecap", "stroke-linejoin",
  "font-size", "font-weight", "text-anchor"];

/**
 * Copies a shape with what the style sheet gives it.
 * @type {(shape: Element, inherited?: CSSStyleDeclaration) => SVGElement}
 */
function paintedCopy(shape, inherited) {
  const style = getComputedStyle(shape);
  const copy = svg(shape.localName === "a" ? "g" : shape.localName, {
    opacity: style.opacity !== "1" && style.opacity, dy: shape.localName === "text" && style.dominantBaseline === "central" && "0.35em",
  });
  for (const { name, value } of shape.attributes) {
    if (!/^(class|href|role|tabindex|aria-.*)$/.test(name) && !paintProperties.includes(name)) copy.setAttribute(name, value);
  }
  for (const name of paintProperties) {
    const value = style.getPropertyValue(name);
    if (value !== inherited?.getPropertyValue(name)) copy.setAttribute(name, value.replaceAll("px", ""));
  }
  for (const child of shape.childNodes) copy.append(child instanceof Element ? paintedCopy(child, style) : child.cloneNode());
  return copy;
}

/**
 * Returns the text outside the plots as the browser has laid it out: an element for each stretch of a line.
 * @param {HTMLElement} stage
 */
function laidOutText(stage) {
  /** @type {{element: SVGElement, box: DOMRect}[]} */
  const lines = [];
  const [walker, range] = [document.createTreeWalker(stage, NodeFilter.SHOW_TEXT), document.createRange()];
  for (let node = walker.nextNode(); node?.parentElement; node = walker.nextNode()) {
    if (node.parentElement.closest("svg")) continue;
    const { color, fontSize, fontWeight } = getComputedStyle(node.parentElement);
    let [at, span] = [0, /** @type {SVGElement | undefined} */ (undefined)];
    for (const letter of node.textContent ?? "") {
      range.setStart(node, at);
      range.setEnd(node, at += letter.length);
      const box = range.getBoundingClientRect();
      let line = lines.at(-1);
      if (box.width === 0 && letter.trim() === "") continue;
      if (!line || Math.abs(box.left - line.box.right) > 2 || Math.abs(box.bottom - line.box.bottom) > 4) {
        [line, span] = [{ element: svg("text", { x: box.left.toFixed(1), y: (box.top + 0.8 * box.height).toFixed(1) }), box }, undefined];
        lines.push(line);
      }
      span ??= line.element.appendChild(svg("tspan", { fill: color, "font-size": parseFloat(fontSize), "font-weight": fontWeight }));
      span.textContent += letter;
      line.box.width = box.right - line.box.left;
    }
  }
  return lines;
}

/**
 * It lays a copy out at a fixed width, so that the picture does not depend on the window.
 * @type {(content: HTMLElement, title: string) => {text: string, width: number, height: number}}
 */
function asSvg(content, title) {
  const stage = html("div", { class: "stage" }, html("p", { class: "saved-title" }, title), content.cloneNode(true));
  for (const needless of stage.querySelectorAll(".hint, .action, .target, title")) needless.remove();
  content.after(stage);
  const parts = [...[...stage.querySelectorAll("svg")].map((plot) => {
    const box = plot.getBoundingClientRect();
    return { element: filled(paintedCopy(plot), { x: box.x, y: box.y, width: box.width, height: box.height, overflow: "visible" }, []), box };
  }), ...laidOutText(stage)];
  stage.remove();
  const margin = 12;
  const [left, right] = extent(parts.flatMap(({ box }) => [box.left - margin, box.right + margin])).map(Math.round);
  const [top, bottom] = extent(parts.flatMap(({ box }) => [box.top - margin, box.bottom + margin])).map(Math.round);
  const [width, height] = [right - left, bottom - top];
  const root = svg("svg", { width, height, viewBox: `${left} ${top} ${width} ${height}`, "font-family": savedFont },
    svg("rect", { x: left, y: top, width, height, fill: "#fff" }), ...parts.map(({ element }) => element));
  // XML allows no control characters, which a name may hold.
  return { text: new XMLSerializer().serializeToString(root).replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd"), width, height };
}

/**
 * Three pixels for each of the page's suit print. A huge picture gets fewer, as browsers limit a canvas.
 * @type {(picture: ReturnType<typeof asSvg>) => Promise<Blob>}
 */
async function asPng({ text, width, height }) {
  const scale = Math.min(3, 16_000 / Math.max(width, height), Math.sqrt(1e8 / (width * height)));
  const image = html("img", { src: `data:image/svg+xml,${encodeURIComponent(text)}` });
  await image.decode();
  const canvas = new OffscreenCanvas(Math.round(scale * width), Math.round(scale * height));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: "image/png" });
}

/**
 * Adds the buttons that save a figure.
 * @type {(name: string, title: string, content: HTMLElement) => HTMLElement}
 */
function savable(name, title, content) {
  const status = html("span", { role: "alert" });
  return html("div", { class: "savable" }, content, html("p", { class: "save" }, status, " Save as ",
    button("SVG", () => download(name, "svg", new Blob([asSvg(content, title).text], { type: "image/svg+xml" }))),
    button("PNG", () => asPng(asSvg(content, title)).then((png) => download(name, "png", png), () => {
      status.textContent = "This browser could not make the PNG. Save the SVG instead.";
    }))));
}

/** @type {(name: string, title: string, ...figures: Content[]) => HTMLElement} */
const plotRow = (name, title, ...figures) => savable(name, title, html("div", { class: "plots" }, ...figures));
