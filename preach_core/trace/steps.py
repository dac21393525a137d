"""One recorded decision, decoded from a row of a kernel's log."""

import enum
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any

import numpy as np

from preach_core.graph.labels import Labels
from preach_core.heuristics import Heuristics
from preach_core.index import log
from preach_core.index.query import rules
from preach_core.index.records import NO_NODE
from preach_core.index.tables import Tables
from preach_core.support.arrays import Ints


class Side(enum.StrEnum):
    """The direction of a search or of a phase. Each member equals its name in lower case."""

    FORWARD = "forward"
    BACKWARD = "backward"

    @property
    def number(self) -> int:
        """The side as an array index."""
        return int(self is Side.BACKWARD)


class Kind(enum.StrEnum):
    """What happened. Each equals its name in lower case; docs/api.md describes them."""

    VISIT = enum.auto()
    MERGE = enum.auto()
    PASS = enum.auto()
    RETREAT = enum.auto()
    CLOSE = enum.auto()
    READY = enum.auto()
    CONTRACT = enum.auto()
    ASSIGN = enum.auto()
    REQUEUE = enum.auto()
    LEVEL_ROOT = enum.auto()
    LEVEL_TAKE = enum.auto()
    LEVEL_UPDATE = enum.auto()
    TREE_SIZE = enum.auto()
    DFS_ENTER = enum.auto()
    DFS_SKIP = enum.auto()
    DFS_FINISH = enum.auto()
    BOUND_MIN = enum.auto()
    BOUND_GAP = enum.auto()
    BOUND_PTREE = enum.auto()
    TEST = enum.auto()
    EXPAND = enum.auto()
    QUEUE = enum.auto()
    PRUNE = enum.auto()
    SEEN = enum.auto()
    SAME = enum.auto()
    MEET = enum.auto()
    ACCEPT = enum.auto()
    REJECT = enum.auto()
    EXHAUSTED = enum.auto()


CODES: dict[Kind, int] = {kind: getattr(log, kind.name) for kind in Kind}
KINDS = {code: kind for kind, code in CODES.items()}
_SIDES = tuple(Side)
_ON_INPUT = (log.VISIT, log.MERGE, log.PASS, log.RETREAT, log.CLOSE)
_BY_RULE = (Kind.PRUNE, Kind.ACCEPT, Kind.REJECT)

_VALUES = {
    Kind.VISIT: ("place",),
    Kind.MERGE: ("place",),
    Kind.PASS: ("closed",),
    Kind.CLOSE: ("size", "place"),
    Kind.READY: ("priority", "edges"),
    Kind.CONTRACT: ("order", "priority", "edges", "waiting"),
    Kind.REQUEUE: ("priority",),
    Kind.LEVEL_ROOT: ("level",),
    Kind.LEVEL_TAKE: ("level",),
    Kind.LEVEL_UPDATE: ("before", "level", "awaited", "other_level"),
    Kind.TREE_SIZE: ("size",),
    Kind.DFS_ENTER: ("number", "tree_size"),
    Kind.DFS_SKIP: ("other_number",),
    Kind.DFS_FINISH: ("number", "phi_hat"),
    Kind.BOUND_MIN: ("phi_min", "number"),
    Kind.BOUND_GAP: ("phi_gap", "number", "direct"),
    Kind.BOUND_PTREE: ("first", "last", "direct"),
    Kind.EXPAND: ("edges",),
}
_COMPARED = {
    rules.BY_LEVEL: ("goal_level", "level"),
    rules.BY_BACKWARD_LEVEL: ("goal_level", "level"),
    rules.IN_OWN_RANGE: ("goal_number", "first", "last"),
    rules.IN_PTREE_RANGE: ("goal_number", "first", "last"),
    rules.ABOVE: ("goal_number", "phi_hat"),
    rules.BELOW: ("goal_number", "phi_min"),
    rules.IN_GAP: ("goal_number", "phi_gap", "number"),
}
_HUB_PLACES = {rules.HUB_BETWEEN: "between", rules.HUB_AHEAD: "ahead", rules.HUB_BEHIND: "behind"}
_FILTER_PLACES = {rules.FILTER_AHEAD: "ahead", rules.FILTER_BEHIND: "behind"}


@dataclass(frozen=True, slots=True)
class Step:
    """One decision of a build or a query. A merged cycle goes by the label of its first member.

    Attributes
    ----------
    kind
        What happened. It equals a plain string, such as "expand"; docs/api.md lists them all.
    side
        It equals "forward" or "backward".
    node
        The label of the node that the step is about.
    other
        The label of a second node, or None. In a query, it is the node from which `node` was reached.
    rule
        The rule that decided, for the kinds "prune", "accept" and "reject". Otherwise None.
    values
        The numbers that were compared or assigned, by name.
    """

    kind: Kind
    side: Side
    node: Hashable
    other: Hashable | None
    rule: Heuristics | None
    values: Mapping[str, Any] = field(hash=False)
    _ids: tuple[int, int] = field(repr=False)
    """`node` and `other` as the kernel knows them."""

    def __reduce__(self) -> tuple[Any, ...]:
        """A read-only mapping cannot be pickled, so `values` travels as a dict."""
        return _unpickled, (
            (self.kind, self.side, self.node, self.other, self.rule),
            dict(self.values),
            self._ids,
        )


def _unpickled(fields: tuple[Any, Any, Any, Any, Any], values: dict[str, Any], ids: tuple[int, int]) -> Step:
    return Step(*fields, MappingProxyType(values), ids)


def step_nodes(step: Step) -> tuple[int, int]:
    """A step's `node` and `other` as the kernel knows them. `NO_NODE` stands for no other."""
    return step._ids  # noqa: SLF001


def rule_bits(switches: Heuristics) -> int:
    """The kernels' rules that these switches govern."""
    of_hubs = sum(_HUB_PLACES) * (Heuristics.HUBS in switches)
    return switches.value | of_hubs | sum(_FILTER_PLACES) * (Heuristics.FILTERS in switches)


def rule_of(bit: int) -> Heuristics:
    """The switch that governs one of the kernels' rules."""
    return (
        Heuristics.HUBS
        if bit in _HUB_PLACES
        else Heuristics.FILTERS
        if bit in _FILTER_PLACES
        else Heuristics(bit)
    )


def compared(labels: Labels, tables: Tables, rule: int, numbers: list[int]) -> Mapping[str, Any]:
    """Name the values that `rules.evidence` gives for a rule."""
    if rule in _HUB_PLACES:
        hub = labels[int(tables.dag.representative(tables.hubs[numbers[0]]))]
        return MappingProxyType({"hub": hub, "hub_lies": _HUB_PLACES[rule]})
    if rule in _FILTER_PLACES:
        return MappingProxyType({"bit": numbers[0], "bit_lies": _FILTER_PLACES[rule]})
    return MappingProxyType(dict(zip(_COMPARED[rule], numbers, strict=False)))


def decode(events: Ints, labels: Labels, tables: Tables) -> tuple[Step, ...]:
    """The steps of one phase or one query."""
    if len(events) == 0:
        return ()
    ids = np.maximum(events[:, 2:4].ravel(), 0)
    names = labels.take(ids if events[0, 0] in _ON_INPUT else tables.dag.representative(ids))
    steps = []
    for row, name, other_name in zip(events.tolist(), names[::2], names[1::2], strict=True):
        code, side, node, other, *numbers = row
        kind = KINDS[code]
        if kind in _BY_RULE:
            rule, values = rule_of(numbers[0]), compared(labels, tables, numbers[0], numbers[1:])
        else:
            rule, values = None, MappingProxyType(dict(zip(_VALUES.get(kind, ()), numbers, strict=False)))
        second = None if other == NO_NODE else other_name
        steps.append(Step(kind, _SIDES[side], name, second, rule, values, (node, other)))
    return tuple(steps)


def step_row(step: Step) -> dict[str, Any]:
    """A step as plain values, for a table or for JSON."""
    rule = step.rule and str(step.rule.name).lower()
    return {
        "kind": step.kind.value,
        "side": step.side.value,
        "node": step.node,
        "other": step.other,
        "rule": rule,
        "values": dict(step.values),
    }
