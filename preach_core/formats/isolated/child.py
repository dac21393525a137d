"""The script that `parent` runs: a file on standard input, JSON on standard output.

It imports nothing from the package, so that it starts quickly.
"""

import contextlib
import ctypes
import datetime
import io
import json
import sys
from collections.abc import Iterator
from typing import Any


def _chain(first: Any, following: Any) -> Iterator[Any]:
    """Walk one of Graphviz's linked lists."""
    item = first
    while item is not None:
        yield item
        item = following(item)


def _sequence_number(edge: Any) -> int:
    """The place of an edge in the file. Graphviz's macro AGSEQ, which pygraphviz does not wrap."""
    return ctypes.c_uint32.from_address(int(edge)).value >> 4


def dot() -> dict[str, Any] | None:
    """The first graph, or None after a syntax error."""
    from pygraphviz import graphviz as gv

    try:
        graph = gv.agread(sys.stdin, None)
    except ValueError:
        return None

    def attribute(item: Any, name: bytes) -> str:
        try:
            return (gv.agget(item, name) or b"").decode(errors="replace")
        except KeyError:
            return ""

    nodes = list(_chain(gv.agfstnode(graph), lambda node: gv.agnxtnode(graph, node)))
    position = {int(node): place for place, node in enumerate(nodes)}
    edges: list[Any] = []
    for node in nodes:
        edges += _chain(gv.agfstout(graph, node), lambda edge: gv.agnxtout(graph, edge))
    edges.sort(key=_sequence_number)
    usual = ("", "forward" if gv.agisdirected(graph) else "none")
    return {
        "nodes": [
            (
                (gv._graphviz.agnameof(node) or b"").decode(errors="replace"),  # noqa: SLF001
                attribute(node, b"label"),
                attribute(node, b"shape"),
            )
            for node in nodes
        ],
        "ends": [position[int(end(edge))] for edge in edges for end in (gv.agtail, gv.aghead)],
        "directed": bool(gv.agisdirected(graph)),
        "redrawn": sum(attribute(edge, b"dir") not in usual for edge in edges),
        "invisible": sum("invis" in attribute(edge, b"style") for edge in edges),
    }


def cell_text(value: Any) -> str:
    """A cell as a spreadsheet shows it.

    >>> cell_text(17.0), cell_text(0.1 + 0.2), cell_text(True), cell_text(" a ")
    ('17', '0.3', 'TRUE', 'a')
    """
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e21 else f"{value:.15g}"
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    return str(value).strip(" \t\u00a0")


def workbook() -> list[dict[str, Any]]:
    """The rows of each sheet that are not empty, with their numbers."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = []
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            numbered = enumerate(sheet.to_python(), sheet.start[0] + 1 if sheet.start else 1)
            rows = {line: list(map(cell_text, row)) for line, row in numbered if row.count("") < len(row)}
            hidden = about.visible != SheetVisibleEnum.Visible
            sheets.append(
                {"name": about.name, "hidden": hidden, "lines": list(rows), "rows": list(rows.values())}
            )
    return sheets


def _confine(memory: int) -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # Not every system has these limits.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))


if __name__ == "__main__":
    _confine(int(sys.argv[2]))
    sys.stdout.write(json.dumps({"dot": dot, "workbook": workbook}[sys.argv[1]]()))
