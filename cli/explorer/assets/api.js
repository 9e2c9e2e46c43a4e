// The server's JSON API, and the shapes of its answers.

/** @typedef {string | number | boolean | null} Cell */
/** @typedef {{columns: string[], rows: Cell[][], total?: number}} Table */
/** @typedef {{start: string, clicks: {text: string, to: string, backward: boolean}[]}} ClickPath */
/** @typedef {{plan: string, edges: number, summary_edges: number, plan_ms: number, run_ms: number}} Stats */
/**
 * @typedef {object} Site
 * @property {string} source
 * @property {number} pages
 * @property {number} html_pages
 * @property {number} links
 * @property {string[]} roots
 * @property {string[]} labels
 * @property {string[]} schemas
 * @property {{title: string, query: string}[]} examples
 * @property {{name: string, summary: string, query: string}[]} reports
 */
/** @typedef {Record<string, string>} Parameters */

/**
 * Throws the server's message if it refuses.
 * @template Answer
 * @param {string} route
 * @param {Parameters} parameters
 * @returns {Promise<Answer>}
 */
export async function get(route, parameters = {}) {
  const response = await fetch(`api/${route}?${new URLSearchParams(parameters)}`);
  const answer = await response.json().catch(() => ({error: response.statusText}));
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/** @type {Site} Filled in before any view is made. */
export const site = {
  source: "", pages: 0, html_pages: 0, links: 0,
  roots: [], labels: [], schemas: [], examples: [], reports: [],
};
