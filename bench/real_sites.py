"""The papers' tables for three real sites."""

from common import BENCH, SITES, crawled, print_table, sitepath


def main() -> None:
    results = {site: sitepath("experiments", "--db", crawled(site), "--queries",
                              BENCH.parent / f"configs/experiments/{site}.txt")["tables"]
               for site in SITES}
    for kind in (0, 1):
        print_table(["site", *results["python"][kind]["columns"]],
                    [[site, *row] for site in SITES for row in results[site][kind]["rows"]])


if __name__ == "__main__":
    main()
