"""Save an index with its graph, and load it again. docs/index-file.md describes the format.

Kernels check no bounds, so a file passes two gates: checksums against damage, and then a check of every
position that a kernel would follow.
"""

import io
import json
import math
import os
import struct
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

import numpy as np
import xxhash

from preach_core.errors import GraphFormatError, InputError, LimitError
from preach_core.graph.graph import Graph
from preach_core.graph.titles import Titles
from preach_core.index.build.condense import Dag, own_components
from preach_core.index.build.hubs import mask_words
from preach_core.index.records import FORWARD, RECORD, aligned_zeros
from preach_core.index.storage.labels import pack_labels, pack_text, unpack_labels, unpack_text
from preach_core.index.storage.validate import find_flaw
from preach_core.index.tables import Options, Tables
from preach_core.support.arguments import expanded
from preach_core.support.arrays import MAX_COUNT, Ints, frozen
from preach_core.support.atomic_write import replace_file

File = str | os.PathLike[str] | IO[bytes]

MAGIC = b"\x89PREACH\n"
VERSION = 3
_START = struct.Struct("<8sII")
"""The magic bytes, the version and the length of the header."""
_CHECKSUM_BYTES = 8
_MOST_HEADER_BYTES = 2**24
_PIECE = 2**19
"""Bytes read at a time: few enough that the checksum finds them in the cache."""
_COUNTS = ("nodes", "edges", "components", "dag_edges", "hubs")
_OPTIONS = ("priority", "root_order", "seed")
_OPTIONAL = {"priorities": "<i4", "titles": "u1", "filters": "<i8", "byte_levels": "u1"}
"""The type of each array that versions 2 and 3 add. The header has the shapes of those that the file holds."""


def _layout(header: dict[str, Any]) -> dict[str, tuple[str, tuple[int, ...]]]:
    """The type and shape of each array, in the order of the file."""
    n, m = header["components"], header["dag_edges"]
    layout: dict[str, tuple[str, tuple[int, ...]]] = {
        "records": ("<i4", (n, *RECORD)),
        "edges": ("<i4", (m,)),
        "masks": ("<i8", (n, 2, mask_words(header["hubs"]))),
        "hubs": ("<i4", (header["hubs"],)),
        "order": ("<i4", (n,)),
        "parent": ("<i4", (2, n)),
        "first": ("<i4", (2, n + 1)),
        "head": ("<i4", (2, m)),
    }
    if n != header["nodes"]:  # Otherwise the graph is the forward side of its DAG.
        layout |= {
            "component": ("<i4", (header["nodes"],)),
            "first_member": ("<i4", (n + 1,)),
            "member": ("<i4", (header["nodes"],)),
            "graph_first": ("<i4", (header["nodes"] + 1,)),
            "graph_head": ("<i4", (header["edges"],)),
        }
    layout["labels"] = "u1", (header["label_bytes"],)
    return layout | {
        name: (_OPTIONAL[name], tuple(shape)) for name, shape in header.get("optional", {}).items()
    }


def _optional_arrays(graph: Graph, tables: Tables) -> dict[str, Ints]:
    titles = graph.titles.strings
    arrays = {
        "priorities": tables.options.given,
        "titles": None if titles is None else np.frombuffer(pack_text(titles), np.uint8),
        "filters": tables.filters,
        "byte_levels": tables.byte_levels,
    }
    return {name: array for name, array in arrays.items() if array is not None}


def save(graph: Graph, tables: Tables, target: File) -> None:
    """Write to a binary file, or replace a path once the whole index is written."""
    labels, label_bytes = pack_labels(graph.labels)
    counts = graph.n_nodes, graph.n_edges, tables.dag.n_nodes, tables.dag.n_edges, len(tables.hubs)
    header = {
        **dict(zip(_COUNTS, counts, strict=True)),
        "labels": labels,
        "label_bytes": len(label_bytes),
        "options": {
            name: getattr(tables.options, name) for name in _OPTIONS + ("tuned",) * tables.options.tuned
        },
        "notes": graph.notes,
    }
    if optional := _optional_arrays(graph, tables):
        header["optional"] = {name: array.shape for name, array in optional.items()}
    arrays = vars(tables) | vars(tables.dag) | {"graph_first": graph.first_out, "graph_head": graph.head}
    pieces = _pieces(header, arrays | optional | {"labels": np.frombuffer(label_bytes, np.uint8)})
    if isinstance(target, str | os.PathLike):
        replace_file(expanded(target).resolve(), pieces, compressed=False)
    elif hasattr(target, "write") and not isinstance(target, io.TextIOBase):
        target.writelines(pieces)
    else:
        raise InputError(f"Expected a path or a file opened with 'wb', not {type(target).__name__}.")


def _pieces(header: dict[str, Any], arrays: dict[str, Any]) -> Iterator[bytes]:
    text = json.dumps(header).encode()
    if len(text) > _MOST_HEADER_BYTES:
        raise LimitError(
            f"The graph's notes exceed the {_MOST_HEADER_BYTES:,} bytes that an index file holds."
        )
    # A file gets the lowest version that holds it, so that earlier releases read what they can.
    version = 3 if "tuned" in header["options"] else 2 if "optional" in header else 1
    start = _START.pack(MAGIC, version, len(text)) + text
    checksum = xxhash.xxh3_64(start)
    yield start + checksum.digest()
    for name, (kind, _) in _layout(header).items():
        for piece in _in_pieces(np.ascontiguousarray(arrays[name], kind)):
            checksum.update(piece)
            yield piece
    yield checksum.digest()


def _in_pieces(array: Ints) -> Iterator[Any]:
    memory = array.reshape(-1).view(np.uint8).data
    return (memory[start : start + _PIECE] for start in range(0, len(memory), _PIECE))


def load(source: File) -> tuple[Graph, Tables]:
    """Read what `save` wrote. Raises `GraphFormatError` for anything else."""
    if isinstance(source, str | os.PathLike):
        with expanded(source).open("rb") as file:
            return load(file)
    if not hasattr(source, "readinto"):
        raise InputError(f"Expected a path or a file opened with 'rb', not {type(source).__name__}.")
    try:
        return _assemble(*_read(_Reader(source)))
    except GraphFormatError as error:
        name = getattr(source, "name", None)
        error.file = Path(name).name if isinstance(name, str) else None
        raise


class _Reader:
    """Reads exact amounts, and keeps the checksum of all that it has read."""

    def __init__(self, file: Any) -> None:
        self.file = file
        self.checksum = xxhash.xxh3_64()

    def up_to(self, piece: memoryview) -> int:
        """Fill `piece`, or as much of it as the file still holds."""
        done = 0
        while done < len(piece) and (count := self.file.readinto(piece[done:])):
            done += count
        return done

    def fill(self, piece: memoryview, *, counted: bool = True) -> memoryview:
        if self.up_to(piece) < len(piece):
            raise GraphFormatError(
                "The index file is cut short.",
                remedy="Copy it again, or build the index again from its graph.",
            )
        if counted:
            self.checksum.update(piece)
        return piece

    def compare_checksum(self, part: str) -> None:
        if self.fill(memoryview(bytearray(_CHECKSUM_BYTES)), counted=False) != self.checksum.digest():
            raise _damaged(f"the checksum of its {part} does not match")


def _damaged(flaw: str) -> GraphFormatError:
    return GraphFormatError(
        f"The index file is damaged: {flaw}.", remedy="Build the index again from its graph."
    )


def _read(reader: _Reader) -> tuple[dict[str, Any], dict[str, Ints]]:
    header = _read_header(reader)
    arrays = {}
    for name, (kind, shape) in _layout(header).items():
        try:
            arrays[name] = aligned_zeros(shape, kind)
        except (MemoryError, ValueError):
            size = math.prod(shape) * np.dtype(kind).itemsize
            raise LimitError(
                f"There is no room in memory for the {size:,} bytes of the index's {name}."
            ) from None
        for piece in _in_pieces(arrays[name]):
            reader.fill(piece)
    reader.compare_checksum("arrays")
    if reader.file.read(1):
        raise _damaged("more bytes follow its end")
    return header, {name: frozen(array) for name, array in arrays.items()}


def _read_header(reader: _Reader) -> dict[str, Any]:
    start = memoryview(bytearray(_START.size))
    found = reader.up_to(start[: len(MAGIC)])
    if not found or start[:found] != MAGIC[:found]:
        raise GraphFormatError(
            "This is not a saved index." if found else "The file is empty, and so holds no saved index.",
            remedy="If it holds a graph, read it as a graph and build its index.",
        )
    reader.checksum.update(MAGIC)
    reader.fill(start[found:])
    _, version, length = _START.unpack(start)
    if version > VERSION:
        raise GraphFormatError(
            f"The index file has format version {version}, which is newer than version {VERSION}.",
            remedy="Upgrade preach-explorer, or build the index again from its graph.",
        )
    if version < 1 or length > _MOST_HEADER_BYTES:
        raise _damaged("its first bytes make no sense")
    text = reader.fill(memoryview(bytearray(length)))
    reader.compare_checksum("header")
    try:
        header = json.loads(bytes(text))
        header["options"] = Options(**header["options"], given=None)
        sound = (
            all(type(header[name]) is int and 0 <= header[name] <= MAX_COUNT for name in _COUNTS)
            and type(header["options"].tuned) is bool
            and all(isinstance(note, str) for note in header["notes"])
            and header.get("optional", {}).keys() <= _OPTIONAL.keys()
            and all(
                type(size) is int and size >= 0 for _, shape in _layout(header).values() for size in shape
            )
        )
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        sound = False
    if not sound:
        raise _damaged("its header makes no sense")
    return header


def _assemble(header: dict[str, Any], arrays: dict[str, Ints]) -> tuple[Graph, Tables]:
    try:
        labels = unpack_labels(header["labels"], arrays.pop("labels"), header["nodes"])
    except (ValueError, LookupError, TypeError, OverflowError, RecursionError):
        raise _damaged("its labels cannot be read") from None
    try:
        titles = Titles(
            labels, unpack_text(arrays.pop("titles"), len(labels)) if "titles" in arrays else None
        )
    except (ValueError, LookupError):
        raise _damaged("its titles cannot be read") from None
    first, head = arrays.pop("first"), arrays.pop("head")
    if "component" in arrays:
        dag = Dag(arrays.pop("component"), arrays.pop("first_member"), arrays.pop("member"), first, head)
        graph = Graph(labels, arrays.pop("graph_first"), arrays.pop("graph_head"), header["notes"], titles)
    else:
        dag = Dag(*own_components(header["nodes"]), first, head)
        graph = Graph(labels, first[FORWARD], head[FORWARD], header["notes"], titles)
    options = replace(header["options"], given=arrays.pop("priorities", None))
    tables = Tables(dag, options=options, **arrays)
    if flaw := find_flaw(graph, tables):
        raise _damaged(f"{flaw} point outside the index")
    return graph, tables
