"""What the benchmarks share: the program, the real sites, and nginx on loopback."""

import contextlib
import json
import os
import socket
import subprocess
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median
from typing import Any

BENCH = Path(__file__).resolve().parent
WORK = Path(os.environ.get("SITEPATH_BENCH_WORK", BENCH.parent / "build" / "bench-work"))
SITEPATH = os.environ.get("SITEPATH", str(BENCH.parent / "build" / "sitepath"))

# The Debian package of each site, and its folder under usr/share/doc.
PACKAGES = {
    "python": ("python3.11-doc", "python3.11/html"),
    "postgresql": ("postgresql-doc-15", "postgresql-doc-15/html"),
    "openjdk": ("openjdk-17-doc", "openjdk-17-jre-headless/api"),
    "rust": ("rust-doc", "rust-doc/html"),
}
# Those that have sets of queries.
SITES = ("python", "postgresql", "openjdk")


def sitepath(*arguments: str | Path) -> Any:
    """Runs the program and returns its JSON."""
    command = [SITEPATH, *map(str, arguments), "--format", "json"]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        raise RuntimeError(f"{command}: {done.stderr}")
    return json.loads(done.stdout)


def site_folder(site: str) -> Path:
    package, folder = PACKAGES[site]
    unpacked = WORK / package
    if not unpacked.exists():
        WORK.mkdir(parents=True, exist_ok=True)
        subprocess.run(["apt-get", "download", "-qq", package], cwd=WORK, check=True)
        subprocess.run(["dpkg", "-x", next(WORK.glob(f"{package}_*.deb")), unpacked], check=True)
    return unpacked / "usr/share/doc" / folder


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


@contextlib.contextmanager
def server(command: Sequence[str | Path], port: int) -> Iterator[None]:
    """Runs a server for the length of a `with`, which begins once the port is open."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            while process.poll() is None:
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.02)
            yield
        finally:
            process.terminate()


@contextlib.contextmanager
def nginx(folder: Path) -> Iterator[str]:
    """Serves a folder, and gives the URL of its index page."""
    port = free_port()
    temporary = "".join(f"{kind}_temp_path {WORK}/nginx;"
                        for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    configuration = WORK / "nginx.conf"
    configuration.write_text(
        f"daemon off; master_process off; pid {WORK}/nginx.pid; events {{}}"
        f"http {{ include /etc/nginx/mime.types; access_log off; sendfile on; {temporary}"
        f"keepalive_requests 100000; server {{ listen 127.0.0.1:{port}; root {folder}; }} }}")
    with server(["/usr/sbin/nginx", "-e", WORK / "nginx.log", "-c", configuration], port):
        yield f"http://127.0.0.1:{port}/index.html"


@contextlib.contextmanager
def generated_sites(pages: int, hosts: int = 1, wait_ms: int = 0) -> Iterator[list[str]]:
    """Serves the site of site_server.cc, and gives its URL on each host."""
    ports: set[int] = set()
    while len(ports) < hosts:
        ports.add(free_port())
    program = BENCH.parent / "build/bench/bench_site_server"
    with server([program, *map(str, (pages, wait_ms, *sorted(ports)))], max(ports)):
        yield [f"http://127.0.0.1:{port}/" for port in ports]


def resident_bytes(process: str, shares_memory: bool) -> int:
    """Of a process and its children.

    With `shares_memory`, a page that several processes map is divided among them. That is slow to
    read, but a browser's processes share most of theirs.
    """
    try:
        if shares_memory:
            summary = Path(f"/proc/{process}/smaps_rollup").read_text()
            own = 1024 * int(summary.split("Pss:")[1].split()[0])
        else:
            pages = int(Path(f"/proc/{process}/statm").read_text().split()[1])
            own = pages * os.sysconf("SC_PAGE_SIZE")
        children = [child for listing in Path(f"/proc/{process}").glob("task/*/children")
                    for child in listing.read_text().split()]
    except (OSError, IndexError):
        return 0
    return own + sum(resident_bytes(child, shares_memory) for child in children)


def measured(command: Sequence[str | Path], fault_status: int = 8,
             shares_memory: bool = False) -> tuple[float, int]:
    """Seconds, and the peak megabytes of all its processes together.

    It may exit with `fault_status` for a fault of the site. That of wget for a broken link is 8.
    """
    start = time.perf_counter()
    peak = 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peak = max(peak, resident_bytes(str(process.pid), shares_memory))
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(1 if shares_memory else 0.03)
    if process.returncode not in (0, fault_status):
        raise RuntimeError(f"{command} exited with {process.returncode}")
    return time.perf_counter() - start, peak // 10**6


def process_milliseconds(*arguments: str | Path, program: str = SITEPATH) -> float:
    times = []
    for _ in range(31):
        start = time.perf_counter()
        subprocess.run([program, *arguments], stdout=subprocess.DEVNULL, check=True)
        times.append(1000 * (time.perf_counter() - start))
    return median(times)


def node_modules(name: str, package: str) -> Path:
    """The folder in which npm has installed a peer."""
    folder = WORK / name
    if not (folder / "node_modules").exists():
        subprocess.run(["npm", "install", "--silent", "--prefix", folder, package], check=True)
    return folder


def fresh(path: Path) -> Path:
    subprocess.run(["rm", "-rf", path, f"{path}-wal", f"{path}-shm"], check=True)
    return path


def crawled(site: str) -> Path:
    """The database of a site, crawled anew if the program is newer."""
    database = WORK / f"{site}.db"
    if not database.exists() or database.stat().st_mtime < os.stat(SITEPATH).st_mtime:
        with nginx(site_folder(site)) as url:
            sitepath("crawl", url, "--db", fresh(database))
    return database


def milliseconds(answer: Any) -> float:
    return float(answer["stats"]["plan_ms"] + answer["stats"]["run_ms"])


def print_table(columns: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """In Markdown, as the docs have it."""
    def cell(value: object) -> str:
        if isinstance(value, float):
            return f"{value:,.2f}" if value < 10 else f"{value:,.1f}"
        return f"{value:,}" if isinstance(value, int) else str(value).replace("|", "\\|")

    for row in (columns, ["---"] * len(columns), *rows):
        print("| " + " | ".join(map(cell, row)) + " |")
    print(flush=True)
