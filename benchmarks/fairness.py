"""Is the baseline fair? Set our bidirectional BFS beside one that was written to do nothing else.

    python -m benchmarks.fairness [GRAPH ...]

Ours is the search of PReaCH with every switch off. Both follow the same edges in the same order, and neither
branches on whether a neighbour is new. The status is 1 if ours takes more than 1.15 times as long in any case.
"""

import argparse
import sys
from functools import partial

import numpy as np

import preach_core as pc
from benchmarks.cases import KINDS, best_of, load_graph, new_parser, print_table
from preach_core.experiments import workload
from preach_core.inspection import inspect
from preach_core.support.arrays import Bools, Ints
from preach_core.support.intrinsics import natural
from preach_core.support.jit import inlined, kernel

LIMIT = 1.15
_STEPS = 5_000_000
"""A case gets fewer queries than asked for where they would expand and scan more than this."""
_GRAPHS = ("kegg", "go", "pubmed", "arxiv", "citeseer", "kron12", "rand100k5x", "rand1m2x")


@inlined
def expand(
    first: Ints, head: Ints, marks: Ints, queue: Ints, front: int, back: int, own: int, other: int
) -> int:
    """Queue the new neighbours of `queue[front]`. Returns the queue's new end, or -1 if the sides have met."""
    node = natural(queue[natural(front)])
    for edge in range(first[node], first[node + 1]):
        neighbour = natural(head[natural(edge)])
        mark = marks[neighbour]
        if mark == other:
            return -1
        marks[neighbour], queue[natural(back)] = own, neighbour
        back += mark != own
    return back


@kernel
def plain_search(
    first: Ints, head: Ints, scratch: Ints, sources: Ints, targets: Ints, answers: Bools
) -> None:
    """Bidirectional BFS for each pair. The last cell of `scratch` holds the last mark that was used."""
    ahead, behind, marks = scratch[0], scratch[1], scratch[2]
    for pair in range(len(answers)):
        source, target = natural(sources[pair]), natural(targets[pair])
        marks[-1] += 2
        forward, backward = marks[-1], marks[-1] + 1
        ahead[0], behind[0], marks[source], marks[target] = source, target, forward, backward
        front, end_ahead, end_behind = 0, -1 if source == target else 1, 1
        while front < end_ahead:
            end_ahead = expand(first[0], head[0], marks, ahead, front, end_ahead, forward, backward)
            if end_ahead <= front + 1:
                break
            end_behind = expand(first[1], head[1], marks, behind, front, end_behind, backward, forward)
            if end_behind <= front + 1:
                break
            front += 1
        answers[pair] = min(end_ahead, end_behind) < 0


def measure(name: str, options: argparse.Namespace) -> list[str | float]:
    index = pc.build_index(load_graph(name, options.folder))
    inside, scratch = inspect(index), np.zeros((3, index.n_components + 1), np.int32)

    def plain(sources: Ints, targets: Ints) -> Bools:
        answers = np.empty(len(sources), np.bool_)
        plain_search(inside.dag.first, inside.dag.head, scratch, *inside.nodes_of(sources, targets), answers)
        return answers

    row: list[str | float] = [name]
    for kind in KINDS:
        pilot = inside.survey(*inside.nodes_of(*workload(index, kind, 300)), pc.Heuristics.NONE)
        count = min(options.queries, int(_STEPS / np.mean(1 + pilot.expanded + pilot.scanned)) + 1)
        ids = workload(index, kind, count)
        calls = partial(plain, *ids), partial(index.reachable_ids, *ids, heuristics=pc.Heuristics.NONE)
        if any((call() != (kind == "positive")).any() for call in calls):
            sys.exit(f"A search answers wrongly on {name}.")
        theirs, ours = (time * 1e9 / count for time in best_of(options.rounds, *calls))
        row += [theirs, ours, ours / theirs]
    return row


def main() -> int:
    options = new_parser(__doc__, _GRAPHS, rounds=15).parse_args()
    try:
        rows = [measure(name, options) for name in options.graphs]
    except (pc.PreachError, OSError) as error:
        sys.exit(str(error))
    header = ["Graph", "Plain +", "Ours +", "Ratio", "Plain −", "Ours −", "Ratio"]
    print_table("Bidirectional BFS, in ns.", header, rows)
    return int(max(float(row[column]) for row in rows for column in (3, 6)) > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
