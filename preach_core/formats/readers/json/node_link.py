"""A JSON list of nodes and a list of edges, whose ends may be ids, other keys or positions."""

import functools
from typing import Any

from preach_core.errors import GraphFormatError
from preach_core.formats.graph_builder import NAME_KEYS, GraphBuilder
from preach_core.formats.reader_io import Parsed
from preach_core.formats.readers.json.values import Number, spelled
from preach_core.formats.table.column_names import find_ends
from preach_core.support.text import shown

_ID_KEYS = ("id", "key", "_id")
_MOST_KEYS = 50
_BY_POSITION = "Edges refer to nodes by their position in the list, from 0."


def read_node_link(builder: GraphBuilder, nodes: list[Any], edges: list[Any], undirected: bool) -> Parsed:
    nodes = list(map(_as_object, nodes))
    has_empty_id = any(node.get("id") == "" for node in nodes)
    pairs = [
        [end for end in _ends(edge, number) if end is not None and (end != "" or has_empty_id)]
        for number, edge in enumerate(edges, 1)
    ]
    ids, references = _identities(nodes, [end for pair in pairs for end in pair], builder.notes)
    for node, item in zip(ids, nodes, strict=True):
        names = (item.get(key) for key in NAME_KEYS)
        builder.declare(node, next((str(name) for name in names if name and isinstance(name, str)), None))
    lone = []
    for number, (edge, pair) in enumerate(zip(edges, pairs, strict=True), 1):
        ends = [references.get(end, end) for end in map(spelled, pair)]
        if len(ends) == 2:
            builder.edge(ends[0], ends[1], _is_undirected(edge, undirected))
            continue
        lone.append(number)
        for end in ends:
            builder.mention(end)
    if lone:
        builder.notes.append(
            f"An edge with an empty end keeps the other as a node. The first is edge {lone[0]}."
        )
    return builder.finish(declares_nodes=bool(nodes))


def _as_object(node: Any) -> dict[str, Any]:
    if (
        isinstance(node, list | tuple) and len(node) == 2 and isinstance(node[1], dict)
    ):  # NetworkX's nodes(data=True)
        return node[1] | {"id": node[0]}
    return node if isinstance(node, dict) else {"id": node}


def _is_undirected(edge: Any, default: bool) -> bool:
    if isinstance(edge, dict) and isinstance(edge.get("directed"), bool):
        return not edge["directed"]
    if isinstance(edge, dict) and isinstance(edge.get("undirected"), bool):
        return edge["undirected"]
    return default


def _ends(edge: Any, number: int) -> list[Any]:
    if isinstance(edge, dict) and "source" in edge and "target" in edge:
        return [_reference(edge["source"]), _reference(edge["target"])]
    if isinstance(edge, dict) and (keys := _end_keys(tuple(key[:80] for key in edge)[:_MOST_KEYS])):
        return [_reference(edge.get(key)) for key in keys]
    # A third item may be a weight or attributes. Text is refused, since ["a", "likes", "b"] ends at b.
    if isinstance(edge, list | tuple) and (len(edge) == 2 or (len(edge) == 3 and type(edge[2]) is not str)):
        return list(map(_reference, edge[:2]))
    raise GraphFormatError(
        f"Edge {number}, {shown(spelled(edge))}, has no clear source and target.",
        remedy='Write it as {"source": "a", "target": "b"}, or as ["a", "b"].',
    )


@functools.lru_cache(maxsize=256)
def _end_keys(keys: tuple[str, ...]) -> tuple[str, str] | None:
    if ends := find_ends(keys):
        return keys[ends.tail], keys[ends.head]
    return ("v", "w") if {"v", "w"} <= set(keys) else None  # graphlib


def _reference(end: Any) -> Any:
    """After a d3 simulation, each end is a copy of its node."""
    if not isinstance(end, dict):
        return end
    return next((end[key] for key in (*_ID_KEYS, "name", "index") if key in end), end)


def _identities(
    nodes: list[dict[str, Any]], ends: list[Any], notes: list[str]
) -> tuple[list[str], dict[str, str]]:
    """The id of each node, and the ids of the ends that refer to nodes by something else.

    The first way that accounts for every end wins: ids, then positions if the ends are numbers, then any
    other key. If none does, the ends that are left over are undeclared nodes.
    """
    if not nodes:
        return [], {}
    wanted = set(map(spelled, ends))
    keys = list(dict.fromkeys((*_ID_KEYS, *NAME_KEYS, *nodes[0])))[:_MOST_KEYS]
    values = {key: [spelled(node[key]) for node in nodes] for key in keys if _all_have(nodes, key)}
    ids = next((values[key] for key in _ID_KEYS if key in values), None)
    positions = list(map(str, range(len(nodes))))
    are_numbers = all(isinstance(end, Number) for end in ends)
    fit_positions = {end.removesuffix(".0") for end in wanted} <= set(positions)
    if ids and wanted <= set(ids):
        if are_numbers and wanted <= set(positions) and any(ids[int(end)] != end for end in wanted):
            notes.append("Edges refer to nodes by id, though their numbers would also fit positions.")
        return ids, {}
    for key, column in values.items():
        beats_positions = key in ("node", "index") or not (ends and are_numbers and fit_positions)
        if beats_positions and len(set(column)) == len(nodes) and wanted <= set(column):
            notes.append(f"Edges refer to nodes by {shown(key)}.")
            return ids or column, dict(zip(column, ids or column, strict=True))
    if fit_positions and (are_numbers or not ids):
        notes.append(_BY_POSITION)
        ids = ids or positions
        return ids, {end: ids[int(end.removesuffix(".0"))] for end in wanted}
    if ids:
        return ids, {}
    best = max(values.values(), key=lambda column: len(wanted.intersection(column)), default=[])
    if wanted.intersection(best) and not are_numbers:
        return best, {}
    raise GraphFormatError(
        f"The end {shown(min(wanted - set(positions)))} is neither a node’s name "
        f"nor a position from 0 to {len(nodes) - 1}.",
        remedy="Give each node an “id”, and use it in the edges.",
    )


def _all_have(nodes: list[dict[str, Any]], key: str) -> bool:
    return all(node.get(key) is not None for node in nodes)
