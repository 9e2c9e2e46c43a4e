"""Writes the manual's tables of fields and rules anew, from the program's own.

Usage: doc_tables.py [--check] PROGRAM      With --check it only says whether they are up to date.
"""

import re
import subprocess
import sys
from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs"

# The page, the command whose help has the list, how that list's title begins, and the heading row.
TABLES = (("query-language.md", "query", "Fields", "| field | type | is |"),
          ("audit.md", "audit", "Rules", "| rule | severity | finds |"))


def rows_of(program: str, command: str, title: str) -> str:
    text = subprocess.check_output([program, command, "--help"], text=True)
    listed = text.split(f"\n\n{title}")[1].split("\n\n")[0]
    entries = re.findall(r"^  (\S+) +(.*) \((.*)\)$", listed, re.M)
    return "".join(f"| `{name}` | {kind} | {meaning} |\n" for name, meaning, kind in entries)


def main() -> None:
    for page, command, title, heading in TABLES:
        old = (DOCS / page).read_text()
        before, rest = old.split(f"{heading}\n|---|---|---|\n")
        after = re.sub(r"\A(\|.*\n)*", "", rest)
        new = f"{before}{heading}\n|---|---|---|\n{rows_of(sys.argv[-1], command, title)}{after}"
        if new == old:
            continue
        if "--check" in sys.argv:
            sys.exit(f"docs/{page} is out of date; run: python3 scripts/doc_tables.py PROGRAM")
        (DOCS / page).write_text(new)


if __name__ == "__main__":
    main()
