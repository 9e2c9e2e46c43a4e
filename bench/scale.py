"""Crawls generated sites of 100,000 and 1,000,000 pages, and times a small query on each."""

from common import (SITEPATH, WORK, fresh, generated_sites, measured, print_table,
                    process_milliseconds, sitepath)

QUERY = 'select p where *.Section7.p in DB via down, p matches "word19000"'


def main() -> None:
    rows = []
    for pages in (100_000, 1_000_000):
        database = fresh(WORK / f"scale-{pages}.db")
        with generated_sites(pages) as (url,):
            seconds, megabytes = measured([SITEPATH, "crawl", url, "--db", database, "--quiet",
                                           "--max-pages", str(pages)])
        _, _, found, links, _ = sitepath("crawls", "--db", database)["rows"][0]
        if found != pages:
            raise RuntimeError(f"the crawl found {found} of {pages} pages")
        rows.append([pages, links, seconds, megabytes, database.stat().st_size // 10**6,
                     process_milliseconds("query", QUERY, "--db", database)
                     - process_milliseconds("--version")])
    print_table(["pages", "links", "crawl, s", "memory, MB", "file, MB",
                 "query beyond `--version`, ms"], rows)


if __name__ == "__main__":
    main()
