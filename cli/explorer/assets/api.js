// The server's JSON API, and the shapes of its answers.

/** @typedef {string | number | boolean | null} Cell */
/** @typedef {{columns: string[], rows: Cell[][], total?: number}} Table */
/** @typedef {{start: string, clicks: {text: string, to: string, backward: boolean}[]}} ClickPath */
/** @typedef {{plan: string, edges: number, summary_edges: number, plan_ms: number, run_ms: number}} Stats */
/**
 * @typedef {object} Site
 * @property {string} source
 * @property {number} pages
 * @property {number} real_pages
 * @property {boolean} has_tree
 * @property {boolean} has_audit
 * @property {number} links
 * @property {string[]} roots
 * @property {string[]} labels
 * @property {string[]} schemas
 * @property {{title: string, query: string}[]} examples
 * @property {{name: string, summary: string, query: string, page_columns: string[]}[]} reports
 */
/** @typedef {{url: string, name: string, pages: number, evidence: string | null, reason: string, archive: boolean}} Branch */
/** @typedef {Record<string, string>} Parameters */

// Every answer is stamped with the state of the site that it came from.
const stamps = {
  ofSite: "",  // That of `site`, or "" before it is filled in.
  latest: "",  // That of the last answer, or "" if there has been none since the last check.
};

/** The server was too slow, or had too little memory, to finish. */
export class Unfinished extends Error {}

/**
 * Throws the server's message if it refuses.
 * @template Answer
 * @param {string} route
 * @param {Parameters} parameters
 * @returns {Promise<Answer>}
 */
export async function get(route, parameters = {}) {
  const response = await fetch(`api/${route}?${new URLSearchParams(parameters)}`);
  stamps.latest = response.headers.get("Sitepath-Site") || "";
  const answer = await response.json().catch(() => ({error: response.statusText}));
  if (!response.ok) throw new (response.status === 503 ? Unfinished : Error)(answer.error);
  return answer;
}

/** @type {Site} Filled in before any view is made. */
export const site = {
  source: "", pages: 0, real_pages: 0, has_tree: false, has_audit: false, links: 0,
  roots: [], labels: [], schemas: [], examples: [], reports: [],
};

/** @returns {Promise<void>} */
async function loadSite() {
  Object.assign(site, await get("site"));
  stamps.ofSite = stamps.latest;
}

/**
 * Makes something that reads `site`, and makes it again if `site` proves to be out of date. The
 * server is asked for the site only if the other answers do not show that it is still the same.
 * @template Made
 * @param {() => Promise<Made>} make
 * @returns {Promise<Made>}
 */
export async function withSite(make) {
  stamps.latest = "";
  if (!stamps.ofSite) await loadSite();
  const used = stamps.ofSite;
  const made = make();
  await made.catch(() => {});
  if (stamps.latest !== used) await loadSite();
  return stamps.ofSite === used ? made : make();
}
