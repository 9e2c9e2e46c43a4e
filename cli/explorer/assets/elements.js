// The pieces that views are made of. Crawled text reaches the page only as text nodes, and a
// crawled URL only inside an address of the explorer's own.
import {site} from "./api.js";

/** @typedef {import("./api.js").Parameters} Parameters */
/** @typedef {Node | string} Child */

/**
 * @param {string} name A tag, then any classes, as in "p.faint". "svg:rect" is an SVG element.
 * @param {Record<string, string | number | boolean>} attributes Those that are false are left out.
 * @param {Child[]} children
 * @returns {Element}
 */
export function make(name, attributes = {}, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = tag.startsWith("svg:")
    ? document.createElementNS("http://www.w3.org/2000/svg", tag.slice(4))
    : document.createElement(tag);
  element.classList.add(...classes);
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== false) element.setAttribute(key, String(value));
  }
  element.append(...children);
  return element;
}

/** @type {(view: string, parameters?: Parameters) => string} */
export const address = (view, parameters = {}) => `#${view}?${new URLSearchParams(parameters)}`;

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(title: string, ...children: Child[]) => Element} */
export const card = (title, ...children) => make("section", {}, make("h2", {}, title), ...children);

/** @type {(error: unknown) => Element} */
export const errorCard = (error) =>
  make("section.error", {role: "alert"}, error instanceof Error ? error.message : String(error));

/** @type {(links: {text: string, href: string, current?: boolean}[]) => Element} */
export const chips = (links) => make("p.chips", {}, ...links.map(
  ({text, href, current}) => make("a", {href, "aria-current": Boolean(current)}, text)));

/** @type {(url: string) => string} Without the origin, if that is the site's own. */
export function shortUrl(url) {
  const [origin] = /^https?:\/\/[^/]+/.exec(site.roots[0]) || [""];
  return origin && url.startsWith(`${origin}/`) ? url.slice(origin.length) : url;
}

/**
 * @param {string} url
 * @param {string} text In place of the URL.
 * @returns {Element}
 */
export function pageLink(url, text = "") {
  const pieces = (text || shortUrl(url)).split(/(?<=\/)/).flatMap((piece) => [piece, make("wbr")]);
  return make("a", {href: address("page", {url}), title: url}, ...pieces);
}

/** @type {(url: string, name: string) => Element} */
export const sectionLink = (url, name) => make("a", {href: address("tree", {url}), title: shortUrl(url)}, name);

/** @type {(trail: import("./api.js").Branch[]) => Element} The last is the page itself. */
export const breadcrumb = (trail) => make("p.breadcrumb", {"aria-label": "breadcrumb"}, ...trail.flatMap(
  ({url, name}, i) => (i + 1 < trail.length ? [sectionLink(url, name), " › "] : [name])));

/** @type {(path: import("./api.js").ClickPath) => Element} */
export function clickPath({start, clicks}) {
  const line = make("div.clicks", {}, pageLink(start));
  for (const {text, to, backward} of clicks) line.append(backward ? " ← " : " → ", pageLink(to, text));
  return line;
}

/** @type {(pieces: string[]) => Element} Every second piece is a word that was found. */
export const snippet = (pieces) =>
  make("p", {}, ...pieces.map((piece, i) => (i % 2 === 1 ? make("mark", {}, piece) : piece)));

/**
 * A box whose text becomes the parameter `q` of a view.
 * @param {string} view
 * @param {string} text
 * @param {string} placeholder
 * @param {Element[]} more
 * @returns {Element}
 */
export function questionForm(view, text, placeholder, ...more) {
  const box = make("input", {name: "q", value: text, placeholder, "aria-label": view, spellcheck: "false", autocomplete: "off"});
  const form = /** @type {HTMLFormElement} */ (make("form", {}, box, ...more, make("button", {}, "Run")));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    /** @type {Parameters} */
    const parameters = {};
    new FormData(form).forEach((value, key) => { parameters[key] = String(value); });
    location.hash = address(view, parameters);
  });
  return form;
}

/**
 * @param {import("./api.js").Table} table
 * @param {string[]} pageColumns The columns that hold pages.
 * @param {(row: number) => Element[]} details What to show under a row.
 * @returns {Element}
 */
export function tableOf({columns, rows, total}, pageColumns, details = () => []) {
  if (rows.length === 0) return make("p.faint", {}, "Nothing.");
  const kinds = columns.map((_, i) => {
    if (rows.some((row) => typeof row[i] === "number")) return ".number";
    return rows.some((row) => String(row[i]).length > 24) ? ".long" : "";
  });
  const body = make("tbody");
  rows.forEach((row, index) => {
    body.append(make("tr", {}, ...row.map((cell, i) => {
      const text = cell === null ? "" : String(cell);
      return make(`td${kinds[i]}`, {}, text && pageColumns.includes(columns[i]) ? pageLink(text) : text);
    })));
    const more = details(index);
    if (more.length > 0) body.append(make("tr.detail", {}, make("td", {colspan: columns.length}, ...more)));
  });
  const head = make("thead", {}, make("tr", {}, ...columns.map((name, i) => make(`th${kinds[i]}`, {}, name))));
  const rest = total && total > rows.length ? `The first ${rows.length} of ${counted(total, "row")}.` : "";
  return make("div", {}, make("table", {}, head, body), make("p.faint", {}, rest));
}
