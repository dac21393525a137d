"""Write the sample files again: `python -m sample_graphs.regenerate [KEY ...]`.

The real graphs follow the installed Python and Debian release, and the searched ones follow the index.
Afterwards run tests/explorer/test_samples.py, which holds each description against its graph.
"""

import gzip
import sys
from collections.abc import Callable
from pathlib import Path

from explorer.samples import samples
from preach_core import Graph
from preach_core.experiments import random_dag
from preach_core.formats import arrow_text
from sample_graphs.generate import real_graphs, shapes, teaching_goals
from sample_graphs.generate.annealing import anneal

MAKERS: dict[str, Callable[[], Graph]] = {
    "tour": lambda: anneal(teaching_goals.tour, seed=3, cycle=True),
    "tree": shapes.tree,
    "grid": shapes.grid,
    "hub": shapes.hub,
    "rch-wins": lambda: anneal(teaching_goals.rch_wins, seed=1),
    "pruning-fails": lambda: anneal(teaching_goals.pruning_fails, seed=1),
    "exceptions": real_graphs.exception_classes,
    "git": lambda: real_graphs.debian_dependencies("git"),
    "imports": lambda: real_graphs.imports("asyncio"),
    "debian": lambda: real_graphs.debian_dependencies("python3-.*"),
    "flood": lambda: random_dag(10_000, 60_000, seed=1),
}


def regenerate(key: str, path: Path) -> str:
    """Make one sample's file, and say what happened."""
    try:
        graph = MAKERS[key]()
    except real_graphs.UnavailableError as reason:
        return f"{path.name}: kept as it is, because {reason}."
    text = arrow_text(graph).encode()
    path.write_bytes(gzip.compress(text, mtime=0) if path.suffix == ".gz" else text)
    return f"{path.name}: {graph.n_nodes:,} nodes, {graph.n_edges:,} edges."


if __name__ == "__main__":
    keys = sys.argv[1:] or list(MAKERS)
    if unknown := set(keys) - set(MAKERS):
        sys.exit(f"There is no sample {min(unknown)!r}. Choose from {', '.join(MAKERS)}.")
    for key in keys:
        print(regenerate(key, samples()[key].path), flush=True)
