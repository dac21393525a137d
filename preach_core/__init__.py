"""PReaCH: a reachability index that records its decisions.

    file ─ read_graph → Graph ─ build_index → Index ─ explain → QueryTrace

Errors that the library raises on purpose derive from `PreachError`. That includes each `ValueError` that a
docstring lists. A path that cannot be opened raises Python's own `OSError`.

>>> index = build_index(Graph.from_edges([("flour", "dough"), ("dough", "bread")]))
>>> index.path("flour", "bread")
['flour', 'dough', 'bread']
"""

from preach_core.api import Index, build_index, load_index
from preach_core.checking.own_index import Fault, IndexReport, check_index
from preach_core.errors import GraphFormatError, LimitError, PreachError, UnknownNodeError
from preach_core.formats import read_graph, write_graph
from preach_core.graph.graph import Graph
from preach_core.heuristics import Heuristics
from preach_core.limits import Limits
from preach_core.trace.steps import Step
from preach_core.trace.traces import BuildTrace, QueryTrace

__all__ = [
    "BuildTrace",
    "Fault",
    "Graph",
    "GraphFormatError",
    "Heuristics",
    "Index",
    "IndexReport",
    "LimitError",
    "Limits",
    "PreachError",
    "QueryTrace",
    "Step",
    "UnknownNodeError",
    "build_index",
    "check_index",
    "load_index",
    "read_graph",
    "write_graph",
]
