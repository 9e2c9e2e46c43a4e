"""Renders a generated docsify site, and PostgreSQL's documentation, which has no scripts."""

import random
import shutil
from pathlib import Path

from common import (SITEPATH, WORK, fresh, measured, nginx, node_modules, print_table, site_folder,
                    sitepath)

PAGES = 200
SECTIONS = 10
SHELL = """<!doctype html><meta charset=utf-8><div id=app></div>
<script>$docsify = {loadSidebar: true, noEmoji: true, alias: {'/.*/_sidebar.md': '/_sidebar.md'}}
</script><script src=docsify.min.js></script>"""


def docsify_site() -> Path:
    """Every page has 300 words, and a sidebar that lists them all."""
    folder = fresh(WORK / "docsify-site")
    names = [f"part{page % SECTIONS}/page{page}" for page in range(1, PAGES)]
    letters = random.Random(1)
    for name in ("README", *names):
        words = ("".join(letters.choices("aeioubdklmnst", k=6)) for _ in range(300))
        file = folder / f"{name}.md"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(f"# {name}\n\n{' '.join(words)}\n")
    (folder / "_sidebar.md").write_text("".join(f"- [{name}](/{name})\n" for name in names))
    (folder / "index.html").write_text(SHELL)
    package = node_modules("docsify", "docsify@4") / "node_modules/docsify"
    shutil.copy(package / "lib/docsify.min.js", folder)
    return folder


def main() -> None:
    rows = []
    for site, folder in (("docsify", docsify_site()), ("postgresql", site_folder("postgresql"))):
        for tabs in (1, 4):
            database = fresh(WORK / "rendered.db")
            with nginx(folder) as url:
                seconds, megabytes = measured(
                    [SITEPATH, "crawl", url, "--render", "--tabs", str(tabs), "--db", database,
                     "--max-pages", str(PAGES), "--quiet"], shares_memory=True)
            (pages,), = sitepath("query", "select count(p) where p.real = true, p.words > 20",
                                 "--db", database)["rows"]
            if pages < 0.95 * PAGES:
                raise RuntimeError(f"only {pages} pages of {site} have their words")
            rows.append([site, tabs, PAGES / seconds, megabytes])
    print_table(["site", "tabs", "pages a second", "memory, MB"], rows)


if __name__ == "__main__":
    main()
