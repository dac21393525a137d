"""Text with one row to a line: edge lists, CSV, TSV, SIF, adjacency lists and matrices."""

import itertools
import re

import pyarrow as pa
import pyarrow.compute as pc

from preach_core.errors import GraphFormatError
from preach_core.formats.reader_io import Doubt, Parsed, ReaderInput
from preach_core.formats.table.cells import SPACED_COMMENT, SPACES, split_row
from preach_core.formats.table.edge_columns import read_table
from preach_core.formats.table.headers import Table
from preach_core.formats.table.rows import Rows, flags
from preach_core.formats.table.separators import NAMES, after_comments, choose_separator, fit, sample_rows
from preach_core.formats.table.splitting import split
from preach_core.support.text import counted

_SEP_LINE = re.compile(rb'(?i)\s*"?sep=([\t -!#-~])"?[,;\t]*\r?\n')
_QUOTED = re.compile(rb'"[^"]*+"')
_COLON_ROW = re.compile(rb"(?m)^([^\s:#%][^\n:]*+):(?=\s|\Z)")
_TUPLE = re.compile(rb'\([^()"\n]*+\)')
_TUPLE_ROW = re.compile(rb'[ \t]*+\([^()",\n]*+,[^()"\n]*+\)(?:[ \t]++\(|\n)')
"""NetworkX writes the nodes of a grid as (0, 1), without quotes."""
_TIGHT_COMMENT = re.compile(rb"(?m)^[ \t]*+[#%]++[^\s#%].*")


def read_delimited(file: ReaderInput) -> Parsed:
    data, start, notes = file.data, 0, []
    if declared := _SEP_LINE.match(data):
        separator, start = declared[1].decode(), declared.end()
    elif file.format in (None, "adjlist") and (listed := _without_colons(data)):
        data, separator = listed
        file.format = "adjlist"
    elif _TUPLE_ROW.match(data, after_comments(data)):
        data, separator = _TUPLE.sub(rb'"\g<0>"', data), SPACES
    else:
        separator = choose_separator(data, file.extension, prefer_spaces=file.format == "edgelist")
    if separator != SPACES and data is file.data and _has_quoted_returns_only(file.content):
        data = file.content
    body = after_comments(data, start)
    comments = data[start : min(body, start + 2**16)].decode(errors="ignore").split("\n")
    rows = split(data, separator, start=start, tick=lambda share: file.tick(0.6 * share))
    if doubtful := _rows_in_comments(data, separator, rows):
        first = _first_true_row(data, separator, rows, doubtful, body)
        if first is None:
            line = data.count(b"\n", 0, max(doubtful)) + 1
            if max(doubtful) >= body:
                notes.append(
                    f"Lines that start with # or % are comments, though line {line} looks like a row. "
                    "To keep such a name, put it in quotes."
                )
        else:
            rows = split(data, separator, start=min(first, body), comment=SPACED_COMMENT)
            notes.append("Names here start with # or %, so only a mark followed by a space starts a comment.")
    table = Table(rows, separator, [line.strip() for line in comments if line.strip()], notes)
    parsed = read_table(file, table)
    if parsed.header is False and separator in ",;|" and any(" " in str(n) for n in parsed.labels[:50]):
        parsed.notes.append(f"Cells were split at {NAMES[separator]}, so spaces belong to the names.")
    if not len(parsed.tails) and separator == "\t" and b" " in data[body:]:
        parsed.notes.append(
            Doubt("No line has a tab, so each is one name.", "Split at spaces", format="edgelist")
        )
    _compare_with_stated_size(parsed, table.comments)
    return parsed


def _has_quoted_returns_only(content: bytes) -> bool:
    """Whether lines end in LF, and each CR is inside quotes, where it belongs to a name."""
    first = content.find(b"\r")
    return first >= 0 and content.count(b'"', 0, first) % 2 == 1 and b"\r" not in _QUOTED.sub(b"", content)


def _without_colons(data: bytes) -> tuple[bytes, str] | None:
    """Rewrite rows like `a: b c` or `a: b, c` as a plain adjacency list, with its separator."""
    start = after_comments(data)
    lines = [line for line in data[start : start + 2**16].split(b"\n")[:50] if line.strip()]
    lines = [line for line in lines if not line.startswith(b"#")]
    if not lines or not all(map(_COLON_ROW.match, lines)):
        return None
    if any(re.search(rb"[\t,;]", line.partition(b":")[0]) or line.count(b": ") > 1 for line in lines):
        return None
    if any(b"," in line for line in lines):
        return _COLON_ROW.sub(rb"\1,", data), ","
    if any(b" " in line.partition(b":")[0].strip() for line in lines):
        return None
    return _COLON_ROW.sub(rb"\1", data), SPACES


def _rows_in_comments(data: bytes, separator: str, rows: Rows) -> dict[int, str]:
    """The comments that are shaped like rows, as `#tag,other` is: the first cell of each, by its place in `data`."""
    if b"#" not in data and b"%" not in data:
        return {}
    end = data.find(b"\n", max(data.rfind(b"#"), data.rfind(b"%"))) + 1 or len(data)
    found = {}
    for comment in itertools.islice(_TIGHT_COMMENT.finditer(data, 0, end), 1_000):
        try:
            cells, _ = split_row(comment[0], 0, separator)
        except GraphFormatError:
            continue
        if len(cells) > 1 and len(rows) and len(cells) in rows.widths[:1_000]:
            found[comment.start()] = cells[0]
    return found


def _first_true_row(
    data: bytes, separator: str, rows: Rows, doubtful: dict[int, str], body: int
) -> int | None:
    """The place of the first `doubtful` comment that must be a row, or None.

    It must be one if its first cell is a node elsewhere in the file, or if it stands under a CSV header.
    """
    is_node = flags(pc.is_in(rows.cells, pa.array(list(doubtful.values()), pa.large_string())))
    nodes = set(rows.cells.filter(is_node).unique().to_pylist())
    in_table = separator != SPACES and fit(sample_rows(data, separator)).has_header
    return next((at for at, name in doubtful.items() if name in nodes or (in_table and at > body)), None)


def _compare_with_stated_size(parsed: Parsed, comments: list[str]) -> None:
    """SNAP and KONECT state the number of edges in a comment, which reveals a download that broke off."""
    text = "\n".join(comments)
    stated = re.search(r"(?i)Nodes: *\d+\s+Edges: *(\d{1,18})|\A% *(?:a?sym|bip)\b.*\n% *(\d{1,18}) ", text)
    if stated and (count := int(stated[1] or stated[2])) > len(parsed.tails):
        parsed.notes.append(
            Doubt(
                f"A comment states {counted(count, 'edge')}, but the file lists {len(parsed.tails):,}. "
                "It may be cut short."
            )
        )
