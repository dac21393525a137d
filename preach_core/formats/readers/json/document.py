"""Where the graph is in a document of JSON, YAML or Python: node-link, Cytoscape, a list of edges, and others."""

import contextlib
from typing import Any

from preach_core.errors import GraphFormatError, LimitError
from preach_core.formats.graph_builder import GraphBuilder
from preach_core.formats.reader_io import Parsed, ReaderInput
from preach_core.formats.readers.json.literals import load_literal
from preach_core.formats.readers.json.manifests import read_manifest
from preach_core.formats.readers.json.neighbours import read_neighbour_lists, read_records
from preach_core.formats.readers.json.node_link import read_node_link
from preach_core.formats.readers.json.values import load, merged, spelled
from preach_core.formats.table.column_names import find_ends
from preach_core.support.text import shown

_EDGE_KEYS = ("links", "edges", "arcs", "relationships", "connections", "linkDataArray")
_NODE_KEYS = ("nodes", "vertices", "nodeDataArray")
_WRAPPERS = ("elements", "graphs", "graph", "data", "network")


def _error(cause: str) -> GraphFormatError:
    shapes = '{"nodes": […], "links": [{"source": …, "target": …}]}, Cytoscape’s elements, or {"a": ["b"]}'
    return GraphFormatError(cause, remedy=f"Use {shapes}.")


def read_json(file: ReaderInput) -> Parsed:
    try:
        document = load(file)
    except GraphFormatError:
        # Code with double quotes starts as JSON does, but may have sets, tuples, comments or a last comma.
        if file.format is None and not file.extension.startswith(("json", "cyjs")):
            with contextlib.suppress(GraphFormatError, LimitError):
                return read_python(file)
        raise
    return read_document(file, "json", document)


def read_python(file: ReaderInput) -> Parsed:
    return read_document(file, "python", load_literal(file))


def read_document(file: ReaderInput, format: str, document: Any) -> Parsed:
    builder = GraphBuilder(file, format)
    file.tick(0.5)
    if parsed := read_manifest(builder, document):
        return parsed
    document = _unwrapped(document, builder.notes)
    if not isinstance(document, list | dict) or not document:
        raise _error("The document is empty or a single value.")
    if not _is_node_link(document) and (parsed := read_records(builder, document)):
        return parsed
    if isinstance(document, list):
        if all(isinstance(item, dict) and len(item) == 1 for item in document) and not any(
            "data" in item for item in document
        ):
            return read_neighbour_lists(builder, merged([pair for item in document for pair in item.items()]))
        if _lists_positions(document):
            return read_neighbour_lists(builder, {str(place): heads for place, heads in enumerate(document)})
        return read_node_link(builder, *_sorted_elements(document, builder.notes), undirected=False)
    if not _is_node_link(document):
        return read_neighbour_lists(builder, document)
    nodes = _items(next((document[key] for key in _NODE_KEYS if key in document), []))
    options = document["options"] if isinstance(document.get("options"), dict) else {}
    directed = document.get("directed", options.get("directed", options.get("type")))
    undirected = directed in (False, "false", "0", "undirected")
    return read_node_link(builder, nodes, _edges(document, nodes), undirected)


def _lists_positions(rows: list[Any]) -> bool:
    """Whether row i lists the neighbours of node i. Rows that could all be edges, or a matrix, do not."""
    if not all(isinstance(row, list) for row in rows) or min(map(len, rows)) > 1:
        return False
    positions = set(map(str, range(len(rows))))
    return all(isinstance(head, str) and head in positions for row in rows for head in row)


def _edges(document: dict[str, Any], nodes: list[Any]) -> list[Any]:
    if "adjacency" in document:  # NetworkX's adjacency_data
        lists = document["adjacency"]
        if not isinstance(lists, list) or len(lists) != len(nodes):
            raise _error("“adjacency” does not have one list for each node.")
        return [[node, head] for node, heads in zip(nodes, lists, strict=True) for head in _items(heads)]
    others = [key for key, value in document.items() if key not in _NODE_KEYS and _is_objects(value)]
    if others and document.keys().isdisjoint(_EDGE_KEYS):
        raise _error(f"The document has nodes and {shown(others[0])}, but no “links” or “edges”.")
    return [edge for key in _EDGE_KEYS for edge in _items(document.get(key) or [])]


def _is_node_link(document: Any) -> bool:
    """Whether an object has lists of nodes and edges, and does not merely have nodes of those names."""
    if not isinstance(document, dict):
        return False
    for key in (*_EDGE_KEYS, *_NODE_KEYS):
        items = document.get(key)
        items = list(items.values()) if isinstance(items, dict) else items
        if isinstance(items, list) and any(isinstance(item, dict | list | tuple) for item in items[:10]):
            return True
    nodes = document.get("nodes")
    return isinstance(nodes, list) and any(document.get(key) == [] and key not in nodes for key in _EDGE_KEYS)


def _is_objects(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _unwrapped(document: Any, notes: list[str]) -> Any:
    """The graph inside wrappers such as {"graph": …} or Cytoscape's {"elements": …}."""
    while isinstance(document, dict) and not _is_node_link(document) and (inner := _wrapped(document)):
        if "directed" in document and _is_node_link(inner):
            inner.setdefault("directed", document["directed"])
        document = inner
    if _is_objects(document) and _is_node_link(document[0]):
        if len(document) > 1:
            notes.append(f"The file holds {len(document)} graphs. Only the first was read.")
        return document[0]
    return document


def _wrapped(document: dict[str, Any]) -> Any:
    """The value that holds the graph, or None."""
    named = [document[key] for key in _WRAPPERS if key in document]
    found = [value for value in named if _is_node_link(value) or _is_objects(value)]
    found += filter(_is_node_link, document.values())
    for value in named:
        if isinstance(value, dict) and (len(document) == 1 or "elements" in value or "graph" in value):
            found.append(value)
    return found[0] if found else None


def _items(values: Any) -> list[Any]:
    """The nodes or edges of a list, or of an object that holds them by id."""
    if isinstance(values, dict):
        return [_flattened(_with_id(key, value)) for key, value in values.items()]
    if not isinstance(values, list):
        raise _error(f"{shown(spelled(values))} stands where a list of nodes or edges belongs.")
    return list(map(_flattened, values))


def _with_id(key: str, value: Any) -> dict[str, Any]:
    return {"id": key} | (value if isinstance(value, dict) else {"name": value})


def _flattened(item: Any) -> Any:
    for key in ("data", "attributes", "properties"):
        if isinstance(item, dict) and isinstance(item.get(key), dict):
            item = item[key] | item
    return item


def _sorted_elements(elements: list[Any], notes: list[str]) -> tuple[list[Any], list[Any]]:
    """The nodes and the edges of one flat list."""
    if len(elements) > 2 and all(_is_row_of_bits(row, len(elements)) for row in elements):
        raise _error("The document looks like a matrix without names.")
    first = elements[0]
    if isinstance(first, list) and (ends := find_ends(list(map(spelled, first)))) and ends.certain:
        notes.append("The first item was taken as the header.")
        keys = list(map(spelled, first))
        elements = [
            dict(zip(keys, row, strict=False)) if isinstance(row, list) else row for row in elements[1:]
        ]
    items = _items(elements)
    return [item for item in items if _is_node(item)], [item for item in items if not _is_node(item)]


def _is_row_of_bits(row: Any, length: int) -> bool:
    return isinstance(row, list) and len(row) == length and all(cell in ("0", "1") for cell in row)


def _is_node(item: Any) -> bool:
    """In Cytoscape's flat list, an element is a node if it says so or has no ends."""
    if not isinstance(item, dict) or item.get("group") == "edges":
        return False
    has_ends = "source" in item and "target" in item
    return "id" in item and (item.get("group") == "nodes" or ("data" in item and not has_ends))
