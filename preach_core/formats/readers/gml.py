"""GML: nested lists of keys and values, as in `graph [ directed 1 node [ id 1 ] edge [ source 1 … ] ]`."""

import re
from collections.abc import Iterator

from preach_core.errors import GraphFormatError
from preach_core.formats.graph_builder import NAME_KEYS, GraphBuilder, unescaped
from preach_core.formats.reader_io import Parsed, ReaderInput
from preach_core.support.text import shown

_GAP = r"(?:\s++|#[^\n]*+)*+"
_ITEM = re.compile(
    rf'{_GAP}(?:(\])|([^\W\d][\w.-]*+){_GAP}(?:(\[)|"((?:[^"\\]++|\\"(?![\s\]])|\\)*+)"|([^\s\[\]"]++))|\Z)'
)
_CLOSE, _KEY, _OPEN, _STRING, _BARE = range(1, 6)


def read_gml(file: ReaderInput) -> Parsed:
    builder = GraphBuilder(file, "gml")
    directed: str | None = None
    n_graphs = 0
    for path, values, place in _lists(file):
        if path == ("graph",):
            n_graphs += 1
            directed = values.get("directed") if n_graphs == 1 else directed
        elif n_graphs:
            continue
        elif path == ("graph", "node"):
            name = next(filter(None, map(values.get, ("label", *NAME_KEYS))), None)
            node = values.get("id", name)
            if node is None:
                raise _error(file, place, "A node has no id.", "Give it one.")
            builder.declare(node, name)
        elif path == ("graph", "edge"):
            if "source" not in values or "target" not in values:
                raise _error(file, place, "An edge lacks its source or its target.", "Give it both.")
            builder.edge(values["source"], values["target"])
    if not n_graphs:
        raise _error(file, 0, "The file has no list “graph [ … ]”.", "Choose another format.")
    if n_graphs > 1:
        builder.notes.append(f"The file holds {n_graphs} graphs. Only the first was read.")
    if directed is None:
        builder.notes.append("The file states no direction, which in GML means undirected.")
    parsed = builder.finish(declares_nodes=True)
    parsed.undirected = (directed or "0").lower() in ("0", "false")
    return parsed


def _lists(file: ReaderInput) -> Iterator[tuple[tuple[str, ...], dict[str, str], int]]:
    """Each list of the two outer levels as it closes: the keys that lead to it, its values and its place."""
    text, place = file.text, 0
    path: list[str] = []
    open_lists: list[tuple[dict[str, str], int]] = [({}, 0)]
    reported = 0
    while item := _ITEM.match(text, place):
        place = item.end()
        if place - reported > 2**20:
            file.tick((reported := place) / len(text))
        if item[_OPEN]:
            path.append(item[_KEY].lower())
            open_lists.append(({}, item.start(_KEY)))
            file.limits.check("depth", len(path))
        elif item[_KEY]:
            value = item[_BARE] or unescaped(item[_STRING].replace('\\"', '"'))
            key = item[_KEY].lower()
            if item[_BARE] and key in (
                "id",
                "source",
                "target",
                "directed",
            ):  # These are integers, so 02 is 2.
                value = (
                    re.sub(r"^\+?0*(?=\d+$)", "", value) if value[0] in "+0" and len(value) < 100 else value
                )
            open_lists[-1][0].setdefault(key, value)
        elif item[_CLOSE]:
            if not path:
                raise _error(file, place - 1, "A ] closes no list.", "Remove it.")
            values, start = open_lists.pop()
            if len(path) <= 2:
                yield tuple(path), values, start
            if path.pop() == "labelgraphics" and "text" in values:  # yEd
                open_lists[-1][0].setdefault("text", values["text"])
        elif path:
            cause = f"The list {shown(path[-1])} is not closed."
            raise _error(
                file, open_lists[-1][1], cause, "The file may be cut short: fetch it again, or add the ]."
            )
        else:
            return
    place += len(re.split(f"\\A({_GAP})", text[place:], maxsplit=1)[1])
    found = shown(text[place : place + 80].partition("\n")[0])
    raise _error(
        file, place, f"{found} is not a key with a value.", "Correct it, and check the quotes before it."
    )


def _error(file: ReaderInput, place: int, cause: str, remedy: str) -> GraphFormatError:
    return GraphFormatError(cause, remedy=remedy, line=file.text.count("\n", 0, place) + 1)
