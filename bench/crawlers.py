"""Crawls OpenJDK's documentation with sitepath and its peers, which must find the same pages.

Usage: crawlers.py [NAME...]     Only these crawlers.
"""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median
from urllib.parse import unquote

from common import (BENCH, SITEPATH, WORK, fresh, measured, nginx, node_modules, print_table,
                    site_folder, sitepath)

OUTPUT = WORK / "crawled"
Command = list[str | Path]


def paths(urls: list[str]) -> set[str]:
    return {unquote(url).split("/", 3)[3] for url in urls if url.endswith(".html")}


def stored() -> set[str]:
    answer = sitepath("query", "select p where p.status = 200", "--db", OUTPUT)
    return paths([url for url, in answer["rows"]])


def downloaded() -> set[str]:
    return {str(file.relative_to(OUTPUT)) for file in OUTPUT.rglob("*.html")}


def scraped() -> set[str]:
    return paths([json.loads(line)["url"] for line in OUTPUT.read_text().splitlines()])


def listed() -> set[str]:
    """spider-rs lists broken links too."""
    folder = site_folder("openjdk")
    return {path for path in paths(OUTPUT.read_text().splitlines()) if (folder / path).exists()}


def crawlers(url: str) -> dict[str, tuple[Command, Callable[[], set[str]], int]]:
    """The command, the pages that it found, and how often to run it."""
    mirror: Command = ["-q", "-r", "-l", "0", "-np", "-nH", "--no-proxy", "-P", OUTPUT, url]
    return {
        "sitepath": ([SITEPATH, "crawl", url, "--db", OUTPUT, "--quiet"], stored, 3),
        "wget2": (["wget2", *mirror], downloaded, 3),
        "spider-rs": (["node", BENCH / "spider_crawl.mjs",
                       node_modules("spider", "@spider-rs/spider-rs@0.0.157"), url, OUTPUT],
                      listed, 3),
        "wget": (["wget", *mirror], downloaded, 1),
        "Scrapy": (["/usr/bin/python3", "-B", "-m", "scrapy", "runspider",
                    BENCH / "scrapy_spider.py", "-a", f"start={url}", "-o", f"{OUTPUT}:jsonlines"],
                   scraped, 1),
    }


def main() -> None:
    folder = site_folder("openjdk")
    rows = []
    expected: set[str] = set()
    with nginx(folder) as url:
        for name, (command, pages, runs) in crawlers(url).items():
            if name not in ("sitepath", *(sys.argv[1:] or [name])):
                continue
            costs = []
            for _ in range(runs):
                fresh(OUTPUT)
                costs.append(measured(command))
            if name == "sitepath":
                expected, size = pages(), OUTPUT.stat().st_size
            if pages() != expected:
                raise RuntimeError(f"{name} differs on {sorted(pages() ^ expected)[:5]}")
            rows.append([name, len(expected), *map(median, zip(*costs))])
            if name == "sitepath":
                rows.append(["sitepath, a second time", len(expected), *measured(command)])
    rows.append(["sitepath audit, of the folder", len(expected), *measured(
        [SITEPATH, "audit", folder, "--db", fresh(OUTPUT), "--quiet"], fault_status=1)])
    print_table(["crawler", "pages", "seconds", "memory, MB"], rows)
    html = sum((folder / page).stat().st_size for page in expected)
    print(f"The database is {size / 1e6:.1f} MB: {size / html:.1%} of {html / 1e6:.1f} MB of HTML.")


if __name__ == "__main__":
    main()
