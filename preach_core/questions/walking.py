"""Questions whose answer is a list of nodes, in terms of ids."""

from collections.abc import Callable, Hashable
from functools import cached_property, partial
from typing import TypeAlias

import numpy as np

from preach_core.graph.graph import Graph
from preach_core.index.build.condense import reverse_edges
from preach_core.index.records import BACKWARD, FORWARD, NO_NODE, SIDES
from preach_core.index.tables import Tables
from preach_core.questions import kernels
from preach_core.support.arrays import Ints, frozen
from preach_core.support.jit import direct
from preach_core.support.progress import run_here

_FIRST_BUDGET = 1024
_NO_SCRATCH = kernels.new_scratch(0)

_Scratch: TypeAlias = tuple[Ints, Ints, Ints, memoryview]
"""A scratch, its rows `QUEUE` and `FOUND`, and `FOUND` again in the form from which a few cells are read fastest."""


def _new_scratch(n_ids: int) -> _Scratch:
    scratch = kernels.new_scratch(n_ids)
    return scratch, scratch[kernels.QUEUE], scratch[kernels.FOUND], scratch[kernels.FOUND].data


class Walker:
    """Walks through an indexed graph, from any number of threads.

    An *id* is a position in `graph.labels`, so answers count the user's nodes and never a merged cycle. The
    kernels check no bounds: an id must come from `graph.labels` or from an earlier answer.
    """

    def __init__(self, graph: Graph, tables: Tables) -> None:
        self._graph, self._tables, self._dag = graph, tables, tables.dag
        self._component = tables.dag.component.item
        self._idle: list[_Scratch] = []

    def _borrow(self) -> _Scratch:
        """A scratch that no other call is using. Append it to `_idle` afterwards."""
        try:
            return self._idle.pop()
        except IndexError:
            return _new_scratch(self._graph.n_nodes)

    def _side(self, side: int) -> tuple[Ints, Ints, Ints, Ints]:
        return self._dag.first[side], self._dag.head[side], self._dag.first_member, self._dag.member

    @cached_property
    def _reached_ids(self) -> list[Callable[..., int]]:
        code = direct(kernels.reached_ids, *self._side(FORWARD), _NO_SCRATCH, 0, 0)
        return [partial(code, *self._side(side)) for side in SIDES]

    @cached_property
    def _fewest_edges(self) -> Callable[..., int]:
        graph, first, head = self._graph, self._dag.first, self._dag.head
        if self._dag.n_nodes < graph.n_nodes:  # The index holds reversed edges only between components.
            first, head = np.zeros((2, graph.n_nodes + 1), np.int32), np.empty((2, graph.n_edges), np.int32)
            first[FORWARD], head[FORWARD] = graph.first_out, graph.head
            run_here(reverse_edges, first, head)
        arrays = frozen(first), frozen(head), self._dag.component, self._tables.records
        return partial(direct(kernels.fewest_edges, *arrays, _NO_SCRATCH, 0, 0), *arrays)

    def reached(self, start: int, side: int) -> Ints:
        """The descendants (forward) or the ancestors (backward) of `start`, without it. Nearer ones come first."""
        scratch, queue, found, _ = borrowed = self._borrow()
        queue[0] = self._component(start)
        ids = found[: self._reached_ids[side](scratch, 1, start)].astype(np.intp)
        self._idle.append(borrowed)
        return ids

    def reached_from_any(self, starts: Ints, side: int) -> Ints:
        """`reached` for several starts together, and with them."""
        scratch, queue, found, _ = borrowed = self._borrow()
        nodes = np.unique(self._dag.component[starts])
        queue[: len(nodes)] = nodes
        ids = found[: self._reached_ids[side](scratch, len(nodes), NO_NODE)].astype(np.intp)
        self._idle.append(borrowed)
        return ids

    def between(self, source: int, target: int) -> Ints:
        """The ids that `source` reaches and that reach `target`, both included.

        A search from either end finds them all, and one may cost far less than the other. So the two take turns,
        each time with twice as many edges to spend.
        """
        scratch, _, found, _ = borrowed = self._borrow()
        start, goal = self._component(source), self._component(target)
        side, budget, records = FORWARD, _FIRST_BUDGET, self._tables.records
        while (
            length := kernels.ids_between(*self._side(side), records, scratch, start, goal, side, budget)
        ) == kernels.GAVE_UP:
            start, goal, side, budget = goal, start, BACKWARD - side, 2 * budget
        ids = found[:length].astype(np.intp)
        self._idle.append(borrowed)
        return ids

    def shortest_path(self, source: int, target: int) -> list[int] | None:
        """The ids along the fewest edges of the input, both ends included."""
        return [source] if source == target else self._search(source, target)

    def shortest_loop(self, start: int) -> list[int] | None:
        """The ids along the fewest edges from `start` back to `start`, or None if it lies on no cycle."""
        return self._search(start, start)

    def _search(self, source: int, target: int) -> list[int] | None:
        scratch, _, _, found = borrowed = self._borrow()
        ids = found[: self._fewest_edges(scratch, source, target)].tolist()
        self._idle.append(borrowed)
        return ids or None

    @cached_property
    def path_of_labels(self) -> Callable[[Hashable, Hashable], list[Hashable] | None]:
        """`shortest_path` in terms of labels.

        A search often takes less time than a few calls and look-ups in Python, so this function holds all it needs.
        """
        labels, search, idle = self._graph.labels, self._fewest_edges, self._idle
        by_id, quick_position = labels.by_id, labels.quick_position()

        def path_of_labels(source: Hashable, target: Hashable) -> list[Hashable] | None:
            try:
                start, end = quick_position(source), quick_position(target)
            except (KeyError, TypeError):
                start, end = labels.position(source), labels.position(target)
            if start == end:
                return [by_id[start]]
            try:
                borrowed = idle.pop()
            except IndexError:
                borrowed = _new_scratch(len(labels))
            path = []
            for each in borrowed[3][: search(borrowed[0], start, end)]:
                path.append(by_id[each])  # Before Python 3.12, a comprehension would be one more call.
            idle.append(borrowed)
            return path or None

        return path_of_labels

    def cycle_group(self, member: int) -> Ints:
        """The ids that `member` reaches and that reach it, itself included, in rising order."""
        return self._dag.members(self._component(member))

    def cycle_groups(self) -> list[Ints]:
        """Each `cycle_group` of two or more ids, the largest first."""
        sizes = np.diff(self._dag.first_member)
        merged = np.flatnonzero(sizes > 1)
        return [self._dag.members(node) for node in merged[np.argsort(-sizes[merged], kind="stable")]]
