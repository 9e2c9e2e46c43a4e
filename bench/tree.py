"""Scores the inferred tree against each site's own. Arguments choose among the sites."""

import contextlib
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from common import BENCH, WORK, fresh, nginx, print_table, server, site_folder, sitepath
from tree_truth import ROOT, TRUTHS, Truth, html_files, without_declarations

# Each has a run.sh that builds and serves one site, and writes each page's parent to a file.
GENERATED = Path(os.environ.get("SITEPATH_SITES", BENCH.parent.parent / "shared" / "sites"))
GARDENS = {
    "mkdocs": (["mkdocs/run.sh"], 9103, "mkdocs/truth.tsv"),
    "hugo": (["hugo/run.sh"], 9105, "hugo/truth.tsv"),
    "wordpress": (["wordpress/run.sh", "pretty"], 9101, "wordpress/truth.tsv"),
    "wordpress-plain": (["wordpress/run.sh", "plain"], 9111, "wordpress/truth-plain.tsv"),
}
DOCUMENTATION = [*TRUTHS, "python-cut", "postgresql-cut"]
DATABASE = WORK / "tree.db"


def pairs_in(parents: Truth, pages: set[str], root: str) -> set[tuple[str, str]]:
    """Each of these pages with each of its ancestors but the root."""
    pairs = set()
    for page in pages:
        ancestor = parents.get(page)
        while ancestor and ancestor != root and (ancestor, page) not in pairs:
            pairs.add((ancestor, page))
            ancestor = parents.get(ancestor)
    return pairs


def scores(found: Truth, truth: Truth, root: str) -> list[object]:
    """Pages, precision, recall and F1, over the crawled pages whose parent is known."""
    pages = truth.keys() & found.keys()
    ours, theirs = pairs_in(found, pages, root), pairs_in(truth, pages, root)
    both = len(ours & theirs)
    shares = both / len(ours), both / len(theirs), 2 * both / (len(ours) + len(theirs))
    return [len(pages), *(f"{share:.3f}" for share in shares)]


def crawled_tree(url: str) -> Truth:
    sitepath("crawl", url, "--db", fresh(DATABASE))
    return {row[0]: row[1] or "" for row in sitepath("tree", "--db", DATABASE)["rows"]}


def cut_copy(folder: Path) -> Path:
    copy = fresh(WORK / "cut")
    for file in html_files(folder):
        (copy / file).parent.mkdir(parents=True, exist_ok=True)
        (copy / file).write_text(without_declarations((folder / file).read_text()))
    return copy


def score_documentation(name: str) -> list[object]:
    site = name.removesuffix("-cut")
    folder = site_folder(site)
    with nginx(folder if name == site else cut_copy(folder)) as url:
        found = crawled_tree(url)

    def file_at(address: str) -> str:
        file = address.removeprefix(url.removesuffix(ROOT))
        return file + ROOT if address.endswith("/") else file

    return [*scores({file_at(page): file_at(parent) for page, parent in found.items()},
                    TRUTHS[site](folder), ROOT), ""]


@contextlib.contextmanager
def garden(name: str) -> Iterator[tuple[str, Truth]]:
    """Serves the site, and gives its URL and its pages' parents."""
    (script, *arguments), port, truth_file = GARDENS[name]
    folder = WORK / "sites"
    shutil.copytree(GENERATED, folder, dirs_exist_ok=True)
    try:
        with server(["bash", folder / script, *arguments], port):
            rows = [line.split("\t") for line in (folder / truth_file).read_text().splitlines()]
            truth = {page: parent for page, parent in rows if parent != "ORPHAN"}
            yield f"http://127.0.0.1:{port}/", truth
    finally:
        for process in folder.glob("*/db.pid"):
            subprocess.run(["pkill", "--pidfile", process], check=True)
            subprocess.run(["pidwait", "--pidfile", process], stderr=subprocess.DEVNULL)


def score_garden(name: str) -> list[object]:
    with garden(name) as (url, truth):
        found = crawled_tree(url)
    # A post may hang from its category or from the blog, which in WordPress is the home page.
    for page, parent in truth.items():
        if ("/category/" in parent or "?cat=" in parent) and found.get(page) == url:
            truth[page] = url
    baking = sitepath("query", "*.Baking via tree", "--db", DATABASE)["rows"]
    return [*scores(found, truth, url), len(baking)]


def main() -> None:
    rows = [[name, *(score_garden if name in GARDENS else score_documentation)(name)]
            for name in sys.argv[1:] or [*DOCUMENTATION, *GARDENS]]
    print_table(["site", "pages", "precision", "recall", "F1", "under Baking"], rows)


if __name__ == "__main__":
    main()
