"""Lines split into cells, held in Arrow arrays so that millions of them need not become Python objects."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from preach_core.errors import GraphFormatError
from preach_core.formats.reader_io import joined
from preach_core.formats.table.arrow_strings import buffers, from_buffers
from preach_core.support.arrays import Bools, Ints
from preach_core.support.text import shown

Strings = Any
"""A pyarrow array of strings."""


@dataclass(frozen=True)
class Rows:
    """Rows of any lengths. Row r has `cells[first[r]:first[r + 1]]` and starts on line `lines[r]`."""

    cells: Strings
    first: Ints
    lines: Ints

    @classmethod
    def of(cls, cells: Strings, widths: Ints, lines: Ints) -> "Rows":
        return cls(
            cells.cast(pa.large_string()),
            np.append(0, np.cumsum(widths, dtype=np.int64)),
            lines.astype(np.int32, copy=False),
        )

    @classmethod
    def from_lists(cls, rows: Sequence[Sequence[str]], lines: Sequence[int]) -> "Rows":
        cells = pa.array([cell for row in rows for cell in row], pa.large_string())
        return cls.of(cells, np.array(list(map(len, rows)), np.int64), np.array(lines, np.int32))

    @classmethod
    def join(cls, parts: Iterable["Rows"], size: int) -> "Rows":
        """The rows of all parts, whose cells take at most `size` bytes. Each part is freed once it is copied."""
        text, used = np.empty(size, np.uint8), 0
        ends, firsts, lines = [], [], []
        for part in parts:
            piece, starts = buffers(part.cells)
            text[used : used + starts[-1] - starts[0]] = piece[starts[0] : starts[-1]]
            used += starts[-1] - starts[0]
            ends.append(_narrowed(starts[1:] - starts[0]))
            firsts.append(_narrowed(part.first[1:]))
            lines.append(part.lines)
        return cls(from_buffers(text[:used], _end_to_end(ends)), _end_to_end(firsts), joined(lines))

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, rows: slice) -> "Rows":
        start, stop, _ = rows.indices(len(self))
        if (start, stop) == (0, len(self)):
            return self
        first = self.first[start : max(start, stop) + 1]
        return Rows(self.cells[first[0] : first[-1]], first - first[0] if start else first, self.lines[rows])

    @cached_property
    def widths(self) -> Ints:
        return np.subtract(self.first[1:], self.first[:-1], dtype=np.int32, casting="unsafe")

    @cached_property
    def width(self) -> int:
        """The length of the longest row."""
        return int(self.widths.max(initial=0))

    @property
    def is_ragged(self) -> bool:
        return len(self.cells) != self.width * len(self)

    def row(self, row: int) -> list[str]:
        return self.cells[self.first[row] : self.first[row + 1]].to_pylist()

    def lists(self) -> list[list[str]]:
        cells, first = self.cells.to_pylist(), self.first.tolist()
        return [cells[first[row] : first[row + 1]] for row in range(len(self))]

    def where(self, keep: Bools) -> "Rows":
        if keep.all():
            return self
        if not keep.any():
            return self[:0]
        return Rows.of(self.cells.filter(np.repeat(keep, self.widths)), self.widths[keep], self.lines[keep])

    def columns(self, *columns: int) -> Strings:
        """The cells of these columns, row by row. Where a row is too short, they are empty."""
        if columns == tuple(range(self.width)) and len(self.cells) == len(columns) * len(self):
            return self.cells
        places = (self.first[:-1, None] + columns).ravel()
        missing = (self.widths[:, None] <= columns).ravel()
        if not missing.any():
            return self.cells.take(places)
        return self.cells.take(pa.array(places, mask=missing)).fill_null("")

    def owners(self) -> Ints:
        """The row of each cell."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.widths)

    def owner(self, place: int, n_cells: int) -> int:
        """The row of a cell, given its place among all cells or among the `n_cells` of some columns."""
        return (
            int(self.owners()[place])
            if n_cells == len(self.cells) and self.is_ragged
            else place * len(self) // n_cells
        )

    def places(self) -> Ints:
        """The column of each cell."""
        return np.arange(len(self.cells)) - np.repeat(self.first[:-1], self.widths)

    def filled(self) -> "Rows":
        """The same rows, without those whose cells are all empty."""
        empty = np.diff(buffers(self.cells)[1]) == 0
        if not empty.any():
            return self.where(self.widths > 0)
        return self.where(np.bincount(self.owners()[~empty], minlength=len(self)) > 0)

    def error(self, row: int, cause: str, remedy: str) -> GraphFormatError:
        """An error that quotes a row."""
        text = shown(" ".join(self.row(row)[:40]))
        return GraphFormatError(f"{text} {cause}", remedy=remedy, line=int(self.lines[row]))


def _narrowed(rising: Ints) -> Ints:
    """Rising offsets in the smallest integer type that holds them, to save memory until the whole file is split."""
    return rising.astype(np.min_scalar_type(rising[-1] if len(rising) else 0))


def _end_to_end(parts: Sequence[Ints]) -> Ints:
    """Join the offsets of several parts: 0, and then each part's, raised by the total of the parts before it."""
    offsets, done = np.zeros(sum(map(len, parts)) + 1, np.int64), 0
    for part in parts:
        np.add(
            part,
            offsets[done],
            out=offsets[done + 1 : done + len(part) + 1],
            dtype=np.int64,
            casting="unsafe",
        )
        done += len(part)
    return offsets


def flags(array: Any) -> Bools:
    """A pyarrow array of booleans as a NumPy one."""
    return array.to_numpy(zero_copy_only=False)


def matches(strings: Strings, pattern: str) -> Bools:
    return flags(pc.match_substring_regex(strings, pattern))


def integers(rows: Rows, cells: Strings) -> Ints:
    """Whole numbers from `cells`, which are all the cells of `rows` or some of their columns."""
    fine = flags(pc.ascii_is_decimal(cells)) & (pc.binary_length(cells).to_numpy() <= 18)
    if not fine.all():
        place = int(fine.argmin())
        cell = cells[place].as_py()
        cause = f"has {shown(cell)} where a whole number belongs." if cell else "lacks a number."
        raise rows.error(rows.owner(place, len(cells)), cause, "Correct the line, or choose another format.")
    return cells.cast(pa.int64()).to_numpy()


def node_positions(rows: Rows, cells: Strings, n_nodes: int) -> Ints:
    """Like `integers`, for nodes that the file numbers from 1 to `n_nodes`."""
    numbers = integers(rows, cells)
    if (beyond := (numbers < 1) | (numbers > n_nodes)).any():
        place = int(beyond.argmax())
        cause = f"names node {numbers[place]}, but the declared nodes run from 1 to {n_nodes:,}."
        raise rows.error(rows.owner(place, len(cells)), cause, "Correct the line or the declared count.")
    return (numbers - 1).astype(np.int32)
