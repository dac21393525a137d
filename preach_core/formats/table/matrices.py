"""Adjacency matrices in tables. Rows point to columns, and a cell that is not zero or empty is an edge."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from preach_core.errors import GraphFormatError
from preach_core.formats.reader_io import Parsed
from preach_core.formats.table.arrow_strings import numbered
from preach_core.formats.table.cells import NUMBER
from preach_core.formats.table.column_names import find_ends
from preach_core.formats.table.headers import Table, is_number, n_filled
from preach_core.formats.table.rows import Rows, Strings, matches
from preach_core.graph.labels import TextLabels
from preach_core.support.text import listed, shown

_NO = r"(?i)^([-+]?(0+([.,]0*)?|[.,]0+)(e[-+]?\d+)?|-|–|\.|na|nan|n/a|no|false|inf|∞|)$"
_YES = rf"(?i){NUMBER}|^(x|yes|true|✓)$"
_TOTAL = re.compile("(?i)(grand )?total")


class _Shape(NamedTuple):
    titles: int
    """How many rows come before the matrix."""
    row_names: list[str]
    column_names: list[str]
    body: Rows
    skipped: int
    """How many cells of each row of the body come before its values."""


def _are_values(cells: Strings) -> np.ndarray:
    return matches(cells, _NO) | matches(cells, _YES)


def _shape(rows: Rows, asked: bool) -> _Shape | None:
    """Where the names and the values are, if this is a matrix. If `asked`, any reading that fits will do."""
    top = rows[:20].lists()
    titles = next((place for place, row in enumerate(top) if n_filled(row) > 1), 0)
    header, body = top[titles], rows[titles + 1 :]
    while len(header) > 1 and not header[-1]:
        header.pop()
    has_ends = not asked and find_ends(header) is not None
    if not len(body):
        return None
    sample = body[:50]
    has_values = asked or _are_values(sample.cells.filter(sample.places() > 0)).all()
    has_numbered_rows = matches(sample.columns(0), NUMBER).all()
    if len(body) > len(header) and not asked and (has_ends or has_numbered_rows or not has_values):
        return None
    names = body.columns(0).to_pylist()
    is_square = sorted(header[1:]) == sorted(names) and len(names) > 1 and not is_number(header[0])
    if is_square and (has_values or (len(names) > 2 and not has_ends)):
        return _Shape(titles, names, header[1:], body, 1)
    if not has_values:
        return None
    if sorted(header) == sorted(names) and body.width == len(header) + 1:
        return _Shape(titles, names, header, body, 1)  # R leaves out the corner.
    if has_ends:
        return None
    if header[0] and not body.is_ragged and body.width == len(header) and _are_values(sample.cells).all():
        return _shape_without_row_names(rows[titles:], titles, asked)
    # Rows and columns name different nodes, as in a pivot table. One with row numbers is a plain table.
    is_pivot = not header[0] or (set(header[1:]) & set(names) and not any(map(is_number, header)))
    if asked or (is_pivot and len(header) > 2 and not has_numbered_rows):
        return _Shape(titles, names, header[1:], body, 1)
    return None


def _shape_without_row_names(rows: Rows, titles: int, asked: bool) -> _Shape | None:
    """The shape of a matrix whose rows have no names, or None.

    A square of numbers could also be an edge list with weights. It counts as a matrix only if it has more than
    seven columns, holds nothing but 0 and 1, or has zeros on its diagonal.
    """
    size = rows.width
    if len(rows) == size and _are_values(rows[:1].cells).all():
        names, body = list(map(str, range(size))), rows
    elif len(rows) == size + 1 and (asked or not any(map(is_number, rows.row(0)))):
        names, body = rows.row(0), rows[1:]
    else:
        if asked:
            raise rows.error(
                0, f"starts a matrix of {len(rows):,} × {size:,}.", "Make it square, or name its rows."
            )
        return None
    zeros = matches(body.cells, _NO)
    binary = (zeros | matches(body.cells, r"^1([.,]0*)?(e\+0+)?$")).all()
    could_be_ids = size == 3 and body is rows and matches(body.columns(0, 1), r"^\d+$").all()
    if asked or binary or size > 7 or (zeros[:: size + 1].all() and not could_be_ids):
        return _Shape(titles, names, names, body, 0)
    return None


def is_matrix(rows: Rows) -> bool:
    """Whether to read these rows as a matrix. An untidy one is an error, since it would pass for an edge list."""
    if rows.width < 3:
        return False
    if _shape(rows, asked=False):
        return True
    if rows.width > 3 and len(rows) > 2 and matches(rows[:50].cells, "^[01]$").all():
        raise rows.error(
            0, "starts a matrix that is not square.", "Complete it, or name its rows and columns."
        )
    if len(rows) <= rows.width + 5 and _are_values(rows[:50].cells).mean() >= 0.45:
        sides = [{name.casefold() for name in rows.columns(end).to_pylist()} for end in (0, rows.width - 1)]
        for place, row in enumerate(rows[:3].lists()):
            names = {cell.casefold() for cell in row[1:-1] if cell and not is_number(cell)}
            if len(names) > 1 and any(names <= side for side in sides) and not find_ends(row):
                raise rows.error(
                    place,
                    "seems to head a matrix, but other rows or columns are in the way.",
                    "Keep one row of names on top, one column of names on the left, and numbers between.",
                )
    return False


def _without_totals(shape: _Shape, notes: list[str]) -> _Shape:
    """Drop the sums that a spreadsheet puts in the last row and the last column."""
    titles, row_names, column_names, body, skipped = shape
    if skipped and _TOTAL.fullmatch(row_names[-1]):
        row_names, body = row_names[:-1], body[:-1]
    if skipped and column_names and _TOTAL.fullmatch(column_names[-1]):
        kept = body.places() != len(column_names)
        body = Rows.of(body.cells.filter(kept), body.widths - (body.widths > len(column_names)), body.lines)
        column_names = column_names[:-1]
    if body is not shape.body:
        notes.append("Skipped the totals at the end of the matrix.")
    return _Shape(titles, row_names, column_names, body, skipped)


def read_matrix(table: Table) -> Parsed:
    shape = _shape(table.rows, asked=False) or _shape(table.rows, asked=True)
    if shape is None:
        raise table.rows.error(0, "is the only row, so this is no matrix.", "Choose another format.")
    shape = _without_totals(shape, table.notes)
    body, width = shape.body, len(shape.column_names) + shape.skipped
    for names in (shape.column_names, shape.row_names):
        for name, count in Counter(names).items():
            if not name or count > 1:
                raise GraphFormatError(
                    f"The matrix has two rows or columns named {shown(name)}."
                    if name
                    else "A row or column of the matrix has no name.",
                    remedy="Give each its own name.",
                    line=int(table.rows.lines[shape.titles]),
                )
    places, owners = body.places(), body.owners()
    is_edge = (places >= shape.skipped) & ~matches(body.cells, _NO)
    misfit = np.bincount(owners[is_edge & (places >= width)], minlength=len(body)) > 0
    if table.is_spaced:  # Spaces cannot mark an empty cell, so a short row is ambiguous.
        misfit |= body.widths != width
    if misfit.any():
        row = int(misfit.argmax())
        raise body.error(row, f"has {body.widths[row]} cells in a matrix with {width}.", "Correct the row.")
    values = body.cells.filter(is_edge)
    if not (known := matches(values, _YES)).all():
        place = int(known.argmin())
        cause = f"has {shown(values[place].as_py())} in a matrix."
        raise body.error(int(owners[is_edge][place]), cause, "Write a number: 0 for no edge.")
    labels, positions = numbered(pa.array(shape.column_names + shape.row_names, pa.large_string()))
    tails = positions[len(shape.column_names) + owners[is_edge]]
    heads = positions[places[is_edge] - shape.skipped]
    table.note_titles(shape.titles)
    table.notes.append("Read as an adjacency matrix: rows point to columns.")
    if odd := sorted(set(shape.row_names) ^ set(shape.column_names)):
        examples = listed([shown(name) for name in odd[:3]], len(odd))
        table.notes.append(f"Some names head only a row or only a column: {examples}.")
    if len(body) + shape.titles == len(table.rows):
        table.notes.append("The matrix has no names, so its nodes are numbered from 0.")
    return Parsed("matrix", TextLabels(labels), tails, heads, False, table.notes)
