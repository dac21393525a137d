"""METIS: the numbers of nodes and edges, and then a line of neighbours for each node. Nodes count from 1.

3 2
2
1 3
2
"""

import re

import numpy as np

from preach_core.errors import GraphFormatError
from preach_core.formats.reader_io import Parsed, ReaderInput
from preach_core.formats.table.declared_sizes import CUT_SHORT, declared_sizes, miscount, number_rows
from preach_core.formats.table.rows import Rows, node_positions
from preach_core.graph.labels import NumberLabels
from preach_core.support.arrays import Ints


def read_metis(file: ReaderInput) -> Parsed:
    """`nodes edges [weights]`, and then the neighbours of each node on a line, which may be blank."""
    rows = number_rows(file, "%")
    header, body = rows.row(0), rows[1:]
    n_nodes, n_edges, *more = declared_sizes(rows, header, min(max(len(header), 2), 4), "5 7")
    weights, n_weights = more[0] if more else 0, more[1] if more[1:] else 1
    file.limits.check("nodes", n_nodes)
    file.limits.check("edges", n_edges)
    if not re.fullmatch("[01]{1,3}", str(weights)) or n_weights > len(file.data):
        raise rows.error(0, "has a third number that METIS does not know.", "Choose another format.")
    comments = _comment_lines(file.data)
    first = int(rows.lines[0])
    nodes = (
        body.lines - first - 1 - (np.searchsorted(comments, body.lines) - np.searchsorted(comments, first))
    )
    n_lines = file.data.count(b"\n") + 1 - first - np.count_nonzero(comments > first)
    if n_lines < n_nodes or (len(body) and nodes[-1] >= n_nodes):
        raise miscount(rows, n_nodes, int(nodes[-1]) + 1 if len(body) else 0, "node")
    # The digits of `weights` say whether there are sizes of nodes, weights of nodes and weights of edges.
    places = body.places() - (weights // 100 + weights // 10 % 10 * n_weights)
    is_head = (places >= 0) & (places % (1 + weights % 10) == 0)
    widths = np.bincount(body.owners()[is_head], minlength=len(body))
    lists = Rows.of(body.cells.filter(is_head), widths, body.lines)
    tails, heads = np.repeat(nodes, widths).astype(np.int32), node_positions(lists, lists.cells, n_nodes)
    if len(heads) == n_edges:
        notes = ["Each edge is listed once, so the graph is directed."] if n_edges else []
        return Parsed("metis", NumberLabels(n_nodes, start=1, text=True), tails, heads, False, notes)
    if len(heads) != 2 * n_edges:
        cause = f"The file declares {n_edges:,} edges, but lists {len(heads):,} neighbours."
        raise GraphFormatError(cause, remedy=CUT_SHORT, line=first)
    if not np.array_equal(_sorted_keys(tails, heads), _sorted_keys(heads, tails)):
        cause = (
            "The count of edges is that of an undirected graph, but some edges are listed at one end only."
        )
        raise GraphFormatError(
            cause, remedy=f"If the graph is directed, declare {len(heads)} edges.", line=first
        )
    return Parsed("metis", NumberLabels(n_nodes, start=1, text=True), tails, heads, True)


def _comment_lines(data: bytes) -> Ints:
    lines, line, place = [], 1, 0
    for comment in re.finditer(rb"(?m)^[ \t]*+%", data[: data.rfind(b"%") + 1]):
        line += data.count(b"\n", place, comment.start())
        place = comment.start()
        lines.append(line)
    return np.array(lines, np.int64)


def _sorted_keys(tails: Ints, heads: Ints) -> Ints:
    return np.sort(tails.astype(np.int64) << 32 | heads)
