"""Crawls 32 slow hosts with 1, 2 and 4 workers, and measures the load on PostgreSQL."""

import contextlib
import os
import subprocess
import tempfile
import time
from pathlib import Path

from common import (BENCH, SITEPATH, WORK, free_port, fresh, generated_sites, print_table, server,
                    sitepath)


def ask(url: str, query: str) -> list[float]:
    row = subprocess.check_output(["psql", "-Atc", query, url], text=True)
    return [float(cell) for cell in row.split("|")]


def load(url: str, folder: str) -> list[float]:
    """Transactions, kilobytes of log, and milliseconds of processor, of connections that ended."""
    time.sleep(1)
    postmaster = Path(folder, "data/postmaster.pid").read_text().split()[0]
    ticks = sum(map(int, Path(f"/proc/{postmaster}/stat").read_text().split()[13:17]))
    return [*ask(url, "SELECT sum(xact_commit), (pg_current_wal_lsn() - '0/0') / 1000 "
                      "FROM pg_stat_database"), 1000 * ticks / os.sysconf("SC_CLK_TCK")]


def crawl(starts: list[str], workers: int, connections: int) -> list[object]:
    port = free_port()
    url = f"postgresql://sitepath@127.0.0.1:{port}/postgres"
    with (tempfile.TemporaryDirectory() as folder,
          server([BENCH.parent / "scripts/postgres", folder, str(port),
                  "-c", "log_min_messages=fatal"], port)):
        before = load(url, folder)
        with contextlib.ExitStack() as stack:
            for _ in range(workers):
                worker = stack.enter_context(subprocess.Popen(
                    [SITEPATH, "worker", "--cluster", url, "--connections", str(connections)],
                    stderr=subprocess.DEVNULL))
                stack.callback(worker.terminate)
            done = sitepath("crawl", *starts, "--cluster", url, "--db", fresh(WORK / "cluster.db"))
        pages = done["html_pages"]
        return [workers, connections, pages, done["seconds"],
                *((now - then) / pages for then, now in zip(before, load(url, folder)))]


def main() -> None:
    with generated_sites(pages=50, hosts=32, wait_ms=100) as starts:
        rows = [crawl(starts, workers, connections=4) for workers in (1, 2, 4)]
    with generated_sites(pages=1000, hosts=32) as starts:
        rows.append(crawl(starts, workers=2, connections=64))
    print_table(["workers", "connections each", "pages", "seconds", "transactions a page",
                 "log, kB a page", "PostgreSQL's CPU, ms a page"], rows)


if __name__ == "__main__":
    main()
