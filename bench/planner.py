"""Compares the automatic plan with the best forced one, on the queries in planner_queries.tsv."""

from statistics import median

from common import BENCH, crawled, milliseconds, print_table, sitepath

PLANS = ["naive", "backward", "prune", "two-phase", "extents", "index", "views"]
RUNS = 5


def main() -> None:
    rows = []
    for line in (BENCH / "planner_queries.tsv").read_text().splitlines():
        site, query = line.split("\t")
        answers = {plan: [sitepath("query", query, "--db", crawled(site), "--plan", plan)
                          for _ in range(RUNS)] for plan in ["auto", *PLANS]}
        auto = answers["auto"][0]
        if any(runs[0]["rows"] != auto["rows"] for runs in answers.values()):
            raise RuntimeError(f"the plans disagree on {query}")
        times = {plan: median(map(milliseconds, runs)) for plan, runs in answers.items()}
        best = min(PLANS, key=lambda plan: times[plan])
        close = times["auto"] <= max(2 * times[best], times[best] + 1)
        rows.append([site, f"`{query}`", len(auto["rows"]), auto["stats"]["plan"], times["auto"],
                     best, times[best], "yes" if close else "no"])
    print_table(["site", "query", "rows", "auto chose", "ms", "best", "ms", "close"], rows)
    close_count = sum(row[-1] == "yes" for row in rows)
    print(f"auto is within twice the best time, or 1 ms of it, on {close_count} of {len(rows)}.")


if __name__ == "__main__":
    main()
