"""Asks sitepath, SQLite and DuckDB the same questions about OpenJDK, and checks that they agree."""

import csv
import json
import sqlite3
import subprocess
import time
from statistics import median

from common import (BENCH, SITEPATH, WORK, crawled, fresh, milliseconds, node_modules,
                    print_table, process_milliseconds, sitepath)

RUNS = 9
Timing = tuple[list[list[str]], float]


def under(label: str, via: str = "true") -> str:
    """*.LABEL.*"""
    return f"""WITH RECURSIVE r(page, seen) AS (SELECT id, false FROM pages WHERE depth = 0 UNION
        SELECT target, seen OR label = '{label}' FROM r JOIN links ON source = page WHERE {via})
        SELECT url FROM r JOIN pages ON id = page WHERE seen ORDER BY url"""


def reached(via: str) -> str:
    return f"""WITH RECURSIVE r(page) AS (SELECT id FROM pages WHERE depth = 0 UNION
        SELECT target FROM r JOIN links ON source = page WHERE {via})"""


QUERIES = {
    "*.JavaSql.* via down": under("JavaSql", "down"),
    "*.JavaBase.* via down": under("JavaBase", "down"),
    "*.JavaSql.*": under("JavaSql"),
    "*.JavaSql.* via content": under("JavaSql", "content"),
    "*.JavaNaming": reached("true") + """SELECT DISTINCT url FROM r JOIN links ON source = page
        JOIN pages ON id = target WHERE label = 'JavaNaming' ORDER BY url""",
    "JavaSql.JavaSql.JavaBase": """SELECT DISTINCT q.url FROM pages p
        JOIN links a ON a.source = p.id JOIN links b ON b.source = a.target
        JOIN links c ON c.source = b.target JOIN pages q ON q.id = c.target WHERE p.depth = 0
        AND a.label = 'JavaSql' AND b.label = 'JavaSql' AND c.label = 'JavaBase' ORDER BY 1""",
    "select p, q where *.JavaSql.p in DB via down, [JavaBase & content].q in p":
        reached("down") + """SELECT DISTINCT p.url, q.url FROM pages p
        JOIN links ON source = p.id JOIN pages q ON q.id = target
        WHERE label = 'JavaBase' AND content AND p.id IN (SELECT target FROM r
        JOIN links ON source = page WHERE down AND label = 'JavaSql') ORDER BY 1, 2""",
    "select p, q where _.q in p, q.status >= 400": """SELECT DISTINCT p.url, q.url FROM pages q
        JOIN links ON target = q.id JOIN pages p ON p.id = source WHERE q.status >= 400
        ORDER BY 1, 2""",
    "select p where p.status = 200, not (content.p in q)": """SELECT url FROM pages
        WHERE status = 200 AND NOT EXISTS (SELECT 1 FROM links WHERE target = id AND content)
        ORDER BY url""",
}

# Pages are numbered, and links that differ only in their text are one row.
TABLES = """
    CREATE TABLE pages(id INTEGER PRIMARY KEY, url TEXT, status INTEGER, depth INTEGER);
    CREATE TABLE links(source INTEGER, target INTEGER, label TEXT, down BOOLEAN, content BOOLEAN);
"""
INDEXES = """
    CREATE INDEX links_out ON links(source, down, content, label, target);
    CREATE INDEX links_in ON links(target, content, source);
    CREATE INDEX pages_by_depth ON pages(depth); CREATE INDEX pages_by_status ON pages(status);
    ANALYZE;
"""


def label_of(labels: str) -> str:
    """A link has a label for each section that it leads into. The queries ask only for these."""
    asked = {"JavaBase", "JavaNaming", "JavaSql"}.intersection(labels.split())
    return min(asked, default="-")


def exported() -> dict[str, list[tuple[object, ...]]]:
    text = subprocess.check_output([SITEPATH, "export", "--format", "jsonl", "--db",
                                    crawled("openjdk")], text=True)
    records = [json.loads(line) for line in text.split("\n") if line]
    pages = [each for each in records if each["type"] == "page"]
    ids = {page["url"]: number for number, page in enumerate(pages)}
    return {
        "pages": [(ids[page["url"]], page["url"], page["status"], page["depth"]) for page in pages],
        "links": sorted({(ids[link["source"]], ids[link["target"]], label_of(link["labels"]),
                          link["direction"] == "down", link["region"] == "content")
                         for link in records if link["type"] == "link"}),
    }


def in_sqlite(tables: dict[str, list[tuple[object, ...]]]) -> list[Timing]:
    connection = sqlite3.connect(fresh(WORK / "peer.db"))
    connection.executescript(TABLES + "PRAGMA cache_size = -200000; PRAGMA temp_store = MEMORY;")
    for name, rows in tables.items():
        connection.executemany(f"INSERT INTO {name} VALUES({', '.join('?' * len(rows[0]))})", rows)
    connection.executescript(INDEXES)
    timings = []
    for query in QUERIES.values():
        times = []
        for _ in range(RUNS):
            start = time.perf_counter()
            found = connection.execute(query).fetchall()
            times.append(1000 * (time.perf_counter() - start))
        timings.append(([list(row) for row in found], median(times)))
    return timings


def in_duckdb(tables: dict[str, list[tuple[object, ...]]]) -> list[Timing]:
    """In memory, sorted by source. Its joins are hash joins, which use no index."""
    modules = node_modules("duckdb", "@duckdb/node-api")
    setup = TABLES
    for name, rows in tables.items():
        with open(WORK / f"{name}.csv", "w", newline="") as file:
            csv.writer(file).writerows(rows)
        setup += f"COPY {name} FROM '{file.name}' (HEADER false);"
    request = {"modules": str(modules), "setup": setup + "ANALYZE;",
               "queries": list(QUERIES.values()), "runs": RUNS}
    timings = json.loads(subprocess.check_output(
        ["node", BENCH / "duckdb_queries.mjs"], input=json.dumps(request), text=True))
    return [(each["rows"], median(each["milliseconds"])) for each in timings]


def main() -> None:
    tables = exported()
    database = crawled("openjdk")
    rows = []
    for query, *peers in zip(QUERIES, in_sqlite(tables), in_duckdb(tables)):
        answers = [sitepath("query", query, "--db", database) for _ in range(RUNS)]
        if any(found != answers[0]["rows"] for found, _ in peers):
            raise RuntimeError(f"the engines disagree on {query}")
        ours = median(map(milliseconds, answers))
        rows.append([f"`{query}`", len(answers[0]["rows"]),
                     process_milliseconds("query", query, "--db", database), ours,
                     *(f"{theirs:.1f} ({theirs / ours:.1f}×)" for _, theirs in peers)])
    print_table(["query", "rows", "whole process, ms", "planning and running, ms", "SQLite, ms",
                 "DuckDB, ms"], rows)


if __name__ == "__main__":
    main()
