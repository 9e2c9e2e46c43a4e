// Pages by their words.
import {get} from "./api.js";
import {card, counted, errorCard, make, questionForm, snippet, tableOf} from "./elements.js";

/** @type {(q: string, under?: string) => Promise<Element>} */
export async function hits(q, under = "") {
  /** @type {import("./api.js").Table & {total: number, snippets: string[][]}} */
  const found = await get("search", {q, under, limit: "50"});
  const table = {...found, columns: found.columns.slice(0, 2)};
  table.rows = found.rows.map((row) => row.slice(0, 2));
  return card(counted(found.total, "page"), tableOf(table, ["url"], (row) => [snippet(found.snippets[row])]));
}

/** @type {(parameters: import("./api.js").Parameters) => Promise<Element[]>} */
export async function searchView({q = ""}) {
  const form = make("section", {}, questionForm("search", q, "words, \"a phrase\", or a prefix*"));
  return q.trim() ? [form, await hits(q).catch(errorCard)] : [form];
}
