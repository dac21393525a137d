"""From a graph to a file. Each writer yields pieces of text, so no file is ever whole in memory."""

import json
import os
import re
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

import numpy as np

from preach_core.errors import InputError
from preach_core.graph.graph import Graph, as_graph
from preach_core.support.arguments import expanded
from preach_core.support.arrays import owners
from preach_core.support.atomic_write import replace_file
from preach_core.support.spreadsheet_cells import cell
from preach_core.support.text import shown

if TYPE_CHECKING:
    import networkx as nx

WRITERS = {"csv": "CSV", "graphml": "GraphML", "dot": "DOT (Graphviz)", "gra": "GRAIL (.gra)"}

_CHUNK = 65_536
_SURROGATES = "\ud800-\udfff"


def write_graph(
    graph: "Graph | nx.Graph", target: str | os.PathLike[str] | IO[bytes], *, format: str | None = None
) -> None:
    r"""Write a graph to a file, as UTF-8.

    Parameters
    ----------
    graph
        A `Graph` or a NetworkX graph.
    target
        A path or a binary file. A path is replaced only once the whole file is written, and one that ends in
        `.gz` is compressed.
    format
        "csv", "graphml", "dot" or "gra". By default the extension decides. "gra" numbers the nodes, and the others
        write each label as text.

    Raises
    ------
    ValueError
        If the format is unknown or cannot hold a label, or two labels have the same text, as 1 and "1" do.
    OSError
        If the file cannot be written.

    Examples
    --------
    >>> import io
    >>> write_graph(Graph.from_edges([("a", "=1+1")], nodes=["c"]), file := io.BytesIO(), format="csv")
    >>> file.getvalue()
    b"source,target\nc,\na,'=1+1\n"
    """
    graph = as_graph(graph)
    is_path = isinstance(target, str | os.PathLike)
    if not is_path and (not hasattr(target, "write") or hasattr(target, "encoding")):
        raise InputError(f"Expected a path or a file opened with 'wb', not {type(target).__name__}.")
    name = str(target if is_path else getattr(target, "name", "")).lower()
    key = str(format or Path(name.removesuffix(".gz")).suffix).lower().lstrip(".")
    writer = _WRITERS.get("dot" if key == "gv" else key)
    if writer is None:
        raise InputError(
            f"Cannot write {key or name!r}: give one of {', '.join(WRITERS)} as extension or format."
        )
    pieces = (piece.encode() for piece in writer(graph))
    if isinstance(target, str | os.PathLike):
        replace_file(expanded(target).resolve(), pieces, compressed=name.endswith(".gz"))
    else:
        for piece in pieces:
            target.write(piece)


def _names(graph: Graph, title: str = "", forbidden: str = "") -> list[str]:
    """The labels as text, checked to be distinct and free of what the format cannot hold."""
    names = list(map(str, graph.labels))
    if len(set(names)) < len(names):
        name = Counter(names).most_common(1)[0][0]
        raise InputError(f"Two labels are both written {shown(name)}, and would become one node. Rename one.")
    if forbidden and (bad := next(filter(re.compile(forbidden).search, names), None)) is not None:
        raise InputError(
            f"{title} cannot hold the name {bad[:60]!r}. Rename the node, or choose another format."
        )
    return names


def _edges(graph: Graph) -> Iterator[Any]:
    """Chunks of edges, as pairs of positions."""
    tails = owners(graph.first_out)
    for start in range(0, graph.n_edges, _CHUNK):
        chunk = slice(start, start + _CHUNK)
        yield zip(tails[chunk].tolist(), graph.head[chunk].tolist(), strict=True)


def _csv(graph: Graph) -> Iterator[str]:
    names = _names(graph, "CSV", rf"\A\Z|[\0{_SURROGATES}]")
    cells = list(map(cell, names))
    source, taken = "source", set(names)
    while source in taken and "target" in taken:  # No edge may look like a repeat of the header.
        source += "_"
    # Excel takes a file without a byte-order mark for a legacy code page.
    yield ("" if all(map(str.isascii, names)) else "\ufeff") + f"{source},target\n"
    isolated = np.diff(graph.first_out) + np.bincount(graph.head, minlength=graph.n_nodes) == 0
    yield "".join(f"{cells[node]},\n" for node in np.flatnonzero(isolated).tolist())
    for chunk in _edges(graph):
        yield "".join(f"{cells[tail]},{cells[head]}\n" for tail, head in chunk)


def _graphml(graph: Graph) -> Iterator[str]:
    names = _names(graph, "GraphML", f"[\0-\x08\x0b\x0c\x0e-\x1f{_SURROGATES}\ufffe\uffff]")
    escapes = {ord(mark): f"&#{ord(mark)};" for mark in "\t\n\r\ufeff"}
    escapes |= {ord("&"): "&amp;", ord("<"): "&lt;", ord(">"): "&gt;", ord('"'): "&quot;"}
    ids = [name.translate(escapes) for name in names]
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n  <graph edgedefault="directed">\n'
    yield "".join(f'    <node id="{node}"/>\n' for node in ids)
    for chunk in _edges(graph):
        yield "".join(f'    <edge source="{ids[tail]}" target="{ids[head]}"/>\n' for tail, head in chunk)
    yield "  </graph>\n</graphml>\n"


def _dot(graph: Graph) -> Iterator[str]:
    names = _names(graph, "DOT", f"[\0{_SURROGATES}]")
    yield "digraph {\n"
    # An id cannot escape a backslash or a line end, Graphviz reserves %, and it draws &amp; as &.
    if any(map(re.compile(r"[\\\r\n]|^%|&#?\w+;").search, names)):
        ids = [f"n{node}" if name else '""' for node, name in enumerate(names)]
        escapes = {ord(mark): f"&#{ord(mark)};" for mark in "\r\n"}
        escapes |= {ord("&"): "&amp;", ord("\\"): r"\\", ord('"'): r"\""}
        labels = (
            re.sub(r"^\s|\s\Z", lambda space: f"&#{ord(space[0])};", name.translate(escapes))
            for name in names
        )
        yield "".join(f'  {node} [label="{label}"];\n' for node, label in zip(ids, labels, strict=True))
    else:
        ids = ['"{}"'.format(name.replace('"', r"\"")) for name in names]
        yield "".join(f"  {node};\n" for node in ids)
    for chunk in _edges(graph):
        yield "".join(f"  {ids[tail]} -> {ids[head]};\n" for tail, head in chunk)
    yield "}\n"


def _gra(graph: Graph) -> Iterator[str]:
    yield f"graph_for_greach\n{graph.n_nodes}\n"
    for start in range(0, graph.n_nodes, _CHUNK):
        first = graph.first_out[start : start + _CHUNK + 1]
        heads = [f"{head} " for head in graph.head[first[0] : first[-1]].tolist()]
        at = (first - first[0]).tolist()
        yield "".join(
            f"{start + row}: {''.join(heads[at[row] : at[row + 1]])}#\n" for row in range(len(at) - 1)
        )


_WRITERS: dict[str, Callable[[Graph], Iterator[str]]] = {
    "csv": _csv,
    "graphml": _graphml,
    "dot": _dot,
    "gra": _gra,
}

_BARE = re.compile(r"(?!(?i:(strict|di)?\s*graph|flowchart))\w+(?:[ .:/@'-]\w+)*")


def arrow_text(graph: Graph) -> str:
    r"""The graph as typed arrows, which read back with the same names in the same order.

    >>> arrow_text(Graph.from_edges([("a", "b -> c")], nodes=["alone"]))
    'alone\na -> "b -> c"\n'
    """

    def spelled(name: str) -> str:
        # Without an arrow in the text, a space would be taken for the gap between two names.
        if _BARE.fullmatch(name) and (graph.n_edges or " " not in name):
            return name
        return json.dumps(name, ensure_ascii=not name.isprintable())

    names = list(map(spelled, _names(graph)))
    lines: list[str] = []
    known = 0  # The nodes before this one have been mentioned, in order.
    for chunk in _edges(graph):
        for tail, head in chunk:
            last = max(tail, head)
            lines += names[known : tail if head == tail + 1 else last]
            lines.append(f"{names[tail]} -> {names[head]}")
            known = max(known, last + 1)
    return "".join(f"{line}\n" for line in lines + names[known:])
