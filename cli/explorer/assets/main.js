// Shows the view that the address names, as in #query?q=..., so that every view can be linked to.
import {site, withSite} from "./api.js";
import {counted, errorCard} from "./elements.js";
import {pageView} from "./page.js";
import {queryView} from "./query.js";
import {reportView} from "./report.js";
import {schemaView} from "./schema.js";
import {searchView} from "./search.js";

const VIEWS = new Map([
  ["query", queryView], ["search", searchView], ["schema", schemaView], ["report", reportView], ["page", pageView]]);

/** @type {(selector: string) => HTMLElement} */
const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/** @type {(name: string, parameters: import("./api.js").Parameters) => Promise<Element[]>} */
async function makeView(name, parameters) {
  find("#site").textContent = `${site.source} · ${counted(site.html_pages || site.pages, "page")} · ${counted(site.links, "link")}`;
  return (VIEWS.get(name) || queryView)(parameters);
}

/** @returns {Promise<void>} */
async function show() {
  const {hash} = location;
  const [name, ...rest] = (hash.slice(1) || "query").split("?");
  const parameters = Object.fromEntries(new URLSearchParams(rest.join("?")));
  const main = find("main");
  main.setAttribute("aria-busy", "true");
  const parts = await withSite(() => makeView(name, parameters)).catch((error) => [errorCard(error)]);
  if (hash !== location.hash) return;
  main.replaceChildren(...parts);
  main.setAttribute("aria-busy", "false");
  document.querySelectorAll("nav a").forEach((link) =>
    link.toggleAttribute("aria-current", link.getAttribute("href") === `#${name}`));
  const box = main.querySelector("input");
  if (box) {
    box.focus();
    box.setSelectionRange(box.value.length, box.value.length);
  }
  if (name === "page") scrollTo(0, 0);
}

addEventListener("hashchange", show);
show();
