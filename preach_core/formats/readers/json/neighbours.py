"""Documents that list neighbours under each node: `{"a": ["b"]}`, or `{"a": {"depends_on": ["b"]}}`."""

from typing import Any

from preach_core.errors import GraphFormatError
from preach_core.formats.graph_builder import GraphBuilder
from preach_core.formats.reader_io import Doubt, Parsed
from preach_core.formats.readers.json.values import Number, spelled
from preach_core.formats.table.column_names import find_ends, lists_neighbours
from preach_core.support.text import listed, shown

_ID_KEYS = ("id", "key", "name", "task", "title")


def shape_error(cause: str) -> GraphFormatError:
    return GraphFormatError(
        cause,
        remedy='Give each name the list of those that it leads to, as in {"a": ["b"]}, '
        'or list the edges, as in [{"source": "a", "target": "b"}].',
    )


def read_records(builder: GraphBuilder, document: Any) -> Parsed | None:
    """Records with a field such as `depends_on`, as Docker Compose and CI pipelines have them, or else None."""
    is_record = isinstance(document, dict) and any(isinstance(document.get(key), str) for key in _ID_KEYS)
    below = [head for field in _fields(document) for head in document[field]] if is_record else []
    groups = [[document]] if below and all(isinstance(head, dict) for head in below) else []
    groups += [document, *(document.values() if isinstance(document, dict) else ())]
    for group in groups:
        records = list(group.items()) if isinstance(group, dict) else []
        records += [(None, item) for item in group] if isinstance(group, list) else []
        records = [(key, item or {}) for key, item in records if item is None or isinstance(item, dict)]
        if any(_fields(item) for _, item in records) and all(key or _id(item) for key, item in records):
            break
    else:
        return None
    fields: dict[str, None] = {}
    for key, record in records:
        node = key or _id(record)
        builder.declare(node, record["name"] if isinstance(record.get("name"), str) else None)
        for field in _fields(record):
            fields[shown(field)] = None
            for head in [record[field]] if isinstance(record[field], str) else record[field]:
                if not (name := _id(head) if isinstance(head, dict) else head and spelled(head)):
                    raise shape_error(f"{shown(node)} lists {shown(spelled(head))}, which has no name.")
                builder.edge(node, name)
                records += [(None, head)] if isinstance(head, dict) else []
    builder.notes.append(f"Each entry leads to those under its {listed(list(fields))}.")
    return builder.finish()


def _id(record: dict[str, Any]) -> str:
    return next((str(record[key]) for key in (*_ID_KEYS, "job") if isinstance(record.get(key), str)), "")


def _fields(record: dict[str, Any]) -> list[str]:
    return [
        key
        for key, value in record.items()
        if value and isinstance(value, str | list | dict) and lists_neighbours(key)
    ]


def read_neighbour_lists(builder: GraphBuilder, document: dict[str, Any]) -> Parsed:
    """{"a": ["b", "c"]}, with a weight or attributes for each edge, or nested as an outline is."""
    ends = find_ends(list(document)[:50])
    lengths = {len(heads) if isinstance(heads, list | dict) else 0 for heads in document.values()}
    if ends and ends.certain and len(lengths) == 1:
        raise shape_error("The file may be a table by columns, or lists of neighbours.")
    # Any object of objects has this shape. In a graph, the inner keys are nodes or their values are weights.
    inner = [pair for heads in document.values() if isinstance(heads, dict) for pair in heads.items()]
    are_nodes = any(key in document for key, _ in inner) or all(
        isinstance(value, Number) for _, value in inner
    )
    singles = [heads for heads in document.values() if isinstance(heads, str)]
    named = [head for heads in document.values() if isinstance(heads, list) for head in heads]
    # {"a": "b"} is an edge only among other signs of a graph, since any settings have this shape.
    takes_singles = 2 * sum(name in document for name in singles) >= len(singles) or (
        3 * len(singles) <= len(document)
        and any(isinstance(head, str) and head in document for head in named)
    )
    for node in document:
        builder.mention(node)
    waiting, lists_a_key = list(document.items()), False
    for node, heads in waiting:
        if isinstance(heads, dict):
            names = list(heads)
            waiting += [] if are_nodes else heads.items()
        elif isinstance(heads, list):
            names = []
            for head in heads:
                is_branch = isinstance(head, dict) and len(head) == 1
                waiting += (
                    [pair for pair in head.items() if not isinstance(pair[1], Number)] if is_branch else []
                )
                names.append(next(iter(head)) if is_branch else _neighbour(node, head, document))
        elif heads is None or (takes_singles and isinstance(heads, str) and document.get(node) is heads):
            names = [heads] if heads else []
        else:
            raise _no_names(node, heads)
        for name in names:
            builder.edge(node, str(name))
            lists_a_key |= name in document
    # Fields such as "ports" recur in every record, while the branches of an outline differ.
    nested: dict[str, Any] = {}
    for node, heads in waiting[len(document) :]:
        if heads and nested.setdefault(node, heads) != heads:
            raise shape_error(f"The file is not a graph: {shown(node)} is a field of several entries.")
    note = "Each key leads to the names that it lists."
    is_woven = nested or len(document) < 2 or lists_a_key
    builder.notes.append(
        note if is_woven else Doubt(f"{note} No list names a key, so these may be settings.")
    )
    return builder.finish()


def _neighbour(node: str, head: Any, document: dict[str, Any]) -> str:
    """The name in a list of neighbours. It may come with a weight, as in ("b", 3), or be a tuple itself."""
    if isinstance(head, str) or (
        isinstance(head, tuple) and (node.startswith("(") or spelled(head) in document)
    ):
        return spelled(head)
    if isinstance(head, list | tuple) and len(head) == 2 and all(isinstance(part, str) for part in head):
        if isinstance(head[1], Number):
            return head[0]
        if isinstance(head[0], Number):
            return head[1]
    raise _no_names(node, head)


def _no_names(node: str, value: Any) -> GraphFormatError:
    return shape_error(
        f"The file looks like settings or data, and is not a graph: {shown(node)} holds {shown(spelled(value))}, "
        "not a list of names."
    )
