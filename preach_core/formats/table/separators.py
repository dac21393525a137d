"""Which character separates the cells of a file, judged by its first rows."""

import re
from collections import Counter
from typing import NamedTuple

from preach_core.errors import GraphFormatError
from preach_core.formats.table.cells import ATTRIBUTES, COMMENT, NUMBER, SPACES, split_row
from preach_core.formats.table.column_names import find_ends

NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", SPACES: "spaces"}
"""In order of trust: a tab is hardly ever part of a name, and a space often is."""

_BY_EXTENSION = {"tsv": "\t", "tab": "\t", "psv": "|"}
_SAMPLE_BYTES = 2**17
_SAMPLE_ROWS = 300
_COMMENT_LINES = re.compile(rf"(?:{COMMENT}[^\n]*+\n|[ \t]*+\n)*+".encode())


class Fit(NamedTuple):
    """How much the rows that a separator gives look like edges. Better fits compare higher."""

    has_header: bool
    splits_most: bool
    connects: bool
    """Whether a name that starts one edge ends another."""
    share: float
    """The share of the rows that have two cells or more."""
    even: bool
    """Whether those rows all have the same length."""


def after_comments(data: bytes, start: int = 0) -> int:
    """Where the first line starts that is neither blank nor a comment."""
    found = _COMMENT_LINES.match(data, start)
    return found.end() if found else start


def sample_rows(data: bytes, separator: str) -> list[list[str]]:
    """The first rows. One that cannot be split counts as a single cell."""
    start = after_comments(data)
    text = data[start : start + _SAMPLE_BYTES].decode(errors="ignore")
    if len(data) > start + _SAMPLE_BYTES:
        text = text.rpartition("\n")[0] or text
    sample = re.sub(r"(?m)[ \t,;|]\{\}$", "", re.sub(f"(?m){ATTRIBUTES}", r"\1{}", text)).encode()
    rows: list[list[str]] = []
    place = 0
    while (place := after_comments(sample, place)) < len(sample) and len(rows) < _SAMPLE_ROWS:
        try:
            cells, place = split_row(sample, place, separator)
        except GraphFormatError:
            cells, place = ["?"], sample.find(b"\n", place) + 1 or len(sample)
        if any(cells):
            rows.append(cells)
    return rows


def fit(rows: list[list[str]]) -> Fit:
    wide = [row for row in rows if len(row) > 1]
    share = len(wide) / max(len(rows), 1)
    heads = {cell for row in wide for cell in row[1:3] if cell != row[0]}
    return Fit(
        has_header=any((ends := find_ends(row)) and (ends.certain or row is wide[0]) for row in wide[:20]),
        splits_most=share >= 0.5,
        connects=any(row[0] in heads for row in wide if row[0]),
        share=round(share, 1) or share,
        even=len({len(row) for row in wide}) == 1,
    )


def choose_separator(data: bytes, extension: str = "", prefer_spaces: bool = False) -> str:
    r"""The separator that makes the most plausible edges.

    >>> choose_separator(b"a;b;1,5\n"), choose_separator(b"a b 1,5\n"), choose_separator(b"New York,Oslo\n")
    (';', ' ', ',')
    """
    rows = {mark: sample_rows(data, mark) for mark in NAMES}
    fits = {mark: fit(rows[mark]) for mark in NAMES}
    by_spaces = fits.pop(SPACES)
    best = max(fits, key=lambda mark: (fits[mark], mark == _BY_EXTENSION.get(extension)))
    found = fits[best]
    if not found.share:
        # KONECT and others split at spaces in spite of the extension. But one column may have names with spaces.
        cells = [cell for row in rows[SPACES] for cell in row[:2]]
        are_edges = (
            by_spaces.has_header or by_spaces.connects or all(re.match(NUMBER, cell) for cell in cells)
        )
        return SPACES if are_edges or prefer_spaces else _BY_EXTENSION.get(extension, SPACES)
    if found.has_header:
        return best
    if best == "\t" and found.share < 1 and _is_single_words(rows[best]) and by_spaces.even:
        return SPACES  # Tabs on some lines, and spaces on others.
    if not found.splits_most:
        return SPACES if by_spaces.share > found.share else best
    if not by_spaces.splits_most or any(cell.endswith(best) for row in rows[SPACES] for cell in row[:2]):
        return best
    if prefer_spaces and best != "\t":
        return SPACES
    if found.connects:
        return best
    # Spaces may be the true separator after all, if `best` occurs inside the names or only after them, as a
    # decimal comma or a tab before the weight does.
    width = Counter(map(len, rows[SPACES])).most_common(1)[0][0]
    numbers_follow = all(re.match(NUMBER, cell) for row in rows[SPACES] for cell in row[2:])
    if not by_spaces.even or not numbers_follow:
        return SPACES if by_spaces.has_header else best
    after_names = width > 2 and best == "," and not any(best in "".join(row[:2]) for row in rows[SPACES])
    return SPACES if by_spaces.connects or by_spaces.has_header or after_names else best


def _is_single_words(rows: list[list[str]]) -> bool:
    return not any(" " in cell for row in rows if len(row) > 1 for cell in row)
