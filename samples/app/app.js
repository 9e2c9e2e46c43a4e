// A small application whose pages are made in the browser, with the History API.

/** @typedef {{name: string, path: string, children?: Entry[]}} Entry */

/**
 * @param {Entry[]} entries
 * @returns {string}
 */
function menu(entries) {
  const item = (/** @type {Entry} */ entry) =>
    `<li><a href="${entry.path}">${entry.name}</a>${entry.children ? menu(entry.children) : ''}</li>`;
  return `<ul>${entries.map(item).join('')}</ul>`;
}

/**
 * @param {string} tag
 * @param {string} html
 */
function fill(tag, html) {
  document.getElementsByTagName(tag)[0].innerHTML = html;
}

async function show() {
  const answer = await fetch(`/pages${location.pathname.replace(/\/$/, '/home')}.json`);
  const page = answer.ok ? await answer.json() : {title: 'Sorry', html: '<p>We have no such page.'};
  document.title = `${page.title} | Seed box`;
  fill('main', `<h1>${page.title}</h1>${page.html}`);
}

document.addEventListener('click', (event) => {
  if (!(event.target instanceof HTMLAnchorElement) || event.target.origin !== location.origin) return;
  event.preventDefault();
  history.pushState(null, '', event.target.href);
  show();
});
window.addEventListener('popstate', show);

fetch('/menu.json').then(async (answer) => fill('nav', menu(await answer.json())));
show();
