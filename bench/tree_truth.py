"""The true parent of each page of the documentation sites, read from their files."""

import posixpath
import re
from collections.abc import Callable
from pathlib import Path

# From a page's file to its parent's, both within the site's folder. The root's is "".
Truth = dict[str, str]
ROOT = "index.html"


def html_files(folder: Path) -> list[str]:
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*.html"))


def by_access_key(folder: Path) -> Truth:
    """A page's parent is its link with the access key U. A page without one is under the root."""
    truth = {}
    for file in html_files(folder):
        link = re.search(r'<a [^>]*accesskey="[Uu]"[^>]*>', (folder / file).read_text())
        href = re.search(r'href="([^"#]*)', link[0]) if link else None
        truth[file] = (posixpath.normpath(posixpath.join(posixpath.dirname(file), href[1]))
                       if href else ROOT)
    return truth


def of_javadoc(folder: Path) -> Truth:
    """A class is under its package's summary, and that under its module's."""
    truth = {}
    for file in html_files(folder):
        directory, name = posixpath.split(file)
        package = f"{directory}/package-summary.html"
        if name == "module-summary.html":
            truth[file] = ROOT
        elif file == package:
            truth[file] = f"{file.split('/')[0]}/module-summary.html"
        elif name[0].isupper() and (folder / package).exists():
            truth[file] = package
    return truth


def of_rustdoc(folder: Path) -> Truth:
    """An item is under its module, and a module under the one that holds it."""
    truth = {}
    for crate in ("alloc", "core", "proc_macro", "std", "test"):
        for name in html_files(folder / crate):
            file = f"{crate}/{name}"
            directory = posixpath.dirname(file)
            if file.endswith("/index.html"):
                truth[file] = posixpath.join(posixpath.dirname(directory), "index.html")
            elif re.search(r"/\w+\.\w+\.html$", file):
                truth[file] = f"{directory}/index.html"
    return truth


TRUTHS: dict[str, Callable[[Path], Truth]] = {
    "python": by_access_key, "postgresql": by_access_key, "openjdk": of_javadoc, "rust": of_rustdoc}


def without_declarations(html: str) -> str:
    """The page with its up links and breadcrumbs cut out."""
    html = re.sub(r'<li class="nav-item[^>]*>.*?</li>|<link rel="up"[^>]*>', "", html, flags=re.S)
    return re.sub(r'<a [^>]*accesskey="[Uu]"[^>]*>.*?</a>', "", html, flags=re.S)
