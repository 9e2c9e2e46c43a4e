// Shows the view that the address names, as in #query?q=..., so that every view can be linked to.
import {site, withSite} from "./api.js";
import {auditView} from "./audit.js";
import {counted, errorCard} from "./elements.js";
import {pageView} from "./page.js";
import {queryView} from "./query.js";
import {reportView} from "./report.js";
import {schemaView} from "./schema.js";
import {searchView} from "./search.js";
import {treeView} from "./tree.js";

const VIEWS = new Map([
  ["tree", treeView], ["audit", auditView], ["query", queryView], ["search", searchView],
  ["schema", schemaView], ["report", reportView], ["page", pageView]]);

/** @type {(selector: string) => HTMLElement} */
const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/** @type {() => string} */
const firstView = () => (site.has_tree ? "tree" : "query");

/** @type {(name: string, parameters: import("./api.js").Parameters) => Promise<Element[]>} */
async function makeView(name, parameters) {
  find("#site").textContent = `${site.source} · ${counted(site.real_pages, "page")} · ${counted(site.links, "link")}`;
  find("nav a[href='#tree']").hidden = !site.has_tree;
  find("nav a[href='#audit']").hidden = !site.has_audit;
  return (VIEWS.get(name || firstView()) || queryView)(parameters);
}

/** @returns {Promise<void>} */
async function show() {
  const {hash} = location;
  const [name, ...rest] = hash.slice(1).split("?");
  const parameters = Object.fromEntries(new URLSearchParams(rest.join("?")));
  const main = find("main");
  main.setAttribute("aria-busy", "true");
  const parts = await withSite(() => makeView(name, parameters)).catch((error) => [errorCard(error)]);
  if (hash !== location.hash) return;
  const scrolled = main.querySelector(".outline")?.scrollTop || 0;
  main.replaceChildren(...parts);
  main.querySelector(".outline")?.scrollTo(0, scrolled);
  main.querySelector(".outline [aria-current=true]")?.scrollIntoView({block: "nearest"});
  main.setAttribute("aria-busy", "false");
  document.querySelectorAll("nav a").forEach((link) =>
    link.toggleAttribute("aria-current", link.getAttribute("href") === `#${name || firstView()}`));
  const box = main.querySelector("input");
  if (box) {
    box.focus({preventScroll: true});
    box.setSelectionRange(box.value.length, box.value.length);
  }
  if (name === "page") scrollTo(0, 0);
}

addEventListener("hashchange", show);
show();
