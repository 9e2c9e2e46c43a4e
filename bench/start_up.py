"""Times whole processes on OpenJDK's database, beside the start of the sqlite3 shell."""

from statistics import median

from common import SITEPATH, crawled, print_table, process_milliseconds

ROUNDS = 5
QUERIES = {
    "a path and a word": 'select p where *.JavaSql.p in DB via down, p matches "socket"',
    "the size of every section":
        "select s, count(p where _+.p in s via tree) where _.s in DB via tree",
    "the ten most linked pages":
        "select q, count(p) where _.q in p order by count(p) desc limit 10",
}


def main() -> None:
    database = str(crawled("openjdk"))
    commands = {
        "`sqlite3 site.db 'select 1'`": ["sqlite3", database, "select 1"],
        "`sitepath --version`": [SITEPATH, "--version"],
        **{name: [SITEPATH, "query", query, "--db", database] for name, query in QUERIES.items()},
    }
    # They take turns, so that a slow moment of the machine falls on all of them.
    rounds = [[process_milliseconds(*arguments, program=program)
               for program, *arguments in commands.values()] for _ in range(ROUNDS)]
    times = [median(each) for each in zip(*rounds)]
    print_table(["command", "ms", "times `sqlite3`"],
                [[name, time, time / times[0]] for name, time in zip(commands, times)])


if __name__ == "__main__":
    main()
