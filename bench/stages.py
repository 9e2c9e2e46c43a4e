"""Each stage's share of the processor time of a crawl of OpenJDK's documentation, by perf."""

import re
import subprocess
from collections import Counter

from common import SITEPATH, WORK, fresh, nginx, print_table, site_folder


# By process, the first of these patterns that a function's name has decides its stage.
IN_PARSERS = {
    "the streaming reader": r"Tokenizer|OpenElements|read_as_stream|_in_body|ByteMarks|decode_t",
    "compressing pages": r"LZ4|ZSTD|HUF_|FSE_|HIST_",
    "folding words, and fingerprints": r"_words?\b|sample|with_wording|fingerprint",
    "the parsers' memory and copying": r"libc\.so|kernel",
    "the rules for links, regions, lists and URLs": "",
}
WHILE_FETCHING = {
    "the word index": r"[fF]ts5",
    "fetching, the frontier, and storing pages": "",
}
AT_THE_END = {"after the last page: audit, graph, tree, schemas, rows": ""}


def stage(process: str, place: str, is_fetching: bool) -> str:
    stages = (IN_PARSERS if process == "sitepath-parser"
              else WHILE_FETCHING if is_fetching else AT_THE_END)
    return next(name for name, pattern in stages.items() if re.search(pattern, place))


def main() -> None:
    record = fresh(WORK / "perf.data")
    with nginx(site_folder("openjdk")) as url:
        subprocess.run(["perf", "record", "-q", "-F", "999", "-o", record, SITEPATH, "crawl", url,
                        "--quiet", "--db", fresh(WORK / "stages.db")], check=True)
    script = subprocess.check_output(["perf", "script", "-i", record, "-F", "comm,ip,sym,dso"],
                                     text=True)
    samples = [line.split(maxsplit=1) for line in script.splitlines()]
    last_parse = max(i for i, (process, place) in enumerate(samples) if "Tokenizer" in place)
    counts = Counter(stage(process, place, i <= last_parse)
                     for i, (process, place) in enumerate(samples))
    print_table(["stage", "seconds", "share"],
                [[name, count / 999, f"{count / len(samples):.0%}"]
                 for name, count in counts.most_common()])


if __name__ == "__main__":
    main()
