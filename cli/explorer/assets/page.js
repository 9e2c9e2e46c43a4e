// One page, with its links in and out.
import {get} from "./api.js";
import {faultCards} from "./audit.js";
import {breadcrumb, card, clickPath, counted, make, sectionLink, tableOf} from "./elements.js";

/** @typedef {import("./api.js").Table & {total: number}} Links */
/**
 * @typedef {{url: string, title: string, text: string, status: number | null, depth: number | null,
 *   content_type: string, internal: boolean, path: import("./api.js").ClickPath, in: Links, out: Links,
 *   breadcrumb: import("./api.js").Branch[], faults: Links}} Page
 */

/** @type {(parameters: import("./api.js").Parameters) => Promise<Element[]>} */
export async function pageView({url = ""}) {
  /** @type {Page} */
  const page = await get("page", {url, limit: "300"});
  const facts = [
    page.status === null ? "no response" : `status ${page.status}`,
    page.depth === null ? "not reached from the start" : `${counted(page.depth, "click")} from the start`,
    page.content_type,
    page.internal ? "" : "external"];
  // An imported node may be called anything, "javascript:" included.
  const original = /^https?:\/\//.test(page.url) ? make("a", {href: page.url, rel: "noreferrer"}, page.url) : page.url;
  const place = page.breadcrumb[page.breadcrumb.length - 1];
  const below = place && place.pages > 1 ? [" · ", sectionLink(place.url, `${counted(place.pages - 1, "page")} under it`)] : [];
  return [
    make("section", {}, place ? breadcrumb(page.breadcrumb) : "", make("h1", {}, page.title || page.url), make("p", {}, original),
      make("p.faint", {}, facts.filter(Boolean).join(" · "), ...below), make("p", {}, page.text), clickPath(page.path)),
    ...faultCards(page.faults),
    make("div.columns.even", {},
      card(`${counted(page.in.total, "link")} in`, tableOf(page.in, ["url"])),
      card(`${counted(page.out.total, "link")} out`, tableOf(page.out, ["url"])))];
}
