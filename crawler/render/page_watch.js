// Runs in every frame before the page's own scripts. In the top frame it leaves behind a function
// that waits a moment, and gives the page as HTML if nothing has changed in that time.
(() => {
  // A service worker would outlive the page, and would fetch the whole site for its cache.
  if (window.ServiceWorkerContainer) ServiceWorkerContainer.prototype.register = () => new window.Promise(() => {});
  // The browser would send each message down the pipe that all tabs share, and nobody reads them.
  for (const [name, member] of Object.entries(console)) {
    if (typeof member === 'function') Object.assign(console, {[name]: () => {}});
  }
  if (window !== window.top || location.protocol === 'about:') return;

  // The tab has shown other pages, and none may leave anything to this one.
  window.name = '';
  try {
    sessionStorage.clear();
  } catch {
    // A page that sandboxes itself has no storage.
  }

  const LONGEST_AWAITED_DELAY = 1500;
  const MOST_AWAITED_REPEATS = 2;
  const FEWEST_LETTERS = 20;
  // A page can replace these, and an <img> with such a name hides a member of the document.
  const Promise = window.Promise;
  /** @type {() => any} */
  const topElement = () => Reflect.get(Document.prototype, 'documentElement', document);
  const startTimer = window.setTimeout.bind(window);
  const stopTimer = window.clearTimeout.bind(window);
  const whenIdle = window.requestIdleCallback.bind(window);

  // Pages often show their content after a short delay, so a timer that is soon due is waited for. One
  // that has run a few times already is taken to run for ever.
  /** @type {Set<number>} */
  const awaitedTimers = new Set();
  /** @type {Map<string, number>} */
  const timerRuns = new Map();
  Object.assign(window, {
    /** @type {(handler: TimerHandler, delay?: number, ...rest: unknown[]) => number} */
    setTimeout(handler, delay = 0, ...rest) {
      if (typeof handler !== 'function' || delay > LONGEST_AWAITED_DELAY) return startTimer(handler, delay, ...rest);
      const kind = `${delay} ${String(handler).slice(0, 100)}`;
      const timer = startTimer(() => {
        if (awaitedTimers.delete(timer)) timerRuns.set(kind, (timerRuns.get(kind) ?? 0) + 1);
        handler.apply(window, rest);
      }, delay);
      if ((timerRuns.get(kind) ?? 0) <= MOST_AWAITED_REPEATS) awaitedTimers.add(timer);
      return timer;
    },
    /** @param {number} timer */
    clearTimeout(timer) {
      awaitedTimers.delete(timer);
      stopTimer(timer);
    },
  });

  /** The document and its open shadow roots, however deep. */
  function allRoots() {
    /** @type {(Document | ShadowRoot)[]} */
    const roots = [document];
    for (const root of roots) {
      root.querySelectorAll('*').forEach((element) => element.shadowRoot && roots.push(element.shadowRoot));
    }
    return roots;
  }

  /** @param {string} selector */
  function findAll(selector) {
    return allRoots().flatMap((root) => Array.from(root.querySelectorAll(selector)));
  }

  /** All that a crawl reads. It leaves out styles and classes, which an animation changes without end. */
  function substance() {
    const texts = allRoots().map((root) => (root === document ? topElement() : root)?.textContent);
    const addresses = findAll('[href], [src], [id]').map((each) => `${each.getAttribute('href')} ${each.getAttribute('src')} ${each.id}`);
    return `${location.href} ${texts.join('')} ${addresses.join(' ')}`;
  }

  function seemsEmpty() {
    return findAll('a[href]').length === 0 && (topElement()?.innerText?.trim().length ?? 0) < FEWEST_LETTERS;
  }

  // The reader takes an address that starts with '#' for a place in its own page, so routes are written
  // out. docsify writes such a place as "?id=name", whatever page it is in.
  function spellOutRoutes() {
    const here = location.href.replace(/\?id=[^&]*$/, '');
    for (const link of findAll('a[href]')) {
      const written = link.getAttribute('href') ?? '';
      const parts = '$docsify' in window ? /^((?:#|\/(?!\/)).*?)\?id=([^&]*)$/.exec(written) : null;
      if (parts) {
        const page = new URL(parts[1], document.baseURI).href;
        link.setAttribute('href', `${page === here ? '' : page}#${parts[2]}`);
      } else if (/^#(\/|!.)/.test(written)) {
        link.setAttribute('href', new URL(written, document.baseURI).href);
      }
    }
  }

  function html() {
    findAll('noscript').forEach((element) => element.remove());
    spellOutRoutes();
    const top = topElement();
    if (!top) return '';
    const startTag = top.cloneNode().outerHTML.replace(/<\/[^<]*>$/, '');
    const doctype = document.doctype ? '<!DOCTYPE html>' : '';
    /** @type {any} */
    const text = `${doctype}${startTag}${top.getHTML({shadowRoots: allRoots().slice(1)})}</html>`;
    return text.toWellFormed();
  }

  /**
   * @param {{quietMs: number, heedsSigns: boolean, mustSettle: boolean, mostBytes: number}} wishes
   *     With `heedsSigns`, a timer or an empty page is reason enough to go on waiting.
   * @returns {Promise<{url: string, html: string | null} | null>} Null if the page has not settled.
   */
  async function read({quietMs, heedsSigns, mustSettle, mostBytes}) {
    if (mustSettle) {
      const before = substance();
      await new Promise((resolve) => startTimer(resolve, quietMs));
      // A framework that builds its page in slices leaves the browser no idle time until it is done.
      await new Promise((resolve) => whenIdle(resolve, {timeout: 1000}));
      if (document.readyState !== 'complete' || substance() !== before) return null;
      if (heedsSigns && (awaitedTimers.size > 0 || seemsEmpty())) return null;
    }
    const text = html();
    return {url: location.href, html: text.length > mostBytes ? null : text};
  }

  Object.defineProperty(window, Symbol.for('sitepath'), {value: read});
})();
