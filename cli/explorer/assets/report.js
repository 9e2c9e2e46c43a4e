// The overview, and each report in full.
import {get, site} from "./api.js";
import {address, card, chips, make, tableOf} from "./elements.js";

/** @returns {Promise<Element>} */
async function overview() {
  /** @type {import("./api.js").Table} */
  const {rows} = await get("report");
  return make("div.tiles", {}, ...rows.map(([kind, count, finding]) => make("section", {},
    make("a", {href: address("report", {kind: String(kind)})}, String(kind), make("b", {}, Number(count).toLocaleString("en"))),
    make("p.faint", {}, String(finding)))));
}

/** @type {(parameters: import("./api.js").Parameters) => Promise<Element[]>} */
export async function reportView({kind = ""}) {
  const menu = chips(["", ...site.reports.map(({name}) => name)].map(
    (name) => ({text: name || "overview", href: address("report", {kind: name}), current: name === kind})));
  const report = site.reports.find(({name}) => name === kind);
  if (!report) return [menu, await overview()];
  const query = report.query
    ? make("p.faint", {}, "Built on ", make("a", {href: address("query", {q: report.query})}, make("code", {}, report.query)))
    : "";
  return [menu, card(report.summary, query, tableOf(await get("report", {kind, limit: "300"}), report.page_columns))];
}
