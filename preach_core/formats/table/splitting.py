"""Text to rows, a block at a time.

A block without quotes is cut at every separator, and one with quotes goes to pyarrow's CSV reader. That
reader cannot tell padding inside quotes from padding outside, count the lines inside quotes, or take rows of
uneven length. A block that needs any of these goes through `split_row`, one row at a time, which is slower.
"""

import re
from collections.abc import Callable, Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from preach_core.formats.reader_io import block_end
from preach_core.formats.table.arrow_strings import from_buffers
from preach_core.formats.table.cells import COMMENT, PADDING, SPACES, split_row
from preach_core.formats.table.rows import Rows, Strings, flags, matches

_ATTRIBUTES_AFTER_EDGE = r"""^(\s*[^\s{]+\s+[^\s{][^{]*\s)\{['"].*\}\s*$"""


def split(
    data: bytes,
    separator: str,
    *,
    start: int = 0,
    comment: str = COMMENT,
    tick: Callable[[float], None] = lambda share: None,
) -> Rows:
    """The rows from byte `start` on, without comments and empty rows, and trimmed outside quotes."""

    def parts(start: int) -> Iterator[Rows]:
        line = data.count(b"\n", 0, start) + 1
        while start < len(data):
            tick(start / len(data))
            end = block_end(data, start)
            rows = _split_at_once(data[start:end], separator, comment, line)
            if rows is None:
                rows, end = _split_with_care(data, start, end, separator, comment, line)
            yield rows
            line += data.count(b"\n", start, end)
            start = end

    return Rows.join(parts(start), len(data))


def _split_at_once(block: bytes, separator: str, comment: str, line: int) -> Rows | None:
    """The rows of a block that starts on `line`, or None if it must be split row by row."""
    spaced = separator == SPACES
    # A no-break space is padding, but not a separator.
    if b"\r" in block or (not block.isascii() and spaced and "\u00a0".encode() in block):
        return None
    if not spaced and b"{" in block and b"{'" in block:
        return None
    block = block.removesuffix(b"\n")
    if comment == COMMENT and not any(mark in block for mark in (b"#", b"%", b"/", b"{", b'"')):
        return _cut(block, separator, line)
    lines = pc.split_pattern(pa.array([block], pa.large_string()), "\n").flatten()
    if (skipped := matches(lines, f"^{comment}")).any():
        lines = pc.if_else(skipped, "", lines)
    if spaced and (b"{'" in block or b'{"' in block):
        lines = pc.replace_substring_regex(lines, _ATTRIBUTES_AFTER_EDGE, r"\1{}")
    if spaced and b"#" in block:
        lines = pc.replace_substring_regex(lines, r"^(\s*\S+\s+\S.*?)\s#(\s.*)?$", r"\1")
    if b'"' in block and matches(lines, r'(^|\s)"' if spaced else '"').any():
        keep = flags(pc.not_equal(lines, ""))
        return None if spaced else _split_quoted(lines.filter(keep), line + np.flatnonzero(keep), separator)
    return _cut(_joined(lines), separator, line)


def _joined(lines: Strings) -> bytes:
    whole = pa.LargeListArray.from_arrays([0, len(lines)], lines)
    return pc.binary_join(whole, pa.scalar("\n", pa.large_string()))[0].as_buffer().to_pybytes()


def _cut(block: bytes, separator: str, line: int) -> Rows:
    """Split at every separator and line end."""
    marks = b" \t\v\f" if separator == SPACES else separator.encode()
    text = np.frombuffer(block + b"\n", np.uint8)
    is_end = text == ord("\n")
    for mark in marks:
        if mark in block:
            is_end |= text == mark
    ends = np.flatnonzero(is_end)
    first = np.append(0, np.flatnonzero(text[ends] == ord("\n")) + 1)
    starts = np.append(0, ends - np.arange(len(ends)))  # Where cells start once the marks are removed.
    if separator == SPACES and not (filled := np.diff(starts) > 0).all():
        first, starts = np.append(0, np.cumsum(filled))[first], np.append(0, starts[1:][filled])
    cells = from_buffers(np.frombuffer(block.translate(None, marks + b"\n"), np.uint8), starts)
    if separator != SPACES and (
        not block.isascii() or any(mark in block for mark in set(b" \t") - set(marks))
    ):
        cells = pc.utf8_trim(cells, PADDING)
    return Rows(cells, first, np.arange(line, line + len(first) - 1, dtype=np.int32)).filled()


def _split_quoted(lines: Strings, numbers: np.ndarray, separator: str) -> Rows | None:
    """Split with pyarrow. Returns None unless the rows are of equal length, each on one line, and without padding."""
    mark = f"\\x{ord(separator):02x}"
    edge = f'[^"{mark}{PADDING}]'
    cell = f'(?:"(?:[^"]|"")*"|{edge}(?:[^"{mark}]*{edge})?|)'
    if not len(lines) or not matches(lines, f"^{cell}(?:{mark}{cell})*$").all():
        return None
    width = len(split_row(lines[0].as_py().encode(), 0, separator)[0])
    names = list(map(str, range(width)))
    text = _joined(lines)
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(b"\n" + text),  # The empty line keeps a leading U+FEFF from being dropped.
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=len(text) + 2),
            pyarrow.csv.ParseOptions(delimiter=separator),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
        )
    except pa.ArrowInvalid:
        return None
    by_column = pa.concat_arrays([column.combine_chunks() for column in table.columns])
    by_row = np.arange(len(by_column)).reshape(width, -1).T.ravel()
    return Rows.of(by_column.take(by_row), np.full(len(lines), width), numbers).filled()


def _split_with_care(
    data: bytes, place: int, end: int, separator: str, comment: str, line: int
) -> tuple[Rows, int]:
    """The rows that start before `end`, and where the last of them ends."""
    skipped = re.compile(rf"(?={comment})[^\n]*\n?".encode())
    rows, lines = [], []
    while place < end:
        if found := skipped.match(data, place):
            after = found.end()
        else:
            cells, after = split_row(data, place, separator)
            if any(cells):
                rows.append(cells)
                lines.append(line)
        line += data.count(b"\n", place, after)
        place = after
    return Rows.from_lists(rows, lines), place
