// The audit's findings, by cause and the worst first.
import {get} from "./api.js";
import {address, card, counted, make, pageLink, shortUrl} from "./elements.js";

/** @typedef {import("./api.js").Table & {total: number}} Findings */
/** @typedef {{rule: string, severity: string, subject: string, detail: string, pages: number, places: Findings}} Cause */
/** @typedef {{summary: string, not_judged: string[], causes: Cause[], total: number}} Audit */

/** @type {(table: Findings) => Record<string, string>[]} Each row by its columns' names, with "" for null. */
const recordsOf = ({columns, rows}) => rows.map(
  (row) => Object.fromEntries(columns.map((name, i) => [name, String(row[i] ?? "")])));

/** @type {(severity: string, rule: string) => Element} */
const badge = (severity, rule) => make(`span.badge.is-${severity}`, {title: severity}, rule);

/** @type {(finding: Record<string, string>) => Element} */
function placeLine({page, line, section, path}) {
  // A style sheet or a sitemap is no page of the graph, so it has no section, path or view.
  const where = section || path || !/\.(css|xml)(\?|$)/.test(page) ? pageLink(page) : shortUrl(page);
  return make("li", {}, where, line ? `, line ${line}` : "", make("span.faint", {title: path}, section ? ` · ${section}` : ""));
}

/** @type {(cause: Cause, number: number) => Element} */
function causeCard({rule, severity, subject, detail, pages, places}, number) {
  const more = places.total - places.rows.length;
  return make("section.cause", {},
    make("h2", {}, badge(severity, rule), " ", make("code", {}, subject), make("span.faint", {}, pages > 1 ? ` ${counted(pages, "page")}` : "")),
    make("p", {}, detail),
    make("ul", {}, ...recordsOf(places).map(placeLine)),
    more > 0 ? make("a", {href: address("audit", {cause: String(number)})}, `and ${more.toLocaleString("en")} more`) : "");
}

/** @type {(faults: Findings) => Element[]} The faults of one page's references, if it has any. */
export function faultCards(faults) {
  if (faults.total === 0) return [];
  return [card(`${counted(faults.total, "reference")} to mend`, make("table", {}, make("tbody", {}, ...recordsOf(faults).map(
    ({rule, severity, line, target, detail}) => make("tr", {},
      make("td", {}, badge(severity, rule)), make("td", {}, line ? `line ${line}` : ""),
      make("td.long", {}, make("code", {}, shortUrl(target))), make("td.long", {}, detail))))))];
}

/** @type {(parameters: import("./api.js").Parameters) => Promise<Element[]>} */
export async function auditView({cause = ""}) {
  if (cause) return [make("p", {}, make("a", {href: "#audit"}, "All findings")), causeCard(await get("audit", {cause, limit: "1000"}), Number(cause))];
  /** @type {Audit} */
  const audit = await get("audit", {limit: "200"});
  const rest = audit.total > audit.causes.length ? ` The first ${audit.causes.length} causes are shown.` : "";
  return [
    make("section", {}, make("h1", {}, "Audit"), make("p", {}, audit.summary + rest),
      ...audit.not_judged.map((line) => make("p.faint", {}, `Not judged by ${line}`))),
    ...audit.causes.map(causeCard)];
}
