// The site's outline, and beside it one section: its pages, its neighbours and a search within it.
import {get} from "./api.js";
import {address, breadcrumb, card, counted, errorCard, make, pageLink, questionForm, sectionLink, shortUrl} from "./elements.js";
import {outline} from "./outline.js";
import {hits} from "./search.js";

/** @typedef {import("./api.js").Branch} Branch */
/** @typedef {import("./api.js").Table & {total: number}} Rows */
/** @typedef {{breadcrumb: Branch[], query: string, pages: Rows, out: Rows, in: Rows}} Section */

const MOST_NEIGHBOURS = 8;

/** @type {(title: string, neighbours: Rows) => Element} */
function neighbourCard(title, {rows, total}) {
  const shown = rows.slice(0, MOST_NEIGHBOURS);
  const lines = shown.map(([url, name, links]) => make("tr", {},
    make("td.long", {}, sectionLink(String(url), String(name))), make("td.number.faint", {}, counted(Number(links), "link"))));
  if (total === 0) return card(title, make("p.faint", {}, "None, but for menus."));
  return card(title, make("table", {}, ...lines), total > shown.length ? make("p.faint", {}, `and ${total - shown.length} more`) : "");
}

/** @type {(pages: Rows) => Element} */
function pagesCard({rows, total}) {
  /** @type {Map<unknown, number>} */
  const depths = new Map();
  const lines = rows.map(([url, parent, , name, evidence]) => {
    const depth = (depths.get(parent) ?? -1) + 1;
    depths.set(url, depth);
    const guess = evidence === "clicks" ? make("span.guess", {title: "Its parent is only a guess from clicks"}, "guess") : "";
    return make("tr", {},
      make("td.long", {}, make("span.indent", {}, "\u2003".repeat(Math.min(depth, 12))), pageLink(String(url), String(name)), guess),
      make("td.long.faint", {}, shortUrl(String(url))));
  });
  return card("Pages", make("table", {}, ...lines),
    total > rows.length ? make("p.faint", {}, `The first ${rows.length} of ${counted(total, "page")}.`) : "");
}

/** @type {(section: Section, q: string) => Element} */
function headCard({breadcrumb: trail, query}, q) {
  const {url, name, pages, reason} = trail[trail.length - 1];
  return make("section", {}, trail.length > 1 ? breadcrumb(trail) : "", make("h1", {}, name),
    make("p.faint", {}, `${counted(pages, "page")} · `, pageLink(url), trail.length > 1 ? ` · evidence: ${reason}` : "", " · ",
      make("a", {href: address("query", {q: query})}, "as a query")),
    questionForm("tree", q, `Search in ${name}`, make("input", {type: "hidden", name: "url", value: url})));
}

/** @type {(parameters: import("./api.js").Parameters) => Promise<Element[]>} */
export async function treeView({url = "", q = ""}) {
  /** @type {{children: Branch[]}} */
  const {children: tops} = url ? {children: []} : await get("tree", {limit: "1"});
  if (!url && tops.length === 0) return [card("The tree", make("p.faint", {}, "The crawl found no real page."))];
  /** @type {Section} */
  const section = await get("section", {url: url || tops[0].url, limit: "200"});
  const neighbours = section.breadcrumb.length === 1 ? "" : make("div.columns.even", {},
    neighbourCard("It links to", section.out), neighbourCard("It is linked from", section.in));
  const body = q.trim() ? [await hits(q, url).catch(errorCard)] : [neighbours, pagesCard(section.pages)];
  return [make("div.columns", {}, await outline(section.breadcrumb), make("div.stack", {}, headCard(section, q), ...body))];
}
