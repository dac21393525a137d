"""GRAIL's `.gra`, the format of the paper's graphs: a title, the number of nodes, and a row for each.

graph_for_greach
3
0: 1 2 #
1: 2 #
2: #
"""

import re

import numpy as np

from preach_core.errors import GraphFormatError
from preach_core.formats.reader_io import Parsed, ReaderInput, blocks, joined
from preach_core.graph.labels import NumberLabels
from preach_core.support.arrays import Ints
from preach_core.support.jit import kernel
from preach_core.support.text import counted, shown

_HEADER = re.compile(rb"\s*+(?:[^\d\s][^\n]*+\s++)?(\d{1,30})[ \t]*(?:\n|\Z)")
_COMPILED_FROM = 2**19
"""Below this size, running the scanner as plain Python is quicker than compiling it."""

ZERO, NINE, COLON, HASH, SPACE, TAB, NEWLINE = b"09:# \t\n"
FINE, MALFORMED, OUT_OF_RANGE, LISTED_TWICE = range(4)
_FAULTS = {
    MALFORMED: "is not a row like “0: 1 2 #”",
    OUT_OF_RANGE: "names a node beyond the {n_nodes:,} that the file declares, which count from 0",
    LISTED_TWICE: "is the second row of its node",
}


def read_gra(file: ReaderInput) -> Parsed:
    data = file.data
    header = _HEADER.match(data)
    if not header:
        raise GraphFormatError(
            "The number of nodes is missing.",
            remedy="A .gra file starts with the line graph_for_greach, and then that number.",
            line=2,
        )
    n_nodes = int(header[1])
    file.limits.check("nodes", n_nodes)
    if n_nodes > len(data):
        raise _cut_short(data, n_nodes, data.count(b":", header.end()))
    scan = _scan if len(data) >= _COMPILED_FROM else getattr(_scan, "py_func", _scan)
    has_row = np.zeros(n_nodes, np.uint8)
    tails, heads, n_edges = [], [], 0
    for start, end in blocks(data, header.end()):
        file.tick(start / len(data))
        room = np.empty((2, (end - start) // 2 + 1), np.int32)
        fault, place, count = scan(data[start:end], has_row, room[0], room[1])
        if fault:
            raise _bad_row(data, start + place, _FAULTS[fault].format(n_nodes=n_nodes))
        tails.append(room[0, :count])
        heads.append(room[1, :count])
        n_edges += count
        file.limits.check("edges", n_edges)
    if not has_row.all():
        raise _cut_short(data, n_nodes, int(np.count_nonzero(has_row)))
    return Parsed("gra", NumberLabels(n_nodes, text=True), joined(tails), joined(heads))


@kernel
def _scan(text: bytes, has_row: Ints, tails: Ints, heads: Ints) -> tuple[int, int, int]:
    """Read whole rows. Returns a fault, its place, and the number of edges.

    An edge takes a digit and the byte after it, so `tails` and `heads` need half as many cells as `text`.
    """
    n_nodes = len(has_row)
    count = 0
    number = -1  # The number being read.
    tail = -1  # The node whose row is open.
    for place in range(len(text)):
        byte = text[place]
        if ZERO <= byte <= NINE:
            number = max(number, 0) * 10 + byte - ZERO
            if number >= n_nodes:
                return OUT_OF_RANGE, place, count
        elif tail >= 0:
            if number >= 0:
                tails[count] = tail
                heads[count] = number
                count += 1
                number = -1
            if byte == HASH:
                tail = -1
            elif byte != SPACE and byte != TAB:
                return MALFORMED, place, count
        elif byte == COLON and number >= 0:
            if has_row[number]:
                return LISTED_TWICE, place, count
            has_row[number] = 1
            tail, number = number, -1
        elif number >= 0 or (byte != NEWLINE and byte != SPACE and byte != TAB):
            return MALFORMED, place, count
    return (FINE if tail < 0 and number < 0 else MALFORMED), len(text) - 1, count


def _bad_row(data: bytes, place: int, fault: str) -> GraphFormatError:
    start = data.rfind(b"\n", 0, place) + 1
    row = data[start : start + 400].partition(b"\n")[0].decode(errors="ignore")
    return GraphFormatError(
        f"{shown(row)} {fault}.",
        remedy="Correct the row, or fetch the file again if it was cut short.",
        line=data.count(b"\n", 0, place) + 1,
    )


def _cut_short(data: bytes, n_nodes: int, n_rows: int) -> GraphFormatError:
    return GraphFormatError(
        f"The file declares {counted(n_nodes, 'node')} and lists {n_rows:,}.",
        remedy="It may be cut short: fetch it again, or correct the count.",
        line=data.rstrip().count(b"\n") + 1,
    )
