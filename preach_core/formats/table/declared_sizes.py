"""What METIS, DIMACS and Matrix Market share: rows of numbers, the first of which declares the sizes."""

import re

from preach_core.errors import GraphFormatError
from preach_core.formats.reader_io import ReaderInput
from preach_core.formats.table.cells import SPACES
from preach_core.formats.table.rows import Rows
from preach_core.formats.table.splitting import split
from preach_core.support.text import counted

CUT_SHORT = "It may be cut short: fetch it again, or correct the count."


def number_rows(file: ReaderInput, comment: str) -> Rows:
    """The rows, split at spaces, without the lines that start with the pattern `comment`."""
    rows = split(file.data, SPACES, comment=rf"[ \t]*{comment}", tick=lambda share: file.tick(0.8 * share))
    if not len(rows):
        raise GraphFormatError(
            "The file is empty, apart from comments.", remedy="Choose a file that holds a graph."
        )
    return rows


def declared_sizes(rows: Rows, cells: list[str], count: int, example: str) -> list[int]:
    """The numbers that the first row declares."""
    if len(cells) < count or not all(re.fullmatch("[0-9]{1,30}", cell) for cell in cells[:count]):
        raise rows.error(
            0, f"is not a line of sizes like “{example}”.", "Correct it, or choose another format."
        )
    return list(map(int, cells[:count]))


def miscount(rows: Rows, declared: int, listed: int, noun: str, plural: str = "") -> GraphFormatError:
    """The error for a file that lists more or fewer items than its first row declares."""
    cause = f"The file declares {counted(declared, noun, plural)} and lists {listed:,}."
    return GraphFormatError(
        cause, remedy=CUT_SHORT if listed < declared else "Correct the count.", line=int(rows.lines[0])
    )
