"""The graphs, options and tables that the speed benchmarks share."""

import argparse
import math
import re
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import preach_core as pc
from preach_core.experiments import kronecker, random_dag

KINDS = ("positive", "negative")
GRAPHS = (
    *("agrocyc", "amaze", "kegg", "xmark", "go", "pubmed", "arxiv", "citeseer", "uniprot22m"),
    *("kron12", "kron17", "rand100k5x", "rand1m2x"),
)
HELD_OUT = ("human", "mtbrv", "nasa", "yago", "citeseer_sub", "kron14", "kron16", "rand20k10x", "rand300k3x")
"""No choice or constant of the index was made by looking at these."""


def new_parser(description: str | None, graphs: Sequence[str], rounds: int) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("graphs", nargs="*", default=graphs, help="names such as arxiv, kron12 or rand1m2x")
    parser.add_argument("--folder", type=Path, default=Path("../shared/graphs"), help="holds NAME.gra.gz")
    parser.add_argument("--queries", type=at_least_one, default=100_000, help="of each kind")
    parser.add_argument("--rounds", type=at_least_one, default=rounds, help="interleaved; the best counts")
    return parser


def at_least_one(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def load_graph(name: str, folder: Path) -> pc.Graph:
    """Generate a graph that is named like kron12 or rand1m2x, and read any other from the folder."""
    if match := re.fullmatch(r"kron(\d+)", name):
        return kronecker(int(match[1]))
    if match := re.fullmatch(r"rand(\d+)([km])(\d+)x", name):
        n_nodes = int(match[1]) * {"k": 10**3, "m": 10**6}[match[2]]
        return random_dag(n_nodes, n_nodes * int(match[3]))
    return pc.read_graph(folder / f"{name}.gra.gz")


def seconds(call: Callable[[], object]) -> float:
    """The time of one call on the wall clock, without the time to free its result."""
    start = time.perf_counter()
    result = call()
    elapsed = time.perf_counter() - start
    del result
    return elapsed


def best_of(rounds: int, *calls: Callable[[], object]) -> list[float]:
    """Each call's shortest time. They take turns, so that a busy spell hits all of them."""
    times = [[seconds(call) for call in calls] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def figure(value: float) -> str:
    """Three significant digits, or two decimals below 1."""
    if math.isnan(value):
        return "–"
    return f"{value:,.{2 if value < 9.995 else 1 if value < 99.95 else 0}f}"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str | float]]) -> None:
    """A Markdown table. Each row is printed as soon as it is measured."""
    print(f"\n{title}\n\n| {' | '.join(header)} |\n|---|{'--:|' * (len(header) - 1)}")
    for row in rows:
        cells = (cell if isinstance(cell, str) else figure(cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)
