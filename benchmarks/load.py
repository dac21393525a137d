"""A class of 50 on a server with 2 GB: does it keep its budget, stay quick, and give the memory back?

python -m benchmarks.load [--visitors 50] [--memory 2GB] [--pause 10] [--idle 180]

The server is started here, on loopback. One visitor opens each page, as a host would before a lesson. The memory
of the idle server after that counts as the start. Then all arrive within two pauses, and each goes through all pages. One in
ten asks for the largest generated graph, each with a seed of their own. Two upload a small file that would take
gigabytes. The others each take a sample. The exit status is 1 if a target is missed.
"""

import argparse
import contextlib
import gzip
import io
import random
import statistics
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from benchmarks.light_visitor import LightVisitor, Server, serve
from explorer.hosting import machine
from explorer.samples import samples
from explorer.ui.routes import HOME, PAGES
from explorer.ui.sources import GENERATOR_LIMITS
from preach_core.support.text import bytes_text

PAGE_SECONDS = 2
LEFT_OVER = 300 * 10**6


def many_declared_nodes() -> bytes:
    return b"%%MatrixMarket matrix coordinate pattern general\n20000000 20000000 1\n1 2\n"


def many_packed_edges(millions: int = 150) -> bytes:
    """An edge list of 6 MB for each million lines, which gzip shrinks several hundred times."""
    lines = b"".join(b"%d %d\n" % (node, node + 1) for node in range(10, 60)) * 20_000
    packed = io.BytesIO()
    with gzip.open(packed, "wb", compresslevel=6) as file:
        for _ in range(millions):
            file.write(lines)
    return packed.getvalue()


@dataclass
class Visit:
    """What one visitor does, and what they got."""

    link: dict[str, Any]
    file: tuple[str, bytes] | None = None
    seconds: dict[str, float] = field(default_factory=dict)
    alerts: list[str] = field(default_factory=list)
    crashes: int = 0

    @property
    def is_ordinary(self) -> bool:
        return "sample" in self.link

    def make(self, server: Server, pause: float, chance: random.Random) -> None:
        time.sleep(chance.uniform(0, 2 * pause))
        with LightVisitor(server) as visitor:
            for page in PAGES:
                start = time.perf_counter()
                visitor.open(page, **self.link)
                if self.file and page == HOME:
                    visitor.upload(*self.file)
                self.seconds[page] = time.perf_counter() - start
                visitor.stay(chance.uniform(0.5, 1.5) * pause)
                if alert := visitor.text("alert"):
                    self.alerts.append(f"/{page}: {alert}")
            self.crashes = visitor.crashes


def plan(n_visitors: int) -> list[Visit]:
    largest = {"generator": "random"} | {name: GENERATOR_LIMITS[name][1] for name in ("nodes", "edges")}
    visits = [Visit(largest | {"seed": seed}) for seed in range(max(n_visitors // 10, 1))]
    visits += [
        Visit({}, ("nodes.mtx", many_declared_nodes())),
        Visit({}, ("edges.txt.gz", many_packed_edges())),
    ]
    keys = list(samples())
    return visits + [Visit({"sample": keys[turn % len(keys)]}) for turn in range(n_visitors - len(visits))]


def prepare(server: Server) -> None:
    with LightVisitor(server) as host:
        for page in PAGES:
            host.open(page)
            while host.is_polling:
                host.stay(2)
        if host.crashes:
            raise RuntimeError(f"A page crashed before the visitors came:\n{server.log.read_text()}")
    worked = -1.0
    while server.processor_seconds() - worked > 0.2:
        worked = server.processor_seconds()
        time.sleep(5)


@contextlib.contextmanager
def watching(server: Server) -> Iterator[list[int]]:
    """The server's memory, with that of its child processes, twenty times a second."""
    readings, done = [server.memory()], threading.Event()

    def watch() -> None:
        while not done.wait(0.05):
            readings.append(server.memory())

    with ThreadPoolExecutor(1) as pool:
        watcher = pool.submit(watch)
        try:
            yield readings
        finally:
            done.set()
        watcher.result()


def show_visits(visits: list[Visit]) -> None:
    ordinary = [visit for visit in visits if visit.is_ordinary]
    print(f"Seconds per page for the {len(ordinary)} ordinary visitors (median, slowest):")
    for page in PAGES:
        times = [visit.seconds[page] for visit in ordinary]
        slowest = ordinary[times.index(max(times))].link["sample"]
        print(f"  {page:10} {statistics.median(times):5.2f} {max(times):5.2f}  {slowest}")
    for visit in visits:
        if not visit.is_ordinary:
            what = f"{visit.file[0]}, {len(visit.file[1]):,} bytes" if visit.file else "The largest graph"
            print(f"{what}: seconds per page", *(f"{seconds:.1f}" for seconds in visit.seconds.values()))
            print(*(f"  {alert}\n" for alert in visit.alerts), sep="", end="")
    sys.stdout.flush()


def holds(is_met: bool, text: str) -> bool:
    print("met:   " if is_met else "MISSED:", text, flush=True)
    return is_met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--visitors", type=int, default=50, choices=range(4, 201), metavar="N")
    parser.add_argument("--memory", default="2GB", help="the server's budget")
    parser.add_argument("--pause", type=float, default=10, help="mean seconds that a visitor stays on a page")
    parser.add_argument(
        "--idle", type=float, default=180, help="seconds from the last leaving to the last look"
    )
    options = parser.parse_args()
    budget, visits = machine.parse_size(options.memory, "--memory"), plan(options.visitors)
    with tempfile.TemporaryDirectory() as folder, serve(options.memory, Path(folder)) as server:
        prepare(server)
        began, worked = time.perf_counter(), server.processor_seconds()
        with watching(server) as memory, ThreadPoolExecutor(len(visits)) as pool:
            made = [
                pool.submit(visit.make, server, options.pause, random.Random(seed))
                for seed, visit in enumerate(visits)
            ]
        for visit in made:
            visit.result()
        took, worked = time.perf_counter() - began, server.processor_seconds() - worked
        print(f"The visits took {took:.0f} s, and {worked:.0f} s of the server's processor time.")
        show_visits(visits)
        times = sorted(seconds for visit in visits if visit.is_ordinary for seconds in visit.seconds.values())
        late, refused = (
            sum(seconds > PAGE_SECONDS for seconds in times),
            [alert for visit in visits if visit.is_ordinary for alert in visit.alerts if "memory" in alert],
        )
        verdicts = [
            holds(max(memory) <= budget, f"peak {bytes_text(max(memory))} of {bytes_text(budget)}"),
            holds(
                not late,
                f"{late} of {len(times)} pages took over {PAGE_SECONDS} s; median {statistics.median(times):.2f} s, "
                f"95% within {times[len(times) * 95 // 100]:.2f} s, slowest {times[-1]:.2f} s",
            ),
            holds(not refused, f"{len(refused)} refusals for ordinary visitors {' '.join(refused[:1])}"),
        ]
        print(f"All have left. Waiting {options.idle:g} s.", flush=True)
        time.sleep(options.idle)
        end, crashes = server.memory(), server.tracebacks() + sum(visit.crashes for visit in visits)
        verdicts += [
            holds(
                end - memory[0] <= LEFT_OVER, f"{bytes_text(memory[0])} at the start, {bytes_text(end)} now"
            ),
            holds(not crashes, f"{crashes} tracebacks in the log and on pages"),
        ]
        if crashes:
            print(server.log.read_text(errors="replace"))
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
