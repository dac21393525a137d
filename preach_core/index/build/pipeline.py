"""Run the steps of the build in order."""

import time
from collections.abc import Mapping
from functools import partial
from typing import Literal

import numpy as np

from preach_core.graph.graph import Graph
from preach_core.index.build.auto_hubs import with_hubs, with_useful_hubs
from preach_core.index.build.condense import condense
from preach_core.index.build.contract import contract
from preach_core.index.build.levels import assign_levels
from preach_core.index.build.ranges import assign_ranges, order_roots
from preach_core.index.build.sides import at_once, in_turn
from preach_core.index.build.tuning import tuned
from preach_core.index.log import Log
from preach_core.index.records import FORWARD, SIDES, new_records
from preach_core.index.tables import Options, Tables
from preach_core.support.arrays import Progress, frozen
from preach_core.support.progress import KernelCaller, run_here, run_watched

CONDENSE, CONTRACT, HUBS, TUNING = "merging cycles", "contraction", "hubs", "tuning"
LEVELS = ("forward levels", "backward levels")
DFS = ("forward DFS", "backward DFS")
RECORDED_PHASES = (CONDENSE, CONTRACT, *LEVELS, *DFS)
_DONE = "done"
_LARGE = 1_000_000
"""With fewer nodes and edges than this, a phase ends within about a tenth of a second."""


def build_tables(
    graph: Graph,
    options: Options,
    hubs: int | Literal["auto"],
    logs: Mapping[str, Log],
    progress: Progress | None = None,
    workers: int = 1,
) -> tuple[Tables, dict[str, float]]:
    """Build the index, recording the phases that have a log. Also returns the seconds that each took.

    With two `workers`, a large graph's backward side is built beside the forward one, and has no phases of its own.
    """
    large = graph.n_nodes + graph.n_edges > _LARGE
    parallel = large and workers > 1
    count = len(RECORDED_PHASES) + bool(hubs or options.tuned) - 2 * parallel
    phases = _Phases(logs, progress, count, graph.n_nodes)
    run = partial(run_watched, phases.report) if large else run_here
    on_both_sides = partial(at_once if parallel else in_turn, run)
    dag = condense(graph, phases.begin(CONDENSE), run)
    phases.n_nodes = dag.n_nodes

    log = phases.begin(CONTRACT)
    records, parent = new_records(dag.n_nodes), np.empty((len(SIDES), dag.n_nodes), np.int32)
    edges, order = contract(dag, records, options, log, run)

    def levels_and_ranges(side: int, run: KernelCaller) -> None:
        begin = phases.begin if side == FORWARD or not parallel else logs.get
        roots, sizes = assign_levels(dag, records, side, begin(LEVELS[side]), run)
        log = begin(DFS[side])
        ranking = order_roots(sizes, options.root_order, options.seed)
        assign_ranges(dag, records, side, roots[ranking], sizes[ranking], parent[side], log, run)

    on_both_sides(levels_and_ranges)
    no_masks, no_hubs = (
        frozen(np.empty((dag.n_nodes, len(SIDES), 0), np.int64)),
        frozen(np.empty(0, np.int32)),
    )
    tables = Tables(
        dag, frozen(records), frozen(edges), no_masks, no_hubs, frozen(order), frozen(parent), options
    )
    if options.tuned:
        phases.begin(TUNING)
        tables = tuned(tables, 0 if hubs == "auto" else hubs, on_both_sides)
    elif hubs:
        phases.begin(HUBS)
        tables = with_useful_hubs(tables, run) if hubs == "auto" else with_hubs(tables, hubs, run)
    phases.begin(_DONE)
    return tables, phases.seconds


class _Phases:
    """Times the phases of a build, and reports how far it has come."""

    def __init__(self, logs: Mapping[str, Log], progress: Progress | None, count: int, n_nodes: int) -> None:
        self.logs, self.progress, self.count, self.n_nodes = logs, progress, count, n_nodes
        self.seconds: dict[str, float] = {}
        self.running, self.start, self.share = "", 0.0, 0.0

    def begin(self, name: str) -> Log | None:
        """End the running phase and begin the next. Returns its log."""
        if self.running:
            self.seconds[self.running] = time.perf_counter() - self.start
        self.running = name
        self.report(0)
        self.start = time.perf_counter()
        return self.logs.get(name)

    def report(self, nodes_done: int) -> None:
        if self.progress:
            # A phase of several kernels counts its nodes again in each, and the share must not fall.
            self.share = max(self.share, (len(self.seconds) + nodes_done / max(self.n_nodes, 1)) / self.count)
            self.progress(self.running, self.share)
