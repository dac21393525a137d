"""From a graph to a file. Each writer yields pieces of text, so no file is ever whole in memory."""

import json
import os
import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import zip_longest
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

import numpy as np

from preach_core.errors import InputError
from preach_core.formats.table.cells import readings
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
_LIST_MARK = re.compile(r"[\s;|,\]}]|\.0$")
_SURROGATES = "\ud800-\udfff"
_NOT_IN_XML = f"[\0-\x08\x0b\x0c\x0e-\x1f{_SURROGATES}\ufffe\uffff]"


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
        write each label as text, with its title.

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


def _titles(graph: Graph) -> list[str]:
    """The title of each node, or nothing if none has one. A character that some format cannot hold is replaced."""
    titles = graph.titles.take(np.arange(graph.n_nodes)) if graph.titles else []
    return [re.sub(_NOT_IN_XML, "\ufffd", title) for title in titles]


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
    titles = [cell(title) if title else "" for title in _titles(graph)]
    yield "" if all(map(str.isascii, names + titles)) else "\ufeff"
    yield f"{source},target{',source name,target name' if titles else ''}\n"
    isolated = np.diff(graph.first_out) + np.bincount(graph.head, minlength=graph.n_nodes) == 0
    for node in np.flatnonzero(isolated).tolist():
        yield f"{cells[node]},,{titles[node]},\n" if titles else f"{cells[node]},\n"
    # A reader would take "a, b" beside a and b for a list, and 1.0 for 1, unless both columns have the name.
    for node in (node for node, name in enumerate(names) if _LIST_MARK.search(name) and not isolated[node]):
        if any(taken.issuperset(parts) for parts in readings(names[node])):
            yield f"{cells[node]},\n,{cells[node]}\n"
    for chunk in _edges(graph):
        if titles:
            yield "".join(f"{cells[u]},{cells[v]},{titles[u]},{titles[v]}\n" for u, v in chunk)
        else:
            yield "".join(f"{cells[tail]},{cells[head]}\n" for tail, head in chunk)


def _graphml(graph: Graph) -> Iterator[str]:
    names = _names(graph, "GraphML", _NOT_IN_XML)
    escapes = {ord(mark): f"&#{ord(mark)};" for mark in "\t\n\r\ufeff"}
    escapes |= {ord("&"): "&amp;", ord("<"): "&lt;", ord(">"): "&gt;", ord('"'): "&quot;"}
    ids = [name.translate(escapes) for name in names]
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    if titles := _titles(graph):
        yield '  <key id="label" for="node" attr.name="label" attr.type="string"/>\n'
    yield '  <graph edgedefault="directed">\n'
    yield "".join(
        f'    <node id="{node}"><data key="label">{title.translate(escapes)}</data></node>\n'
        if title
        else f'    <node id="{node}"/>\n'
        for node, title in zip_longest(ids, titles)
    )
    for chunk in _edges(graph):
        yield "".join(f'    <edge source="{ids[tail]}" target="{ids[head]}"/>\n' for tail, head in chunk)
    yield "  </graph>\n</graphml>\n"


def _dot(graph: Graph) -> Iterator[str]:
    names = _names(graph, "DOT", f"[\0{_SURROGATES}]")
    yield "digraph {\n"
    # An id cannot escape a backslash or a line end, Graphviz reserves %, and it draws &amp; as &.
    if any(map(re.compile(r"[\\\r\n]|^%|&#?\w+;").search, names)):
        ids = [f"n{node}" if name else '""' for node, name in enumerate(names)]
        marks = [
            _dot_attributes(label=name, tooltip=title) for name, title in zip_longest(names, _titles(graph))
        ]
    else:
        ids = ['"{}"'.format(name.replace('"', r"\"")) for name in names]
        marks = [_dot_attributes(label=title) for title in _titles(graph)]
    yield "".join(f"  {node}{mark};\n" for node, mark in zip_longest(ids, marks, fillvalue=""))
    for chunk in _edges(graph):
        yield "".join(f"  {ids[tail]} -> {ids[head]};\n" for tail, head in chunk)
    yield "}\n"


def _dot_attributes(**texts: str | None) -> str:
    """A list such as ` [label="a"]`, of the texts that are not empty."""
    escapes = {ord("\r"): "&#13;", ord("\n"): "&#10;", ord("&"): "&amp;", ord("\\"): r"\\", ord('"'): r"\""}
    pairs = [
        '{}="{}"'.format(
            key, re.sub(r"^\s|\s\Z", lambda space: f"&#{ord(space[0])};", text.translate(escapes))
        )
        for key, text in texts.items()
        if text
    ]
    return f" [{', '.join(pairs)}]" if pairs else ""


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
