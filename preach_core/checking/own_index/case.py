"""The user's values beside the truth about their graph, and the faults found so far."""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import numpy as np

from preach_core.api import Index
from preach_core.checking.own_index.report import Fault, Harm, IndexReport
from preach_core.checking.own_index.table import COLUMNS
from preach_core.inspection import inspect
from preach_core.support.arrays import Bools, Ints

_MOST_PER_COLUMN = 20

AHEAD = ("successor", "predecessor")
"""What the neighbours that each side follows are called."""


class Witness(NamedTuple):
    """A query that gets a wrong answer."""

    query: tuple[Hashable, Hashable]
    sentence: str


class Case:
    """A *node* is a node of `dag`, so a cycle counts once. Our own index serves only to tell who reaches whom."""

    def __init__(self, index: Index, notes: list[str]) -> None:
        self.index, self.notes = index, notes
        self.labels, self.dag = index.graph.labels, inspect(index).dag
        self.named_by = self.dag.representative(np.arange(self.dag.n_nodes))
        """For each node, the id whose label names it."""
        self.values: dict[str, Ints] = {}
        """The user's columns, by node. DFS numbers count from 1 here, and a p_tree is a node or `NO_NODE`."""
        self.counts: dict[str, int] = {}
        self._faults: list[Fault] = []

    def label(self, node: int) -> Hashable:
        return self.labels[self.named_by[node]]

    def reaches(self, sources: Ints, targets: Ints) -> Bools:
        return self.index.reachable_ids(self.named_by[sources], self.named_by[targets])

    def record(
        self,
        column: str,
        wrong: Bools,
        explain: Callable[[int], Fault],
        *keys: Ints,
        weaker: Bools | None = None,
    ) -> None:
        """Count the wrong values of a column, and explain those that come first by `keys`, the first key first.

        Values that are only `weaker` never crowd out all others, or the report would call the index sound.
        """
        places = np.flatnonzero(wrong)
        if keys:
            places = places[np.lexsort([key[places] for key in reversed(keys)])]
        self.counts[column] = len(places)
        chosen = places[:_MOST_PER_COLUMN].tolist()
        if weaker is not None and weaker[chosen].all():
            chosen += places[~weaker[places]][:1].tolist()
        self._faults += map(explain, chosen)

    def report(self) -> IndexReport:
        faults = sorted(
            self._faults, key=lambda f: (f.inherited, f.kind == "weaker", COLUMNS.index(f.column))
        )
        counts = {name: self.counts[name] for name in COLUMNS if name in self.counts}
        return IndexReport(tuple(faults), counts, tuple(self.notes))


def fault(
    node: Hashable,
    column: str,
    found: Any,
    expected: Any,
    why: str,
    harm: Witness | Harm,
    *,
    should: str = "",
    inherited_from: Hashable | None = None,
) -> Fault:
    """`should` words what is expected, where that is not one value. An unsound value has a witness as its `harm`."""
    found, expected = (v.item() if isinstance(v, np.integer) else v for v in (found, expected))
    should = should or f"be {'blank' if expected is None else expected}"
    parts = [f"{column} of {node} is {'blank' if found is None else found}, but should {should}: {why}."]
    if inherited := inherited_from is not None:
        parts.append(f"It follows from a wrong value of {inherited_from}.")
    if isinstance(harm, Witness):
        sentence = " ".join([*parts, f"This is unsound: {harm.sentence}"])
        return Fault(node, column, found, expected, "unsound", harm.query, inherited, sentence)
    if harm == "weaker":
        parts.append("This is only weaker: it causes no wrong answer, but queries may search more.")
    return Fault(node, column, found, expected, harm, None, inherited, " ".join(parts))


def greatest(start: Ints, owners: Ints, offers: Ints) -> Ints:
    """For each node, the greatest of its cell in `start` and of the offers that it owns."""
    best = start.astype(np.int64)
    np.maximum.at(best, owners, offers.astype(np.int64, copy=False))
    return best
