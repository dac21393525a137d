"""One line of text to its cells: the rules for quotes, padding and comments."""

import contextlib
import functools
import re
from collections.abc import Callable

from preach_core.errors import GraphFormatError
from preach_core.support.text import shown

SPACES = " "
"""The separator that stands for any run of spaces and tabs."""

COMMENT = r"[ \t]*(?:[#%]|// )"
SPACED_COMMENT = r"[ \t]*(?:[#%]+|//)(?:[ \t]|\n|$)"
"""A comment that cannot be a row whose first name is like #tag."""

PADDING = " \t\u00a0"
ATTRIBUTES = r"""^([^{\n]*[ \t,;|])\{['"].*\}[ \t]*$"""
"""A line that ends in the dict that NetworkX writes after an edge. The dict counts as one cell, {}."""

NUMBER = r"^[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?$"

_LIST_ITEM = re.compile(r"""'([^']*+)'|"((?:[^"\\]|\\.)*+)"|([^\s,][^,]*+)""")


def _in_brackets(cell: str) -> list[str]:
    return ["".join(item).strip() for item in _LIST_ITEM.findall(cell[1:-1])]


def _between_marks(cell: str) -> list[str]:
    """Split at the mark that is least likely to be part of a name."""
    mark = next(mark for mark in "\n;|," if mark in cell)
    return list(filter(None, map(str.strip, cell.split(mark))))


BRACKETED = r"(?s)^(\[.*\]|\{.*\})$"
LISTS: dict[str, Callable[[str], list[str]]] = {
    BRACKETED: _in_brackets,
    r"[\n;|,]": _between_marks,
    " ": str.split,
}
"""How a cell with several names may look, and how to split it."""


def readings(cell: str) -> list[list[str]]:
    """The names that a cell may stand for, other than itself.

    >>> readings("a, b"), readings("1.0")
    ([['a', 'b'], ['a,', 'b']], [['1']])
    """
    found = [parts_of(cell) for pattern, parts_of in LISTS.items() if re.search(pattern, cell)]
    return [*found, [cell[:-2]]] if cell.endswith((".0", ",0")) else found


@functools.cache
def _cell_pattern(separator: str) -> re.Pattern[bytes]:
    """A quoted cell, a bare one, and what ends either: a separator (group 3) or the line."""
    if separator == SPACES:
        quoted, bare = r'"((?:[^"\n]++|"")*+)"', r"(\S*+)"
        return re.compile(rf"[^\S\n]*+(?:{quoted}|{bare})(?:[^\S\n]*+(?:\n|\Z)|([^\S\n]++))".encode())
    mark = re.escape(separator)
    padding = "(?: |\u00a0)*+" if separator == "\t" else "(?:[ \t]|\u00a0)*+"
    quoted, bare = rf'"((?:[^"]++|"")*+)"{padding}', rf"([^{mark}\r\n]*+)"
    return re.compile(rf"{padding}(?:{quoted}|{bare})(?:({mark})|\r\n?|\n|\Z)".encode())


def split_row(data: bytes, place: int, separator: str) -> tuple[list[str], int]:
    """The cells of the row that starts at `place`, and where the next row starts.

    >>> split_row(b' a , " b, ""c"" " ,5" nail', 0, ",")[0]
    ['a', ' b, "c" ', '5" nail']
    """
    end = data.find(b"\n", place) + 1 or len(data)
    if data[end - 2 : end].rstrip(b"\n").endswith((b"}", b" ", b"\t")):
        edge = re.match(ATTRIBUTES.encode(), data[place:end])
        if edge and edge[1].count(b'"') % 2 == 0 and (separator == SPACES or b"{'" in edge[0]):
            with contextlib.suppress(GraphFormatError):
                cells = split_row(edge[1] + b"{}", 0, separator)[0]
                if len(cells) > 2:
                    return cells, end
    pattern, cells = _cell_pattern(separator), []
    while True:
        found = pattern.match(data, place)
        assert found, "a bare cell matches anything"
        if found[1] is not None:
            cells.append(found[1].decode().replace('""', '"'))
        else:
            cell = found[2].decode().strip(PADDING)
            if cell.startswith('"') and cell.count('"') % 2:
                raise GraphFormatError(
                    f"The quote in {shown(cell)} is not closed where the cell ends.",
                    remedy='Close it, and write a quote inside a quoted name twice: "5"" nail".',
                    line=data.count(b"\n", 0, place) + 1,
                )
            if cell or separator != SPACES:
                cells.append(cell)
        place = found.end()
        if found[3] is None:
            break
    if separator == SPACES and "#" in cells[2:]:
        del cells[cells.index("#", 2) :]
    return cells, place
