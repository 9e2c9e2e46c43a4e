// A picture of a schema, with its states in columns by their distance from the root.
import {get, site} from "./api.js";
import {address, card, chips, counted, make, tableOf} from "./elements.js";

/**
 * @typedef {object} Schema
 * @property {string} name
 * @property {string} root
 * @property {{name: string, pages: number}[]} states
 * @property {{from: string, to: string, test: string, links: number}[]} edges
 * @property {number} hidden_edges
 */
/** @typedef {{x: number, y: number}} Point */

const BOX = {width: 196, height: 26};
const STEP = {x: 262, y: 34};
const MARGIN = 24;

const PLAIN_NAMES = new Map([["root", "The start"], ["other", "Other pages"], ["external", "Other sites"]]);

/** @type {(state: string) => string} */
const plainName = (state) => PLAIN_NAMES.get(state) || state;

/** @type {(schema: Schema) => {places: Map<string, Point>, width: number, height: number}} */
function layOut({root, states, edges}) {
  const seen = new Set([root]);
  const columns = [[root]];
  for (const column of columns) {
    const next = [...new Set(column.flatMap((name) => edges.filter(({from}) => from === name).map(({to}) => to)))]
      .filter((name) => !seen.has(name));
    next.forEach((name) => seen.add(name));
    if (next.length > 0) columns.push(next);
  }
  columns[columns.length - 1].push(...states.map(({name}) => name).filter((name) => !seen.has(name)));
  const tallest = Math.max(...columns.map((column) => column.length));
  const places = new Map();
  columns.forEach((column, across) => column.forEach((name, down) => places.set(name, {
    x: 2 + across * STEP.x,
    y: MARGIN + ((down + 0.5) * tallest / column.length - 0.5) * STEP.y,
  })));
  return {places, width: columns.length * STEP.x, height: (tallest - 1) * STEP.y + 2 * MARGIN};
}

/** @type {(from: Point, to: Point) => string} */
function curve(from, to) {
  const right = from.x + BOX.width;
  if (from === to) return `M${right} ${from.y - 7}c26 -10 26 24 0 14`;
  if (from.x === to.x) return `M${right} ${from.y}C${right + 64} ${from.y} ${right + 64} ${to.y} ${right} ${to.y}`;
  const [start, end] = from.x < to.x ? [right, to.x] : [from.x, to.x + BOX.width];
  const middle = (start + end) / 2;
  return `M${start} ${from.y}C${middle} ${from.y} ${middle} ${to.y} ${end} ${to.y}`;
}

/** @type {(schema: Schema, chosen: string) => Element} */
function picture(schema, chosen) {
  const {places, width, height} = layOut(schema);
  /** @type {(name: string) => Point} */
  const place = (name) => places.get(name) || {x: 0, y: 0};
  const arrow = make("svg:marker",
    {id: "arrow", markerUnits: "userSpaceOnUse", markerWidth: 8, markerHeight: 8, refX: 7, refY: 4, orient: "auto"},
    make("svg:path", {d: "M0 0 8 4 0 8z"}));
  const edges = schema.edges.map(({from, to, test, links}) => make(
    from === chosen || to === chosen ? "svg:path.near" : "svg:path",
    {d: curve(place(from), place(to)), "stroke-width": 0.7 + 0.5 * Math.log10(1 + links), "marker-end": "url(#arrow)"},
    make("svg:title", {}, `${test}: ${counted(links, "link")}`)));
  const states = schema.states.map(({name, pages}) => {
    const {x, y} = place(name);
    const shown = plainName(name);
    return make("svg:a", {href: address("schema", {name: schema.name, state: name}), "aria-current": name === chosen},
      make("svg:title", {}, shown),
      make("svg:rect", {x, y: y - BOX.height / 2, rx: 6, ...BOX}),
      make("svg:text", {x: x + 9, y: y + 4}, shown.length > 21 ? `${shown.slice(0, 20)}…` : shown),
      make("svg:text.size", {x: x + BOX.width - 9, y: y + 4}, pages.toLocaleString("en")));
  });
  return make("svg:svg.picture", {viewBox: `0 0 ${width} ${height}`, width}, arrow, ...edges, ...states);
}

/** @type {(parameters: import("./api.js").Parameters) => Promise<Element[]>} */
export async function schemaView({name = site.schemas.includes("tree") ? "tree" : "", state = ""}) {
  /** @type {Schema} */
  const schema = await get("schema", {name, coarse: "true"});
  const pages = state
    ? card(plainName(state), tableOf(await get("extent", {name, state, coarse: "true", limit: "200"}), ["url"]))
    : card("Pages", make("p.faint", {}, "Click a state to list its pages."));
  const hidden = schema.hidden_edges > 0 ? ` Not drawn: ${counted(schema.hidden_edges, "lighter edge")}.` : "";
  return [make("div.stack", {},
    card("How the sections link to each other",
      make("p.faint", {}, `A box is a state of the schema, with the number of its pages.${hidden}`),
      chips(site.schemas.map((each) => ({text: each, href: address("schema", {name: each}), current: each === schema.name}))),
      picture(schema, state)),
    pages)];
}
