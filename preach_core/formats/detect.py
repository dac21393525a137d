"""Which format a file is in. Its content decides, and its extension only breaks ties."""

import re

from preach_core.errors import GraphFormatError
from preach_core.formats.detect_lines import detect_by_lines
from preach_core.formats.reader_io import ReaderInput
from preach_core.formats.readers.arrows import ARROW
from preach_core.formats.signatures import BROKEN, NOT_READ, SIGNATURES
from preach_core.formats.table.cells import COMMENT
from preach_core.formats.table.separators import after_comments, fit, sample_rows

_TABLE = "csv"
"""Stands for all text with one row to a line, whose kinds are told apart once it is split."""

_SAMPLE = 2**20
_METIS_HEADER = re.compile(
    rb"(?:\s++|%.*+)*+((\d{1,30})[ \t]++\d{1,30}(?:[ \t]++[01]{1,3}(?:[ \t]++\d++)?)?)[ \t]*+(?:\n|\Z)"
)
_QUOTED = r'"(?:[^"\\\n]++|\\.)*+"'
_LONE_NAMES = re.compile(rf'(?:(?:{_QUOTED}|[^\s,;|"]++)\n++)++'.encode())


def detect(file: ReaderInput) -> str:
    head = file.data[:_SAMPLE]
    for key, pattern in SIGNATURES:
        if pattern.match(head):
            return key
    for pattern, kind, remedy in NOT_READ:
        if pattern.match(head):
            raise GraphFormatError(f"The file is {kind}, which is not read.", remedy=remedy, line=1)
    for key, extensions, pattern in BROKEN:
        if file.extension in extensions and pattern.match(head):
            return key
    if _is_metis(file):
        return "metis"
    if file.extension == "mtx" and _has_matrix_sizes(file.data):
        return "mtx"
    if found := detect_by_lines(file):
        return found
    only_names = b'"' in head and file.extension != "csv" and _LONE_NAMES.fullmatch(file.data)
    return "arrows" if only_names or _has_arrows(file.data) else _TABLE


def _is_metis(file: ReaderInput) -> bool:
    """METIS has no signature, so a file is METIS if its first line counts the nodes and edges that follow.

    The first edge of an edge list hardly ever does that by chance.
    """
    data = file.data
    header = _METIS_HEADER.match(data)
    if not header:
        return False
    sample = re.sub(rb"(?m)^%.*\n?", b"", data[header.end() : header.end() + 2**16])
    has_weights = len(header[1].split()) > 2
    if not re.fullmatch(rb"[-+.eE\d\s]*+" if has_weights else rb"[\d\s]*+", sample):
        return False
    lines = sample.split(b"\n")[: -1 if len(data) > header.end() + 2**16 else None]
    like_edges = {len(line.split()) for line in lines} - {0} == {len(header[1].split())}
    has_extension = file.extension in ("graph", "metis")
    if has_extension and not like_edges:
        return True  # If the counts are wrong, the reader says how.
    n_lines = data.count(b"\n", header.end())
    n_spare = len(data[-_SAMPLE:]) - len(data[-_SAMPLE:].rstrip())
    n_spare += data.count(b"%", header.end()) if b"%" in data else 0
    if not n_lines - n_spare - 1 <= int(header[2]) <= n_lines + 1:
        return False
    from preach_core.formats.readers.metis import read_metis  # Here, because it needs pyarrow.

    try:
        parsed = read_metis(file)
    except GraphFormatError:
        return False
    has_loops = (parsed.tails == parsed.heads).any()
    return len(parsed.tails) > 0 and (has_extension or not (like_edges and has_loops))


def _has_matrix_sizes(data: bytes) -> bool:
    """Whether a file without the banner starts with "n n entries", and has that many lines after it."""
    start = after_comments(data)
    found = re.match(rb"[ \t]*(\d+)[ \t]+\1[ \t]+(\d{1,18})[ \t]*\n", data[start : start + 200])
    return found is not None and data.rstrip().count(b"\n", start) == int(found[2])


def _has_arrows(data: bytes) -> bool:
    """Whether there are arrows between names, and not just in the cells of a table."""
    start = after_comments(data)
    marks = ["<", ">", *(["--"] if b"--" in data[:_SAMPLE] else []), *("" if data.isascii() else "→←↔⟶⇒➔➜")]
    places = [place for mark in marks if (place := data.find(mark.encode(), start)) >= 0]
    if not places:
        return False
    # Look around the first of them, which may come after many lone names.
    window = data[max(min(places) - 2**12, start) : min(places) + 2**16].decode(errors="ignore")
    lines = [line for line in window.split("\n") if line.strip() and not re.match(COMMENT, line)]
    lines = [re.sub(f"{_QUOTED}?", "x", line).strip() for line in lines]
    others = [line for line in lines if not re.search(ARROW, line)]
    n_arrows = len(lines) - len(others)
    if n_arrows < max(1, sum(bool(re.search(r"[\t,;]", line)) for line in others)):
        return False
    for separator in "\t,;":
        rows = sample_rows(data, separator)
        table = fit(rows)
        if table.has_header and not re.search(ARROW, "".join(rows[0])):
            return False
        if table.share == 1 and not any(re.search(ARROW, cell) for row in rows for cell in row[:2]):
            return False
    # An edge list with names such as p->next: some lines have no arrow, and all have two fields.
    return not (others and {len(line.split()) for line in lines} == {2})
