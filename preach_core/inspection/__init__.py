"""All that the explorer and the experiments may ask of an index, beyond its public methods.

`inspect(index)` gives an `Inspector`. This interface is not public, and may change with any release.

>>> from preach_core import Graph, build_index
>>> inside = inspect(build_index(Graph.from_edges([("a", "b"), ("b", "a"), ("b", "c")])))
>>> inside.dag.component.tolist(), inside.levels(FORWARD).tolist()
([0, 0, 1], [0, 1])
"""

from typing import Protocol

from preach_core.index.build.condense import Dag
from preach_core.index.build.contract import PRIORITIES
from preach_core.index.build.pipeline import CONDENSE, CONTRACT, DFS, LEVELS
from preach_core.index.build.ranges import ROOT_ORDERS, Bounds
from preach_core.index.records import BACKWARD, FORWARD, NO_NODE, SIDES
from preach_core.inspection.inspector import Inspector, Values
from preach_core.inspection.outcomes import FirstTests, Recording, Survey
from preach_core.inspection.shortcuts import Contraction, contract_in_order
from preach_core.trace.build_sentences import describe_build_step, gap_remark
from preach_core.trace.query_sentences import RULE_NAMES, span
from preach_core.trace.steps import Kind, step_nodes
from preach_core.trace.traces import sentence, story

__all__ = [
    "BACKWARD",
    "CONDENSE",
    "CONTRACT",
    "DFS",
    "FORWARD",
    "LEVELS",
    "NO_NODE",
    "PRIORITIES",
    "ROOT_ORDERS",
    "RULE_NAMES",
    "SIDES",
    "Bounds",
    "Contraction",
    "Dag",
    "FirstTests",
    "Inspector",
    "Kind",
    "Recording",
    "Survey",
    "Values",
    "contract_in_order",
    "describe_build_step",
    "gap_remark",
    "inspect",
    "sentence",
    "span",
    "step_nodes",
    "story",
]


class _Inspectable(Protocol):
    _inspector: Inspector


def inspect(index: _Inspectable) -> Inspector:
    """The inside of an `Index`."""
    return index._inspector  # noqa: SLF001
