"""The input of programming contests: a line `n m`, then m edges among n nodes, and perhaps queries."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from preach_core.formats.reader_io import Doubt, Parsed, ReaderInput
from preach_core.formats.table.arrow_strings import numbered
from preach_core.formats.table.headers import Table
from preach_core.formats.table.rows import matches
from preach_core.graph.labels import Labels, NumberLabels, TextLabels
from preach_core.support.text import counted


def read_counted(file: ReaderInput, table: Table) -> Parsed | None:
    """The graph, if the first row counts what follows. An edge list's first edge hardly ever does that by chance."""
    rows = table.rows
    first = rows.row(0)
    if len(first) not in (2, 3) or not all(
        cell.isascii() and cell.isdecimal() and len(cell) < 10 for cell in first
    ):
        return None
    n_nodes, n_edges, *stated = map(int, first)
    body, rest = rows[1 : n_edges + 1], rows[n_edges + 1 :]
    # The queries are counted in the first row, as in `n m q`, or in a row of their own.
    fits = stated == [len(rest)] and body.width == 2
    fits |= not stated and (not len(rest) or rest.row(0) == [str(len(rest) - 1)])
    if not fits or not n_edges or len(body) < n_edges or body.is_ragged or body.width < 2 or file.columns:
        return None
    names, ends = numbered(body.columns(0, 1))
    labels: Labels = TextLabels(names)
    if matches(names, r"^(0|[1-9]\d{0,8})$").all():
        numbers = pc.cast(names, pa.int32()).to_numpy()
        start = int(numbers.min() > 0)
        if numbers.max() >= n_nodes + start or (n_edges < 10 and n_nodes > 2 * n_edges + 10):
            return None
        file.limits.check("nodes", n_nodes)
        labels, ends = NumberLabels(n_nodes, start=start, text=True), (numbers - np.int32(start))[ends]
    elif len(names) > n_nodes:
        return None
    note = f"Line {rows.lines[0]} was taken for the counts: {counted(n_nodes, 'node')} and {counted(n_edges, 'edge')}."
    notes = [*table.notes, Doubt(note, "Read it as an edge", header=False)]
    notes += ["Ignored the cells after the first two of each edge."] * (body.width > 2)
    notes += [f"Skipped the queries from line {line} on." for line in rest.lines[:1]]
    return Parsed("edgelist", labels, ends[::2], ends[1::2], False, notes)
