"""Our speed beside the peers', in one run: python -m benchmarks.speed [SIZE...]

It measures on SQLite, and on the PostgreSQL server of DATABASE_URL, where it makes databases of its own.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import psycopg2

Figures = dict[str, Any]


@contextmanager
def installation(database: str) -> Iterator[dict[str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"BENCHMARK_DATA": folder, "DATABASE_URL": ""}
        if database == "SQLite":
            yield environment
            return
        url, name = os.environ["DATABASE_URL"], f"benchmark_{os.getpid()}"
        _on_server(url, f"CREATE DATABASE {name}")
        try:
            yield environment | {"DATABASE_URL": urlsplit(url)._replace(path=name).geturl()}
        finally:
            _on_server(url, f"DROP DATABASE {name} WITH (FORCE)")


def _on_server(url: str, statement: str) -> None:
    with closing(psycopg2.connect(url)) as server:
        server.autocommit = True
        server.cursor().execute(statement)


def measure(environment: dict[str, str], *arguments: object) -> Any:
    command = [sys.executable, "-m", "benchmarks.measures", *map(str, arguments)]
    return json.loads(subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE).stdout)


def catmandu(path: Path) -> float:
    start = time.perf_counter()
    with path.open("rb") as file:
        command = ["catmandu", "convert", "MARC", "--type", "XML", "to", "MARC", "--type", "XML"]
        subprocess.run(command, stdin=file, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def compared(size: int, ours: Figures, peer: float) -> str:
    rate, ratio = size / ours["seconds"], peer / ours["seconds"]
    return f"{rate:,.0f}/s, {ratio:.2f} × the peer's {size / peer:,.0f}/s, {ours['MB']:.0f} MB"


def on_database(database: str, size: int, path: Path, catmandus: float) -> dict[str, float]:
    def tell(work: str, text: str) -> None:
        print(f"{database}, {size:,}: {work}: {text}", flush=True)

    with installation(database) as site:
        imported = measure(site, "our_import", path)
        tell("import", compared(size, imported, catmandus))
        measure(site, "adopt")
        peer = measure(site, "pymarc_export")["seconds"]
        exports = {name: measure(site, "our_export", name) for name in ("marcxml", "metalib", "mab")}
        for name, figures in exports.items():
            tell(f"export {name}", compared(size, figures, peer))
        ours, theirs = (measure(site, "search", whose) for whose in ("ours", "peer"))
        ratio = f"{theirs['p95'] / ours['p95']:.1f} × as fast as the peer's {1000 * theirs['p95']:.0f} ms"
        tell("search", f"95th percentile {1000 * ours['p95']:.0f} ms, {ratio}; median {1000 * ours['median']:.0f} ms")
        pages = measure(site, "oai_pages")
        tell("OAI-PMH", f"first page {1000 * pages['first']:.0f} ms, last {1000 * pages['last']:.0f} ms")
    return {"import": imported["seconds"], "export": exports["marcxml"]["seconds"]}


def main(sizes: list[int]) -> None:
    databases = ["SQLite"]
    if os.environ.get("DATABASE_URL"):
        databases.append("PostgreSQL")
    seconds = {}
    for size in sizes:
        with installation("SQLite") as site:
            path = Path(site["BENCHMARK_DATA"]) / "records.xml"
            measure(site, "generate", size, path)
            converted = compared(
                size, measure(site, "our_convert", path), measure(site, "pymarc_convert", path)["seconds"]
            )
            print(f"{size:,} records of {path.stat().st_size / size / 1000:.1f} kB: convert: {converted}", flush=True)
            catmandus = catmandu(path)
            for database in databases:
                seconds[database, size] = on_database(database, size, path, catmandus)
    if len(sizes) < 2:
        return
    for database in databases:
        for work, small in seconds[database, sizes[0]].items():
            growth = seconds[database, sizes[-1]][work] / small
            print(f"{database}: {work} of {sizes[-1] / sizes[0]:g} × the records takes {growth:.1f} × the time")


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [10_000, 100_000])
