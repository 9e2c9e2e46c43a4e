// The tree as an outline. A branch is fetched when it is first unfolded.
import {get} from "./api.js";
import {counted, errorCard, make, sectionLink} from "./elements.js";

/** @typedef {import("./api.js").Branch} Branch */

// What is unfolded stays so from one view to the next.
/** @type {Set<string>} */
const unfolded = new Set();

// Fewer archives or stray pages than this are not worth a group of their own.
const FEWEST_IN_GROUP = 4;

/**
 * @param {string} key
 * @param {Element} line
 * @param {() => Promise<Element>} contents
 * @returns {Promise<Element>}
 */
async function foldable(key, line, contents) {
  const button = make("button.fold", {"aria-expanded": String(unfolded.has(key)), "aria-label": "Fold or unfold"});
  line.prepend(button);
  const item = make("li", {}, line, unfolded.has(key) ? await contents() : "");
  button.addEventListener("click", async () => {
    const opens = !unfolded.delete(key);
    if (opens) unfolded.add(key);
    button.setAttribute("aria-expanded", String(opens));
    const below = opens ? await contents().catch(errorCard) : "";
    item.replaceChildren(line, unfolded.has(key) ? below : "");
  });
  return item;
}

/** @type {(branch: Branch, chosen: string) => Promise<Element>} */
async function branchItem({url, name, pages}, chosen) {
  const line = make("div.line", {"aria-current": url === chosen}, sectionLink(url, name));
  if (pages === 1) return make("li.leaf", {}, line);
  line.append(make("span.size", {title: counted(pages, "page")}, pages.toLocaleString("en")));
  return foldable(url, line, () => childList(url, chosen));
}

/** @type {(branches: Branch[], chosen: string) => Promise<Element[]>} */
const branchItems = (branches, chosen) => Promise.all(branches.map((branch) => branchItem(branch, chosen)));

/** @type {(parent: string, chosen: string) => Promise<Element>} */
async function childList(parent, chosen) {
  /** @type {{children: Branch[], total: number}} */
  const {children, total} = await get("tree", {url: parent});
  const aside = children.filter(({archive, evidence}) => (parent ? archive : evidence !== "root"));
  const grouped = aside.length >= (parent ? FEWEST_IN_GROUP : 1) && aside.length < children.length ? aside : [];
  const list = make("ul", {}, ...await branchItems(children.filter((child) => !grouped.includes(child)), chosen));
  if (grouped.length > 0) {
    const key = `group under ${parent}`;
    if (grouped.some(({url}) => url === chosen || unfolded.has(url))) unfolded.add(key);
    const size = grouped.reduce((sum, {pages}) => sum + pages, 0);
    const line = make("div.line.faint", {}, make("span", {}, parent ? "Tags, authors and dates" : "Under no root"),
      make("span.size", {}, size.toLocaleString("en")));
    list.append(await foldable(key, line, async () => make("ul", {}, ...await branchItems(grouped, chosen))));
  }
  if (total > children.length) list.append(make("li.leaf.faint", {}, `and ${(total - children.length).toLocaleString("en")} more`));
  return list;
}

/** @type {(trail: Branch[]) => Promise<Element>} It is unfolded down to the last page of the trail. */
export async function outline(trail) {
  trail.forEach(({url, pages}) => pages > 1 && unfolded.add(url));
  return make("section.outline", {"aria-label": "outline"}, await childList("", trail[trail.length - 1].url));
}
