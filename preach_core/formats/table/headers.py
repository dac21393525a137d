"""Where a table's header is, and which two columns hold its edges."""

import re
from dataclasses import dataclass, field

import pyarrow as pa
import pyarrow.compute as pc

from preach_core.errors import GraphFormatError
from preach_core.formats.reader_io import ReaderInput
from preach_core.formats.table.cells import NUMBER, SPACES, readings
from preach_core.formats.table.column_names import (
    find_ends,
    is_measure,
    lists_neighbours,
    sounds_like_heading,
    words,
)
from preach_core.formats.table.rows import Rows
from preach_core.support.text import listed, shown

_MOST_TITLES = 20
SAMPLE = 2_000
"""How many rows a guess looks at."""
MOST_COLUMNS = 100
"""How many columns a guess looks at."""


@dataclass
class Table:
    """The rows of a text file or of a sheet."""

    rows: Rows
    separator: str = ""
    comments: list[str] = field(default_factory=list)
    """The comment lines above the first row."""
    notes: list[str] = field(default_factory=list)

    @property
    def is_spaced(self) -> bool:
        return self.separator == SPACES

    def note_titles(self, count: int) -> None:
        """Say that the first `count` rows were skipped."""
        if count:
            lines = listed([f"line {line}" for line in self.rows.lines[:count]])
            self.notes.append(f"Skipped {lines} as a title: {shown(' '.join(self.rows.row(0)).strip())}.")


def is_number(cell: str) -> bool:
    return re.match(NUMBER, cell) is not None


def n_filled(row: list[str]) -> int:
    return sum(map(bool, row))


def sample_columns(rows: Rows) -> list[list[str]]:
    """The cells of the first rows that are not empty, by column."""
    sample = rows[:SAMPLE]
    columns = range(min(sample.width, MOST_COLUMNS))
    return [list(filter(None, sample.columns(column).to_pylist())) for column in columns]


def find_header(file: ReaderInput, rows: Rows) -> int | None:
    """The row that names the columns. Rows above it are titles."""
    if file.header is False:
        return None
    top = rows[:_MOST_TITLES].lists()
    wanted = {name.strip().casefold() for name in file.columns or () if isinstance(name, str)}
    if wanted:
        for place, row in enumerate(top):
            if wanted <= {cell.casefold() for cell in row}:
                return place
    first = next((place for place, row in enumerate(top) if n_filled(row) > 1), 0)
    # Last first, because a title such as "Flights from A to B" has the words of a header.
    for place in reversed(range(len(top))):
        ends = find_ends(top[place])
        if not ends or top[place] in top[:place]:
            continue
        above = [row[end] for row in top[:place] if n_filled(row) > 1 for end in ends[:2] if end < len(row)]
        if ends.certain and not recurs(above, rows[place + 1 :], ends[:2]):
            last_of_all = place == len(rows) - 1 and place > first
            if not last_of_all and (place == first or len(above) <= 6 or _stands_apart(rows, place)):
                return place
    if file.header or wanted or _looks_like_header(top[first], rows[first + 1 :]):
        return first
    return None


def has_title(table: Table) -> bool:
    """Whether rows without a header start with a few words, set off by an empty line, that name no node."""
    rows = table.rows
    if len(rows) < 2 or table.is_spaced or rows.lines[1] == rows.lines[0] + 1:
        return False
    first = rows.row(0)
    return n_filled(first) == 1 and " " in first[0] and not recurs(first, rows[1:], (0, 1))


def _stands_apart(rows: Rows, place: int) -> bool:
    """Whether the rows above are set off by an empty line or by another length."""
    return rows.lines[place] > rows.lines[place - 1] + 1 or rows.widths[place] != rows.widths[place - 1]


def recurs(names: list[str], rows: Rows, columns: tuple[int, ...]) -> bool:
    """Whether one of these names is also in one of these columns."""
    wanted = pa.array(list(filter(None, names)), pa.large_string())
    return bool(len(wanted) and pc.any(pc.is_in(rows.columns(*columns), wanted)).as_py())


def _looks_like_header(row: list[str], body: Rows) -> bool:
    columns = sample_columns(body)
    if not row[0] and row[1:] == list(map(str, range(len(row) - 1))) and _is_index(columns):
        return True  # What pandas writes for columns without names.
    if any(map(is_number, row)):
        return False
    if {"interaction", "name"} <= {cell.lower().removeprefix("shared ") for cell in row}:
        return True  # Cytoscape's table of edges.
    ends = find_ends(row)
    pair = ends[:2] if ends else tuple(place for place, cell in enumerate(row) if cell)[:2]
    names = [row[place] for place in pair]
    if not len(body) or len(names) < 2:
        return False
    pairs = zip(row, columns, strict=False)
    over_numbers = [place for place, (name, cells) in enumerate(pairs) if name and _all_numbers(cells)]
    if any(is_measure(row[place]) for place in over_numbers if len(row[place]) > 1):
        return True
    if recurs(names, body, pair):
        return False
    if any(map(lists_neighbours, row[1:])) and not recurs(row, body, tuple(range(min(len(row), 20)))):
        # In SIF, "requires" would come again.
        return len(body) > 1 or len(row) == 2 or sounds_like_heading(row[0])
    if over_numbers and (len(body) > 2 or set(pair) <= set(over_numbers)) and "{}" not in row:
        return row[over_numbers[0]].lower() not in ("na", "nan", "none", "null", "inf", "-", "?")
    # If the rows below have names such as node3 and node4, then "node1 node2" is an edge and no header.
    first_words = {
        tuple(words(cell)[:1]) for place in pair if place < len(columns) for cell in columns[place][:200]
    }
    if any(tuple(words(name)[:1]) in first_words for name in names) and not all(map(str.isalpha, names)):
        return False
    n_headings = sum(map(sounds_like_heading, names))
    return bool(ends) or n_headings == 2 or (n_headings == 1 and any(map(is_measure, row[2:])))


def _all_numbers(cells: list[str]) -> bool:
    return bool(cells) and all(map(is_number, cells))


def _is_index(columns: list[list[str]]) -> bool:
    """Whether the first column numbers the rows, from 0 or from 1."""
    cells = columns[0] if columns else []
    return any(cells == list(map(str, range(start, start + len(cells)))) for start in (0, 1))


def aligned_names(names: list[str], body: Rows, table: Table) -> list[str]:
    """The header's cells, moved to stand above their columns."""
    if len(body) > 1 and not body.is_ragged and body.width == len(names) + 1:
        # R writes row numbers without a name. But a header may also lack the name of the weights.
        columns = sample_columns(body)
        shifted = set(columns[1]) & set(columns[2]) if len(columns) > 2 else set()
        if (
            _is_index(columns)
            and body.row(0)[0] == "1"
            and (shifted or not is_number(body.row(0)[2 % body.width]))
        ):
            table.notes.append("The first column has no name and numbers the rows, as R writes it.")
            return ["", *names]
    if table.is_spaced and len(names) > body.width > 1:
        # The names have spaces of their own, as in "Source Node Target Node". Only their order is known.
        ends = find_ends(names)
        known = [names[place] for place in sorted(ends[:2])] if ends else []
        return known + [""] * (body.width - len(known))
    return names


def chosen_columns(wanted: tuple[str | int, str | int], names: list[str]) -> tuple[int, int]:
    """The positions of the columns that the user asked for."""
    places = []
    for column in wanted:
        if isinstance(column, str):
            found = [place for place, name in enumerate(names) if name == column]
            found = found or [
                place for place, name in enumerate(names) if name.casefold() == column.strip().casefold()
            ]
        else:
            found = [int(column)] if 0 <= column < len(names) else []
        if len(found) != 1:
            choices = listed([shown(name) for name in names[:12]], len(names), most=12)
            raise GraphFormatError(
                f"The table has {'more than one' if found else 'no'} column {column!r}.",
                remedy=f"Choose by name among {choices}, or by position from 0 to {len(names) - 1}.",
            )
        places += found
    if places[0] == places[1]:
        raise GraphFormatError(
            "Both ends of the edges are set to one column.", remedy="Choose two different ones."
        )
    return places[0], places[1]


def guessed_columns(names: list[str] | None, body: Rows, table: Table) -> tuple[int, int]:
    """The columns by their names, or by those in the last comment, or else the first two."""
    if names and (ends := find_ends(names)):
        return ends.tail, ends.head
    columns = sample_columns(body)
    if names is None and table.comments:
        commented = re.split(
            r"\s+" if table.is_spaced else re.escape(table.separator), table.comments[-1].lstrip("#%/ \t")
        )
        ends = find_ends(commented)
        if ends and ends.certain and len(commented) == body.width and ends[:2] != (0, 1):
            table.notes.append(f"The columns go by the comment {shown(table.comments[-1])}.")
            return ends.tail, ends.head
    usable = [place for place, cells in enumerate(columns) if cells]
    if names:
        if len(usable) > 2 and names[0].lower() in ("", "#", "index", "unnamed: 0") and _is_index(columns):
            del usable[0]
        named = [place for place in usable if place >= len(names) or not is_measure(names[place])]
        usable = named if len(named) > 1 else usable
        # In a table like "id, name, parent", the ends are the columns that share names.
        sets = {place: set(columns[place]) for place in usable[:20]}
        headings = {place: names[place] for place in sets if place < len(names)}
        for place, name in headings.items():
            if lists_neighbours(name):
                parts = {part for cell in sets[place] for row in [[cell], *readings(cell)] for part in row}
                if others := [other for other in sets if other != place]:
                    return max(others, key=lambda other: len(sets[other] & parts)), place
            elif sounds_like_heading(name) and all(cell.endswith(".0") for cell in sets[place]):
                sets[place] |= {cell[:-2] for cell in sets[place]}
        sharing = [(a, b) for a in sets for b in sets if a < b and sets[a] & sets[b]]
        if sharing and sharing[0] != tuple(usable[:2]):
            best = max(sharing, key=lambda pair: len(sets[pair[0]] & sets[pair[1]]))
            if 2 * len(sets[best[0]] & sets[best[1]]) >= min(len(sets[best[0]]), len(sets[best[1]])):
                return best
    if len(usable) < 2:
        return 0, max([1, *usable])
    return usable[0], usable[1]
