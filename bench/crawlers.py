"""Crawls OpenJDK's documentation with sitepath and its peers, which must find the same pages.

Usage: crawlers.py [NAME...]     Only these peers: wget2, spider-rs, 1.0.0, wget, Scrapy.
"""

import json
import os
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from urllib.parse import unquote

from common import (BENCH, SITEPATH, WORK, fresh, measured, nginx, node_modules, print_table,
                    site_folder, sitepath)

OUTPUT = WORK / "crawled"
ROUNDS = 7
FIRST_RELEASE = "c9b2709"
Command = list[str | Path]


def paths(urls: list[str]) -> set[str]:
    return {unquote(url).split("/", 3)[3] for url in urls if url.endswith(".html")}


def stored() -> set[str]:
    answer = sitepath("query", "select p where p.status = 200", "--db", OUTPUT)
    return paths([url for url, in answer["rows"]])


def stored_from_folder() -> set[str]:
    """A folder's index page is named by its directory, and pages that nothing links to are read."""
    answer = sitepath("query", "select p where *.p in DB, p.status = 200", "--db", OUTPUT)
    return paths([url + "index.html" if url.endswith("/") else url for url, in answer["rows"]])


def downloaded() -> set[str]:
    return {str(file.relative_to(OUTPUT)) for file in OUTPUT.rglob("*.html")}


def scraped() -> set[str]:
    return paths([json.loads(line)["url"] for line in OUTPUT.read_text().splitlines()])


def listed() -> set[str]:
    """spider-rs lists broken links too."""
    folder = site_folder("openjdk")
    return {path for path in paths(OUTPUT.read_text().splitlines()) if (folder / path).exists()}


def first_release() -> Path:
    """Builds version 1.0.0 from this repository's history."""
    folder = WORK / "first-release"
    program = folder / "build" / "sitepath"
    if not program.exists():
        folder.mkdir(exist_ok=True)
        archive = subprocess.check_output(["git", "-C", BENCH.parent, "archive", FIRST_RELEASE])
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        for step in (["-B", "build", "-G", "Ninja"], ["--build", "build", "--target", "sitepath"]):
            subprocess.run(["cmake", *step], cwd=folder, stdout=sys.stderr, check=True)
    return program


@dataclass
class Run:
    command: Command
    pages: Callable[[], set[str]]  # Those that it has found.
    rounds: int = ROUNDS
    starts_afresh: bool = True  # Otherwise it finds what the run before it has left.
    fault_status: int = 8


def runs(url: str, folder: Path, peers: list[str]) -> dict[str, Run]:
    crawl: Command = [SITEPATH, "crawl", url, "--db", OUTPUT, "--quiet"]
    mirror: Command = ["-q", "-r", "-l", "0", "-np", "-nH", "--no-proxy", "-P", OUTPUT, url]
    on_folder: Command = [folder, "--db", OUTPUT, "--quiet"]
    of_peer: dict[str, Callable[[], Run]] = {
        "wget2": lambda: Run(["wget2", *mirror], downloaded),
        "spider-rs": lambda: Run(
            ["node", BENCH / "spider_crawl.mjs",
             node_modules("spider", "@spider-rs/spider-rs@0.0.157"), url, OUTPUT], listed),
        "1.0.0": lambda: Run([first_release(), "crawl", *on_folder], stored_from_folder),
        "wget": lambda: Run(["wget", *mirror], downloaded, 1),
        "Scrapy": lambda: Run(
            ["/usr/bin/python3", "-B", "-m", "scrapy", "runspider", BENCH / "scrapy_spider.py",
             "-a", f"start={url}", "-o", f"{OUTPUT}:jsonlines"], scraped, 1),
    }
    return {
        "sitepath": Run(crawl, stored),
        "sitepath, a second time": Run(crawl, stored, starts_afresh=False),
        # A changed setting makes it derive everything again, as one changed page would.
        "sitepath, after a change": Run([*crawl, "--exclude", "/none"], stored,
                                        starts_afresh=False),
        "sitepath audit, of the folder": Run([SITEPATH, "audit", *on_folder], stored_from_folder,
                                             fault_status=1),
        **{name: of_peer[name]() for name in peers or of_peer},
    }


def main() -> None:
    folder = site_folder("openjdk")
    costs: dict[str, list[tuple[float, int]]] = defaultdict(list)
    expected: set[str] = set()
    with nginx(folder) as url:
        chosen = runs(url, folder, sys.argv[1:])
        # They take turns, so that a slow minute of the machine falls on all of them.
        for number in range(ROUNDS):
            for name, run in chosen.items():
                if number >= run.rounds:
                    continue
                if run.starts_afresh:
                    fresh(OUTPUT)
                os.sync()  # None is to wait for what the one before it has left unwritten.
                costs[name].append(measured(run.command, run.fault_status))
                pages = run.pages()
                if name == "sitepath":
                    expected, size = pages, OUTPUT.stat().st_size
                if pages != expected:
                    raise RuntimeError(f"{name} differs on {sorted(pages ^ expected)[:5]}")
    rows = []
    for name, each in costs.items():
        seconds, megabytes = zip(*each)
        rows.append([name, median(seconds), min(seconds), max(seconds), median(megabytes)])
    print_table(["crawler", "seconds", "least", "most", "memory, MB"], rows)
    html = sum((folder / page).stat().st_size for page in expected)
    print(f"The database of {len(expected):,} pages is {size / 1e6:.1f} MB: "
          f"{size / html:.1%} of {html / 1e6:.1f} MB of HTML.")


if __name__ == "__main__":
    main()
