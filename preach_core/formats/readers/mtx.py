"""Matrix Market: a matrix as a list of coordinates or as an array. Rows point to columns, and both count from 1.

%%MatrixMarket matrix coordinate pattern general
3 3 2
1 2
2 3
"""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from preach_core.formats.reader_io import Parsed, ReaderInput
from preach_core.formats.table.arrow_strings import numbered
from preach_core.formats.table.cells import NUMBER
from preach_core.formats.table.declared_sizes import declared_sizes, miscount, number_rows
from preach_core.formats.table.rows import Rows, integers, matches, node_positions
from preach_core.graph.labels import Labels, NumberLabels, TextLabels
from preach_core.support.arrays import Ints

_ZERO = r"^[-+]?0*\.?0*([eE][-+]?\d+)?$"


def read_matrix_market(file: ReaderInput) -> Parsed:
    """A banner, `rows columns entries`, and then `row column [value]`, or every value column by column."""
    banner = re.match(rb"(?i)\s*%+ *MatrixMarket([^\n]*)", file.data)
    kind = set(banner[1].decode().lower().split()) if banner else set()
    symmetric = bool(kind & {"symmetric", "skew-symmetric", "hermitian"})
    rows = number_rows(file, "[%#]")
    body, notes = rows[1:], ["In the matrix, rows point to columns."]
    if (
        "coordinate" in kind and rows.width == 2 and not rows.is_ragged
    ):  # As the Network Repository writes it.
        notes.append("The line of sizes is missing, so only the nodes that have edges are known.")
        names, ends = numbered(pa.array(integers(rows, rows.cells)).cast(pa.large_string()))
        return Parsed("mtx", TextLabels(names), ends[::2], ends[1::2], symmetric, notes)
    n_rows, n_columns, *declared = declared_sizes(rows, rows.row(0), 2 if "array" in kind else 3, "5 5 7")
    square = n_rows == n_columns
    file.limits.check("nodes", n_rows if square else n_rows + n_columns)
    if symmetric and not square:
        raise rows.error(0, "is not square, though the matrix is called symmetric.", "Correct the sizes.")
    if declared:
        file.limits.check("edges", declared[0])
        if len(body) != declared[0]:
            raise miscount(rows, declared[0], len(body), "entry", "entries")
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
        raise miscount(rows, count, len(body), "entry", "entries")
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
