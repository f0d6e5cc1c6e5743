// Small tools to show the results. Text reaches the page only as text
// nodes, so no name is ever read as markup.
"use strict";

/** The JSON that the page carries. */
const pageData = JSON.parse(document.getElementById("results")?.textContent ?? "");

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Content[]} content
 */
function filled(element, attributes, content) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) element.setAttribute(name, String(value));
  }
  for (const part of content) {
    if (part) element.append(part);
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Content[]} content
 */
function html(tag, attributes, ...content) {
  return filled(document.createElement(tag), attributes, content);
}

/** @type {(tag: string, attributes: Attributes, ...content: Content[]) => SVGElement} */
const svg = (tag, attributes, ...content) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, content);

/** @type {(label: string, onClick: () => void) => HTMLButtonElement} */
function button(label, onClick) {
  const element = html("button", { type: "button", class: "action" }, label);
  element.addEventListener("click", onClick);
  return element;
}

/** @type {(title: string, ...explanation: Content[]) => Node[]} */
const heading = (title, ...explanation) => [html("h2", {}, title), html("p", { class: "quiet" }, ...explanation)];

/** @type {(terms: [Content, Content][]) => HTMLElement} */
const definitions = (terms) =>
  html("dl", { class: "card" }, ...terms.flatMap(([term, text]) => (text ? [html("dt", {}, term), html("dd", {}, text)] : [])));

/** @type {(phrase: Phrase) => Content[]} */
const phraseNodes = (phrase) => phrase.map((piece, i) => (i % 2 ? html("bdi", { class: "name" }, piece) : piece));

/** @type {(names: string[], separator?: string) => Content[]} */
const nameList = (names, separator = ", ") => names.flatMap((name, i) => [i > 0 && separator, html("bdi", {}, name)]);

/** @type {(text: string) => HTMLElement} */
const code = (text) => html("code", {}, text);

/** @type {(name: string, most: number) => string} */
function shortened(name, most) {
  const letters = [...name];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : name;
}

const ruler = document.createElement("canvas").getContext("2d");
if (ruler) ruler.font = `12px ${getComputedStyle(document.body).fontFamily}`;

/**
 * The width of a label in a plot or a graph.
 * @type {(text: string) => number}
 */
const textWidth = (text) => ruler?.measureText(text).width ?? 9 * text.length;

/** @type {(x: number) => string} */
const whole = (x) => x.toLocaleString("en-US");

/** @type {(count: number, one: string, many?: string) => string} */
const counted = (count, one, many = `${one}s`) => `${whole(count)} ${count === 1 ? one : many}`;

/** @type {(digits: number) => (x: number) => string} */
const fixed = (digits) => (x) => x.toFixed(digits).replace(/^-(?=[0.]*$)/, "");

/** @type {(x: number) => string} */
const percent = (x) => `${Math.round(100 * x)}%`;

/**
 * A probability to two digits, or as many as show its side of qThreshold, which each page's results.js sets.
 * @type {(p: number) => string}
 */
function chance(p) {
  if (p < 1e-4) return p.toExponential(0).replace(/-(\d)$/, "-0$1");
  let digits = 2;
  while (Number(p.toPrecision(digits)) > qThreshold !== p > qThreshold) digits++;
  return String(Number(p.toPrecision(digits)));
}

/** @type {(values: number[]) => [number, number]} */
const extent = (values) => [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];

/** @type {(rank: number) => string} */
const rankText = (rank) => `#${rank}`;

/**
 * Says that the page lists only some rows of a file, if so.
 * @type {(listed: number, all: number, file?: string, one?: string, many?: string) => Content}
 */
const omissionNote = (listed, all, file = "findings.tsv", one = "finding", many = undefined) => listed < all
  && html("p", { class: "quiet omitted" }, `To stay small, the page lists ${whole(listed)} of ${counted(all, one, many)}. `, code(file), " has them all.");

/**
 * One of a row of links that choose a view.
 * @type {(label: string, href: string, chosen: boolean) => HTMLElement}
 */
const choice = (label, href, chosen) => html("a", { class: "action", href, "aria-current": chosen && "true" }, label);
