"""Formats that declare a count and number their nodes from 1: METIS, DIMACS and Matrix Market."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from preach_core.errors import GraphFormatError
from preach_core.formats.reader_io import Parsed, ReaderInput
from preach_core.formats.table.arrow_strings import numbered
from preach_core.formats.table.cells import NUMBER, SPACES
from preach_core.formats.table.rows import Rows, flags, integers, matches, node_positions
from preach_core.formats.table.splitting import split
from preach_core.graph.labels import Labels, NumberLabels, TextLabels
from preach_core.support.arrays import Ints
from preach_core.support.text import counted

_CUT_SHORT = "It may be cut short: fetch it again, or correct the count."
_ZERO = r"^[-+]?0*\.?0*([eE][-+]?\d+)?$"


def _rows(job: ReaderInput, comment: str) -> Rows:
    rows = split(job.data, SPACES, comment=rf"[ \t]*{comment}", tick=lambda share: job.tick(0.8 * share))
    if not len(rows):
        raise GraphFormatError(
            "The file is empty, apart from comments.", remedy="Choose a file that holds a graph."
        )
    return rows


def _sizes(rows: Rows, cells: list[str], count: int, example: str) -> list[int]:
    """The numbers that the first row declares."""
    if len(cells) < count or not all(re.fullmatch("[0-9]{1,30}", cell) for cell in cells[:count]):
        raise rows.error(
            0, f"is not a line of sizes like “{example}”.", "Correct it, or choose another format."
        )
    return list(map(int, cells[:count]))


def _miscount(rows: Rows, declared: int, listed: int, noun: str, plural: str = "") -> GraphFormatError:
    cause = f"The file declares {counted(declared, noun, plural)} and lists {listed:,}."
    return GraphFormatError(
        cause, remedy=_CUT_SHORT if listed < declared else "Correct the count.", line=int(rows.lines[0])
    )


def read_metis(job: ReaderInput) -> Parsed:
    """`nodes edges [weights]`, and then the neighbours of each node on a line, which may be blank."""
    rows = _rows(job, "%")
    header, body = rows.row(0), rows[1:]
    n_nodes, n_edges, *more = _sizes(rows, header, min(max(len(header), 2), 4), "5 7")
    weights, n_weights = more[0] if more else 0, more[1] if more[1:] else 1
    job.limits.check("nodes", n_nodes)
    job.limits.check("edges", n_edges)
    if not re.fullmatch("[01]{1,3}", str(weights)) or n_weights > len(job.data):
        raise rows.error(0, "has a third number that METIS does not know.", "Choose another format.")
    comments = _comment_lines(job.data)
    first = int(rows.lines[0])
    nodes = (
        body.lines - first - 1 - (np.searchsorted(comments, body.lines) - np.searchsorted(comments, first))
    )
    n_lines = job.data.count(b"\n") + 1 - first - np.count_nonzero(comments > first)
    if n_lines < n_nodes or (len(body) and nodes[-1] >= n_nodes):
        raise _miscount(rows, n_nodes, int(nodes[-1]) + 1 if len(body) else 0, "node")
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
        raise GraphFormatError(cause, remedy=_CUT_SHORT, line=first)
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


def read_dimacs(job: ReaderInput) -> Parsed:
    """`p kind nodes edges`, and then `a tail head` for each arc or `e one other` for each undirected edge."""
    rows = _rows(job, "[c#%]")
    header, body = rows.row(0), rows[1:]
    is_graph = header[0] == "p" and header[1:2] not in (["cnf"], ["wcnf"])
    n_nodes, n_edges = _sizes(rows, header[2:] if is_graph else [], 2, "p sp 5 7")
    job.limits.check("nodes", n_nodes)
    job.limits.check("edges", n_edges)
    if header[1] in ("tw", "td", "ds", "cep"):  # The PACE challenges leave out the e.
        ends, undirected = body.columns(0, 1), np.ones(len(body), np.bool_)
    else:
        if not (known := matches(body.columns(0), "^[aenvdxst]$")).all():
            raise body.error(int(known.argmin()), "is not a DIMACS line.", "An arc is written “a 1 2”.")
        body = body.where(matches(body.columns(0), "^[ae]$"))
        ends, undirected = body.columns(1, 2), flags(pc.equal(body.columns(0), "e"))
    positions = node_positions(body, ends, n_nodes)
    notes = []
    if len(body) != n_edges:
        # Files of undirected graphs disagree on whether an edge counts once or twice.
        if len(body) < n_edges and not (undirected.all() and 2 * len(body) == n_edges):
            raise _miscount(rows, n_edges, len(body), "edge")
        notes.append(_miscount(rows, n_edges, len(body), "edge").cause)
    labels = NumberLabels(n_nodes, start=1, text=True)
    return Parsed("dimacs", labels, positions[::2], positions[1::2], undirected, notes)


def read_matrix_market(job: ReaderInput) -> Parsed:
    """A banner, `rows columns entries`, and then `row column [value]`, or every value column by column."""
    banner = re.match(rb"(?i)\s*%+ *MatrixMarket([^\n]*)", job.data)
    kind = set(banner[1].decode().lower().split()) if banner else set()
    symmetric = bool(kind & {"symmetric", "skew-symmetric", "hermitian"})
    rows = _rows(job, "[%#]")
    body, notes = rows[1:], ["In the matrix, rows point to columns."]
    if (
        "coordinate" in kind and rows.width == 2 and not rows.is_ragged
    ):  # As the Network Repository writes it.
        notes.append("The line of sizes is missing, so only the nodes that have edges are known.")
        names, ends = numbered(pa.array(integers(rows, rows.cells)).cast(pa.large_string()))
        return Parsed("mtx", TextLabels(names), ends[::2], ends[1::2], symmetric, notes)
    n_rows, n_columns, *declared = _sizes(rows, rows.row(0), 2 if "array" in kind else 3, "5 5 7")
    square = n_rows == n_columns
    job.limits.check("nodes", n_rows if square else n_rows + n_columns)
    if symmetric and not square:
        raise rows.error(0, "is not square, though the matrix is called symmetric.", "Correct the sizes.")
    if declared:
        job.limits.check("edges", declared[0])
        if len(body) != declared[0]:
            raise _miscount(rows, declared[0], len(body), "entry", "entries")
        tails, heads = (
            node_positions(body, body.columns(0), n_rows),
            node_positions(body, body.columns(1), n_columns),
        )
        if body.width == 3 and (
            zeros := np.count_nonzero(matches(body.columns(2), _ZERO) & (body.widths == 3))
        ):
            notes.append(f"Every listed entry is an edge, including {zeros:,} with the value 0.")
    else:
        tails, heads = _dense_entries(rows, n_rows, n_columns, symmetric, "skew-symmetric" in kind)
    labels: Labels = NumberLabels(n_rows, start=1, text=True)
    if not square:
        notes.append("The matrix is not square, so its rows and its columns are different nodes.")
        labels = TextLabels(pa.concat_arrays([_spelled("row", n_rows), _spelled("column", n_columns)]))
        heads = heads + n_rows
    return Parsed("mtx", labels, tails, heads, symmetric, notes)


def _dense_entries(rows: Rows, n_rows: int, n_columns: int, symmetric: bool, skew: bool) -> tuple[Ints, Ints]:
    body = rows[1:]
    count = n_rows * (n_rows + 1 - 2 * skew) // 2 if symmetric else n_rows * n_columns
    if len(body) != count:
        raise _miscount(rows, count, len(body), "entry", "entries")
    if not (fine := matches(body.cells, NUMBER)).all():
        raise body.error(int(body.owners()[fine.argmin()]), "is not a number.", "Correct the line.")
    places = np.unique(body.owners()[~matches(body.cells, _ZERO)])
    if symmetric:  # Only the lower triangle is listed.
        heads, tails = np.triu_indices(n_rows, int(skew))
        return tails[places], heads[places]
    return places % max(n_rows, 1), places // max(n_rows, 1)


def _spelled(word: str, count: int) -> pa.Array:
    numbers = pa.array(np.arange(1, count + 1, dtype=np.int32)).cast(pa.large_string())
    return pc.binary_replace_slice(numbers, 0, 0, f"{word} ")
