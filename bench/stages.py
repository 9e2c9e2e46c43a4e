"""Each stage's share of the processor time of a crawl of OpenJDK's documentation, by perf."""

import subprocess
from collections import Counter

from common import SITEPATH, WORK, fresh, nginx, print_table, site_folder


def stage(process: str, place: str, is_fetching: bool) -> str:
    is_ours = place.endswith("/sitepath)")
    if process == "sitepath-parser":
        # gumbo is linked in, and is the only C in the program.
        if is_ours and "::" not in place:
            return "parsing HTML, in gumbo"
        return "compressing pages" if "libzstd" in place else "reading links, regions and words"
    if "libsqlite3" in place:
        return "storing pages and the word index" if is_fetching else "writing the graph's rows"
    return "fetching, the frontier, and I/O" if is_fetching else "graph, labels, schemas, indexes"


def main() -> None:
    record = fresh(WORK / "perf.data")
    with nginx(site_folder("openjdk")) as url:
        subprocess.run(["perf", "record", "-q", "-F", "999", "-o", record, SITEPATH, "crawl", url,
                        "--quiet", "--db", fresh(WORK / "stages.db")], check=True)
    script = subprocess.check_output(["perf", "script", "-i", record, "-F", "comm,ip,sym,dso"],
                                     text=True)
    samples = [line.split(maxsplit=1) for line in script.splitlines()]
    last_parse = max(i for i, (process, place) in enumerate(samples) if "gumbo" in place)
    counts = Counter(stage(process, place, i <= last_parse)
                     for i, (process, place) in enumerate(samples))
    print_table(["stage", "seconds", "share"],
                [[name, count / 999, f"{count / len(samples):.0%}"]
                 for name, count in counts.most_common()])


if __name__ == "__main__":
    main()
