"""Holds the audit's broken fragments and assets to those that html5lib finds, on real sites.

Arguments choose among the sites. It exits with 1 if the two differ.
"""

import json
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

from audit_truth import true_faults
from common import SITEPATH, SITES, WORK, fresh, nginx, print_table, site_folder, sitepath

RULES = ("broken-fragment", "broken-asset")


def is_on_its_line(file: Path, line: int, target: str) -> bool:
    """Whether the line spells the end of the target: its fragment, or else its file's name."""
    end = unquote(target.rpartition("#")[2] if "#" in target else target.rpartition("/")[2])
    text = file.read_bytes().splitlines()[line - 1].decode(errors="replace")
    return end in unquote(text).replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")


def compare(site: str) -> list[object]:
    folder, database = site_folder(site), fresh(WORK / "audit.db")
    with nginx(folder) as url:
        done = subprocess.run([SITEPATH, "audit", url, "--db", database, "--format", "json"],
                              capture_output=True, check=False)
    origin = url.removesuffix("/index.html")
    rows = [row for row in json.loads(done.stdout)["rows"] if row[0] in RULES]
    pages = [row[0] for row in sitepath("query", "select p where p.real = true",
                                        "--db", database)["rows"]]
    ours = {(rule, page, unquote(target)) for rule, _, page, _, target, *_ in rows}
    theirs = true_faults(folder, origin, pages)
    for fault in sorted(ours ^ theirs):
        print("only sitepath:" if fault in ours else "only html5lib:", *fault, file=sys.stderr)
    off_line = sum(
        not is_on_its_line(folder / unquote(page[len(origin) + 1:].partition("?")[0]), line, target)
        for _, _, page, line, target, *_ in rows)
    return [site, len(pages), *(sum(fault[0] == rule for fault in theirs) for rule in RULES),
            len(ours - theirs), len(theirs - ours), off_line]


def main() -> None:
    rows = [compare(site) for site in sys.argv[1:] or SITES]
    print_table(["site", "pages", "broken fragments", "broken assets", "false alarms", "missed",
                 "on a wrong line"], rows)
    sys.exit(any(any(row[-3:]) for row in rows))


if __name__ == "__main__":
    main()
