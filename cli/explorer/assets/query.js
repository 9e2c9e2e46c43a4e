// The query box, its rows and its plan.
import {Unfinished, get, site} from "./api.js";
import {address, card, chips, clickPath, counted, errorCard, make, questionForm, snippet, tableOf} from "./elements.js";

/** @typedef {import("./api.js").Stats} Stats */
/**
 * @typedef {import("./api.js").Table & {truncated: boolean, page_columns: number[], hints: string[],
 *   paths: import("./api.js").ClickPath[][], snippets: string[][], explanation: Explanation | Error}} Answer
 * @typedef {import("./api.js").Table & {pruned: string, row_count: number, stats: Stats, naive: Stats | null}} Explanation
 */

const PLANS = ["auto", "naive", "prune", "two-phase", "extents", "index", "views"];

const LANGUAGE = [
  ["*.Guide via tree", "the section Guide, with all that is filed under it"],
  ["\"Guide\".\"Soil\"._ via tree", "the pages just under Soil, by the names in the menu"],
  ["_ and *", "any one step, and any run of steps"],
  ["A.B  A|B  A*  A?  ^A", "one after the other; either; repeated; optional; backwards"],
  ["[content & Guide]", "without via tree, a step is a link: here, one in a page's text that leads into Guide"],
  ["select p where PATH.p in DB", "the pages at the end of a path from the start"],
  ["p matches \"word\", p.level > 2", "conditions on a page's words and fields"],
];

// The plan stays folded or open from one query to the next.
const planPanel = {isOpen: false};

/** @returns {Element} */
function introduction() {
  const labels = site.labels.slice(0, 80).map((label) => {
    const name = /^[A-Za-z]\w*$/.test(label) ? label : `\`${label}\``;
    return {text: label, href: address("query", {q: `*.${name} via ${site.has_tree ? "tree" : "down"}`})};
  });
  const lines = LANGUAGE.map(([form, meaning]) =>
    make("tr", {}, make("td", {}, make("code", {}, form)), make("td", {}, meaning)));
  return make("div.columns.even", {},
    card("The language in a minute", make("table", {}, ...lines)), card("This site's labels", chips(labels)));
}

/** @type {(explanation: Explanation) => Element} */
function planCard({stats, naive, pruned, rows}) {
  const max = Math.max(1, stats.edges, naive ? naive.edges : 0);
  /** @type {(name: string, run: Stats) => Element} */
  const bar = (name, run) => make("div", {},
    make("div.bar", {}, make("b", {}, name), `${counted(run.edges, "link")} followed`),
    make("progress", {max, value: run.edges}));
  const candidates = rows.map(([, plan, chosen, links, , how]) => make(chosen ? "p.candidate" : "p.candidate.faint", {},
    make("b", {}, `${chosen ? "✓ " : ""}${plan}`), ` about ${counted(Number(links), "link")}`, make("br"), String(how)));
  const summary = `Plan: ${stats.plan}, ${counted(stats.edges, "link")} followed`;
  const panel = make("details.plan", {open: planPanel.isOpen}, make("summary", {}, summary), bar(stats.plan, stats),
    naive ? bar("naive", naive) : make("p.faint", {}, "The naive plan ran out of time."),
    make("p.faint", {}, `${counted(stats.summary_edges, "summary edge")}, ${(stats.plan_ms + stats.run_ms).toFixed(1)} ms`),
    ...candidates,
    make("details.candidate", {}, make("summary", {}, "The pruned query"), make("code", {}, pruned)));
  panel.addEventListener("toggle", () => { planPanel.isOpen = panel.hasAttribute("open"); });
  return make("section", {}, panel);
}

/**
 * One run gives the first rows, their number and the plan. If there are too many to count, the
 * first rows alone may still be found in time.
 * @type {(q: string, plan: string) => Promise<Answer>}
 */
async function ask(q, plan) {
  const parameters = {q, plan, limit: "200"};
  try {
    return await get("query", {...parameters, explain: "true"});
  } catch (error) {
    if (!(error instanceof Unfinished)) throw error;
    /** @type {Answer} */
    const answer = await get("query", parameters);
    return {...answer, explanation: error};
  }
}

/** @type {(q: string, plan: string) => Promise<Element>} */
async function results(q, plan) {
  const answer = await ask(q, plan);
  const {explanation} = answer;
  const total = explanation instanceof Error ? answer.rows.length : explanation.row_count;
  const table = tableOf({...answer, total}, answer.page_columns.map((i) => answer.columns[i]), (row) => [
    ...answer.paths[row].filter((path) => path.clicks.length > 0).map(clickPath),
    ...answer.snippets.slice(row, row + 1).map(snippet)]);
  const more = answer.truncated && explanation instanceof Error ? "More than " : "";
  return make("div.stack", {},
    explanation instanceof Error ? errorCard(explanation) : planCard(explanation),
    card(more + counted(total, "row"), ...answer.hints.map((hint) => make("p.faint", {}, hint)), table));
}

/** @type {(parameters: import("./api.js").Parameters) => Promise<Element[]>} */
export async function queryView({q = "", plan = "auto"}) {
  const plans = make("select", {name: "plan", "aria-label": "plan"},
    ...PLANS.map((name) => make("option", {selected: name === plan}, name)));
  const examples = site.examples.map(({title, query}) =>
    ({text: title, href: address("query", {q: query}), current: query === q}));
  return [
    make("section", {}, questionForm("query", q, site.examples[0].query, plans), chips(examples)),
    q.trim() ? await results(q, plan).catch(errorCard) : introduction()];
}
