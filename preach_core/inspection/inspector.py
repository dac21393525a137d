"""An index in terms of numbers, where the public `Index` speaks in labels."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from preach_core.errors import InputError
from preach_core.graph.graph import Graph, checked_pairs
from preach_core.heuristics import Heuristics
from preach_core.index import records
from preach_core.index.build.pipeline import CONDENSE, RECORDED_PHASES, build_tables
from preach_core.index.build.ranges import Bounds
from preach_core.index.log import new_log
from preach_core.index.query.paths import input_path
from preach_core.index.query.rules import evidence
from preach_core.index.query.runner import QueryRunner
from preach_core.index.records import BACKWARD, FORWARD
from preach_core.index.tables import Tables
from preach_core.inspection.nodes import Node, describe_node, node_frame, node_ranges
from preach_core.inspection.outcomes import FirstTests, Recording, Survey
from preach_core.inspection.search_spaces import search_space
from preach_core.support.arguments import checked_count
from preach_core.support.arrays import Ints, Progress
from preach_core.trace.steps import Step, decode
from preach_core.trace.traces import QueryTrace

if TYPE_CHECKING:
    import pandas as pd


class Values(NamedTuple):
    """One side's stored numbers: each an integer for one node, and an array for all. See `index/records.py`."""

    level: Any
    phi: Any
    phi_hat: Any
    phi_min: Any
    phi_gap: Any
    ptree_phi: Any
    ptree_phi_hat: Any


class Inspector:
    """Read-only access to an index and to the kernels that explain it.

    An *id* is a position in `graph.labels`. A *node* is a node of `dag`, in which each cycle is merged into
    one, and `dag.component[id]` is the node that holds an id. A *side* is `FORWARD` or `BACKWARD`.
    """

    def __init__(self, graph: Graph, tables: Tables, runner: QueryRunner) -> None:
        self._graph, self._tables, self._runner = graph, tables, runner
        self.dag = tables.dag
        self.options = tables.options
        self.order = tables.order
        """When each node was contracted, from 1."""
        self.hubs = tables.hubs
        self.hub_bytes = tables.masks.nbytes
        self.heuristics = tables.heuristics
        """All that a query on this index can use."""

    # The stored values.

    def values(self, side: int, node: int | slice = slice(None)) -> Values:
        """The numbers of one node, or by default of all."""
        return Values(
            *(self._tables.records[node, side, getattr(records, name.upper())] for name in Values._fields)
        )

    def levels(self, side: int) -> Ints:
        return self._tables.column(side, records.LEVEL)

    def numbers(self, side: int) -> Ints:
        """Each node's DFS number φ."""
        return self._tables.column(side, records.PHI)

    def by_number(self, side: int) -> Ints:
        """The node that has each DFS number, and `NO_NODE` for 0."""
        return self._tables.by_number[side]

    def parents(self, side: int) -> Ints:
        """Each node's parent in the DFS forest."""
        return self._tables.parent[side]

    def bounds(self, node: int, side: int) -> Bounds:
        """φ_min, φ_gap and p_tree, with the neighbours that supplied them."""
        return self._tables.bounds(node, side)

    def ranges(self, node: int, side: int) -> dict[Heuristics, range]:
        """The DFS numbers that each range rule decides, where there are any."""
        return node_ranges(self._tables, node, side)

    def describe(self, node: int) -> Node:
        return describe_node(self._graph.labels, self._tables, node)

    def frame(self, ids: Ints) -> "pd.DataFrame":
        """The rows of `Index.to_frame` for these ids."""
        return node_frame(self._graph.labels, self._tables, ids)

    # The hierarchy.

    def rch_neighbours(self, node: int, side: int) -> Ints:
        """The neighbours that this side's search follows in the hierarchy."""
        return self._tables.rch_neighbours(node, side)

    def rch_degrees(self, side: int) -> Ints:
        """How many edges each node stores for this side."""
        start, end = (self._tables.column(own, records.FIRST_EDGE) for own in (side, 1 - side))
        return np.maximum(end - start, 0)

    def edge_side(self, tail: int, head: int) -> int:
        """The search that stores an edge."""
        return FORWARD if (self.rch_neighbours(tail, FORWARD) == head).any() else BACKWARD

    def search_space(self, node: int, side: int, *, on_rch: bool = False) -> Ints:
        """The nodes that `node` reaches on this side, itself first, along all edges or the hierarchy's only."""
        return search_space(self._tables, node, side, on_rch=on_rch)

    # Queries.

    def usable(self, heuristics: Heuristics | None) -> Heuristics:
        """The switches that a query will use. Asking for an extension that the index lacks changes nothing."""
        if heuristics is None:
            return self.heuristics
        if not isinstance(heuristics, Heuristics):
            raise InputError(
                f"heuristics must be a Heuristics flag, such as Heuristics.RCH, not {heuristics!r}."
            )
        return heuristics & self.heuristics

    def nodes_of(self, sources: ArrayLike, targets: ArrayLike) -> tuple[Ints, Ints]:
        """The nodes that hold these pairs of ids, which are checked first."""
        sources, targets = checked_pairs(sources, targets, self._graph.n_nodes)
        if self.dag.n_nodes == self._graph.n_nodes:
            return sources, targets
        return self.dag.component.take(sources), self.dag.component.take(targets)

    def survey(self, sources: ArrayLike, targets: ArrayLike, heuristics: Heuristics | None = None) -> Survey:
        """Run a query for each pair of nodes."""
        pairs = checked_pairs(sources, targets, self.dag.n_nodes)
        return Survey(self._runner.outcomes(*pairs, self.usable(heuristics).value))

    def first_tests(self, sources: ArrayLike, targets: ArrayLike) -> FirstTests:
        """Try every rule on each pair of nodes."""
        return FirstTests(self._runner.first_tests(*checked_pairs(sources, targets, self.dag.n_nodes)))

    def compared(self, rule: Heuristics, node: int, goal: int, side: int) -> tuple[int, int, int]:
        """The numbers that one of the paper's rules compares: the goal's, and the node's one or two."""
        checked_pairs([node], [goal], self.dag.n_nodes)
        _, number, low, high = evidence(self._tables.records, None, None, node, goal, side, rule.value)
        return int(number), int(low), int(high)

    def explain(
        self, source: int, target: int, heuristics: Heuristics | None, max_steps: int
    ) -> tuple[QueryTrace, list[int] | None]:
        """The trace of a query between two ids, and the nodes on its path."""
        chosen, labels, dag = self.usable(heuristics), self._graph.labels, self.dag
        most_possible = dag.n_nodes + 2 * dag.n_edges + 3
        log = new_log(min(checked_count(max_steps, "max_steps", 1), most_possible))
        ends = int(dag.component[source]), int(dag.component[target])
        outcome, nodes = self._runner.record(*ends, chosen.value, log)
        trace = QueryTrace(
            source=labels[source],
            target=labels[target],
            heuristics=chosen,
            reachable=nodes is not None,
            path=labels.take(input_path(self._graph, dag, nodes, source, target)) if nodes else None,
            expanded=outcome.expanded,
            scanned=outcome.scanned,
            n_steps=int(log.written[0]),
            steps=decode(log.events(), labels, self._tables),
        )
        return trace, nodes

    def recording(self, source: int, target: int, heuristics: Heuristics | None, max_steps: int) -> Recording:
        """The steps of a query between two nodes as arrays, for searches too long to decode step by step."""
        checked_pairs([source], [target], self.dag.n_nodes)
        log = new_log(min(max_steps, self.dag.n_nodes + 2 * self.dag.n_edges + 3))
        self._runner.record(source, target, self.usable(heuristics).value, log)
        return Recording(log.events())

    # The build. Building again with the same options gives the same index.

    def replay(
        self, watched: Collection[int], max_steps: int, *, merging: bool
    ) -> Mapping[str, tuple[Step, ...]]:
        """By phase, the steps that concern these nodes and the edges between them.

        `merging` asks for the phase that merges cycles, and watches ids. Otherwise it is all later phases.
        """
        mask = np.zeros(self._graph.n_nodes, np.bool_)
        mask[list(watched)] = True
        logs = {
            phase: new_log(max_steps, mask) for phase in RECORDED_PHASES if (phase == CONDENSE) == merging
        }
        build_tables(self._graph, replace(self.options, tuned=False), 0, logs)
        return {phase: decode(log.events(), self._graph.labels, self._tables) for phase, log in logs.items()}

    def rebuild(self, progress: Progress, *, with_hubs: bool) -> int:
        """Build once more, untuned, so that `progress` can time the phases. Returns the size of the result."""
        options = replace(self.options, tuned=False)
        return build_tables(self._graph, options, len(self.hubs) * with_hubs, {}, progress)[0].query_bytes
