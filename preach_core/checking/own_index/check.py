"""`check_index`: which columns are judged, and in what order."""

from typing import TYPE_CHECKING

import numpy as np

from preach_core.api import Index, build_index
from preach_core.checking.own_index import structure
from preach_core.checking.own_index.case import Case
from preach_core.checking.own_index.numbering import count_from_one, judge_numbers
from preach_core.checking.own_index.ranges import Ranges
from preach_core.checking.own_index.report import IndexReport
from preach_core.checking.own_index.table import PREFIXES, RANGE_COLUMNS, Table, read_table
from preach_core.errors import InputError
from preach_core.formats.read import Source
from preach_core.graph.graph import Graph, as_graph
from preach_core.inspection import SIDES, inspect
from preach_core.limits import DEFAULT_LIMITS, Limits
from preach_core.support.arrays import Progress
from preach_core.support.text import listed

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd


def check_index(
    graph: "Graph | nx.Graph | Index",
    values: "pd.DataFrame | Source",
    *,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress | None = None,
) -> IndexReport:
    """Check the values that your own implementation of PReaCH has computed, however it breaks ties.

    Any valid contraction order and any valid depth-first search pass, numbered from 0 or from 1. The other values
    are judged by your own numbers. It takes about linear time.

    Parameters
    ----------
    graph
        A `Graph`, a NetworkX graph, or an `Index`, whose own values do not matter.
    values
        A data frame, or a CSV file as a path or a binary file. It has the column `node`, and any other columns of
        `Index.to_frame()`. Each node needs a row, but one member's will do for a whole cycle.
    limits
        Bounds the size of a file.
    progress
        Is called with what is being done and the finished share, from 0 to 1. It may raise to cancel.

    Returns
    -------
    IndexReport
        Its `faults` hold the wrong values, causes first. Print it to read them.

    Raises
    ------
    ValueError
        If the table lacks a row or the column `node`, repeats one, or holds something else where a whole number
        belongs. Also if it has ranges of a search other than ours, without that search's numbers.
    UnknownNodeError
        If it names a node that the graph lacks.
    GraphFormatError
        If the file is not CSV.
    LimitError
        If the file exceeds `limits`.
    OSError
        If the file cannot be opened.

    Examples
    --------
    >>> import pandas as pd
    >>> graph = Graph.from_edges([("a", "b"), ("b", "c"), ("a", "c")])
    >>> report = check_index(graph, pd.DataFrame({"node": ["a", "b", "c"], "forward_level": [0, 1, 1]}))
    >>> fault = report.faults[0]
    >>> fault.node, fault.column, fault.expected, fault.kind, fault.query
    ('c', 'forward_level', 2, 'unsound', ('b', 'c'))
    """
    tell = progress or (lambda doing, share: None)
    own = graph.graph if isinstance(graph, Index) else as_graph(graph)
    tell("Reading the values", 0)
    table = read_table(values, own.labels, limits)
    if not isinstance(graph, Index):
        graph = build_index(own, progress=lambda doing, share: tell(doing, 0.3 + share / 10))
    case = Case(graph, table.notes)
    _name_nodes(case, table)
    if "component" in table.columns:
        structure.judge_components(case, table)
    if not case.counts.get("component"):
        _judge_values(case, table, tell)
    if skipped := [name for name in table.columns if name not in case.counts]:
        case.notes.append(
            f"Not checked until the values that they rest on are right: {listed(skipped, most=14)}."
        )
    return case.report()


def _name_nodes(case: Case, table: Table) -> None:
    """Let each node go by its first member that has a row."""
    nodes, rows = np.unique(case.dag.component[table.ids], return_index=True)
    if len(nodes) < case.dag.n_nodes:
        missing = np.setdiff1d(np.arange(case.dag.n_nodes), nodes)
        names = listed([repr(case.label(node)) for node in missing[:3]], len(missing))
        raise InputError(f"The table has no row for {names}. Is it for another graph?")
    case.named_by = table.ids[rows]


def _judge_values(case: Case, table: Table, tell: Progress) -> None:
    for column in table.columns:
        if column != "component":
            structure.judge_agreement(case, table, column)
    # A witness depends on the rules of both sides, so all numbers must be in place before anything is judged.
    shifts = {side: count_from_one(case, side) for side in SIDES if PREFIXES[side] + "number" in case.values}
    tell("Checking the order and the levels", 0.4)
    if "order" in case.values:
        structure.judge_order(case)
    for side, prefix in zip(SIDES, PREFIXES, strict=True):
        if prefix + "level" in case.values:
            structure.judge_levels(case, side)
        tell(f"Checking the {prefix[:-1]} DFS", 0.5 + side / 4)
        if side in shifts and (search := judge_numbers(case, side, shifts[side])):
            Ranges(case, side, shifts[side], search).judge()
        elif prefix + "number" not in table.columns:
            _judge_by_our_numbers(case, side)


def _judge_by_our_numbers(case: Case, side: int) -> None:
    """Ranges without their numbers can be found right, if they are ours, but never wrong."""
    number = PREFIXES[side] + "number"
    columns = [name for ending in RANGE_COLUMNS if (name := PREFIXES[side] + ending) in case.values]
    if not columns:
        return
    case.values[number] = inspect(case.index).numbers(side).astype(np.int64)
    if search := judge_numbers(case, side, 0):
        Ranges(case, side, 0, search).judge()
    del case.counts[number]
    if any(case.counts[name] for name in columns):
        raise InputError(f"Add the column {number}. Without it, {listed(columns, most=4)} cannot be judged.")
