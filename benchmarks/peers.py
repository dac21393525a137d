"""Run other people's programs on our graphs and queries, and check their answers.

A peer is called with a `.gra` file and a file of queries, one "source target answer" per line with nodes from
0 and the answer as 0 or 1. It prints these three lines among any others, as GRAIL's own program does:

    #construction time:12.5 (ms)
    #total query running time:3.25 (ms)
    Success Rate 100000/100000

The programs of PReaCH, BFL and O'Reach report in their own ways, and have a function each.
"""

import re
import subprocess
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from preach_core.graph.graph import Graph
from preach_core.support.arrays import Bools, Ints

_REPORT = (
    r"#construction time: *([\d.e+-]+)",
    r"#total query running time: *([\d.e+-]+)",
    r"Success Rate (\d+)/(\d+)",
)
_PREACH_REPORT = (*_REPORT[:2], r"reached: (\d+)")
_BFL_REPORT = (r"index time: *([\d.]+)s", r"query time: *([\d.]+)ms", r"reachable: (\d+)")
_OREACH_REPORT = (
    r"init took ([\d.e+-]+) ms",
    r"total for queries \S+ ([\d.e+-]+)",
    r"number of successful queries: (\d+)",
)


class PeerError(Exception):
    """A peer failed or answered wrongly, so its times mean nothing."""


class PeerTimeoutError(PeerError):
    """A peer was stopped before it had finished."""


class Times(NamedTuple):
    build_ms: float
    query_ns: float


def write_queries(path: Path, sources: Ints, targets: Ints, answers: Bools, *, end: str = "") -> None:
    """`end` follows the last line. After a line break, GRAIL's program would ask the last query twice."""
    rows = np.column_stack([sources, targets, answers]).tolist()
    path.write_text("\n".join(f"{source} {target} {answer}" for source, target, answer in rows) + end)


def write_metis(path: Path, graph: Graph) -> None:
    """The counts of nodes and edges, and then one line of successors per node, counted from 1."""
    heads, first = list(map(str, (graph.head + 1).tolist())), graph.first_out.tolist()
    lines = (" ".join(heads[start:end]) + "\n" for start, end in pairwise(first))
    path.write_text(f"{graph.n_nodes} {graph.n_edges}\n{''.join(lines)}")


def run_peer(command: Sequence[str | Path], count: int, *, timeout: float = 600) -> Times:
    """Run a peer on a file of `count` queries."""
    build, queries, right, asked = _report(command, _REPORT, timeout)
    if (right, asked) != (count, count):
        raise PeerError(f"{command[0]} answered {right:.0f} of {asked:.0f} queries rightly, and had {count}.")
    return Times(build, queries * 1e6 / count)


def run_preach(program: Path, graph: Path, queries: Path, answers: Bools, *, timeout: float = 600) -> Times:
    """Run either version of the authors' PReaCH. Its query file must end with a line break."""
    build, total, reached = _report([program, graph, queries], _PREACH_REPORT, timeout)
    _check_count(program, reached, answers)
    return Times(build, total * 1e6 / len(answers))


def run_bfl(program: Path, graph: Path, queries: Path, answers: Bools, *, timeout: float = 600) -> Times:
    """Run BFL's own program, which fails on a wrong answer. It reports its build in whole milliseconds."""
    build, total, reached = _report([program, graph, queries], _BFL_REPORT, timeout)
    if reached != answers.sum():
        raise PeerError(f"{program} said yes to {reached:.0f} queries, and should to {answers.sum()}.")
    return Times(build * 1e3, total * 1e6 / len(answers))


def run_oreach(program: Path, graph: Path, queries: Path, answers: Bools, *, timeout: float = 600) -> Times:
    """Run O'Reach on a file from `write_metis`, with its pruned bidirectional search for what it leaves open."""
    command: list[str | Path] = [program, graph, "--pbibfs", "--queries", queries]
    build, total, reached = _report(command, _OREACH_REPORT, timeout)
    _check_count(program, reached, answers)
    return Times(build, total * 1e3 / len(answers))


def _check_count(program: Path, reached: float, answers: Bools) -> None:
    """These programs only count their yeses. That checks every answer if all queries are of one kind."""
    if answers.any() and not answers.all():
        raise PeerError("A count cannot check a mix of positive and negative queries.")
    if reached != answers.sum():
        raise PeerError(f"{program} said yes to {reached:.0f} queries, and should to {answers.sum()}.")


def _report(command: Sequence[str | Path], patterns: Sequence[str], timeout: float) -> list[float]:
    """Run a program, and return the numbers that the patterns find in its output."""
    try:
        run = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=timeout)
    except subprocess.TimeoutExpired:
        raise PeerTimeoutError(f"{command[0]} did not run to its end within {timeout:g} s.") from None
    except OSError as error:
        raise PeerError(f"{command[0]} did not run to its end: {error}") from None
    found = [match for pattern in patterns if (match := re.search(pattern, run.stdout))]
    if run.returncode or len(found) < len(patterns):
        raise PeerError(
            f"{command[0]} ended with status {run.returncode} and no full report: {run.stderr[-300:]}"
        )
    return [float(number) for match in found for number in match.groups()]
