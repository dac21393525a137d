"""The kinds of work that can take much memory, each with its estimate, run within the budget.

The estimates are measured peaks, rounded up. `python -m benchmarks.memory` holds them against the truth.
"""

import io
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from explorer.hosting.budget import BUDGET, Claim
from explorer.hosting.sharing import shared
from preach_core import Graph, GraphFormatError, Index, Limits, build_index
from preach_core.formats import Reading, read_file
from preach_core.formats.source.compression import unpack
from preach_core.limits import DEFAULT_LIMITS
from preach_core.support.arrays import Progress

_PER_BYTE, _BUFFERS = 8, 16 * 10**6
_PER_MARK = {
    **dict.fromkeys(" \t\r\n,;|", 64),
    **dict.fromkeys("[{(", 320),
    **dict.fromkeys(":─", 100),
    **dict.fromkeys(("->", "<-", "=>", " -- ", "–>", "—>", *"↔→⟶⇒➔➜←"), 720),
}
"""Reading a text: each cell gets several offsets, and each list, key, branch of a tree or arrow gets Python objects."""
_PER_NODE, _PER_EDGE_BUILT, _PER_EDGE_READ = 135, 16, 40
_PER_NODE_TUNED, _PER_EDGE_TUNED = 170, 8
"""Tuning adds at most twice the paper's index, and a few working arrays."""
_MOST_HUBS = 256
_PIECE = 2**20


def build_bytes(n_nodes: int, n_edges: int, **options: Any) -> int:
    """The peak of `build_index`, with the search for a query worth watching that follows it."""
    hubs = _MOST_HUBS if options.get("hubs") == "auto" else options.get("hubs", 0)
    tuning = _PER_NODE_TUNED * n_nodes + _PER_EDGE_TUNED * n_edges if options.get("tuned") else 0
    return (_PER_NODE + hubs * 3 // 8) * n_nodes + _PER_EDGE_BUILT * n_edges + tuning


def generating_bytes(n_nodes: int, n_edges: int) -> int:
    """The peak of generating a graph and then building its index."""
    is_dense = 4 * n_edges > n_nodes * (n_nodes - 1)  # Such a graph is drawn from a list of all pairs.
    drawing = 20 * n_nodes + (70 if is_dense else 38) * n_edges
    return max(drawing, 4 * (n_nodes + n_edges) + build_bytes(n_nodes, n_edges))


def page_bytes(n_nodes: int, n_edges: int) -> int:
    """The peak of drawing any page."""
    return 40 * n_nodes + 4 * n_edges


def reading_bytes(text: bytes) -> int:
    counts, codes = np.zeros(256, np.int64), np.frombuffer(text, np.uint8)
    for start in range(0, len(codes), _PIECE):
        counts += np.bincount(codes[start : start + _PIECE], minlength=256)
    size = _PER_BYTE * len(text) + min(50 * len(text), _BUFFERS)
    for mark, each in _PER_MARK.items():
        # The counts of single bytes spare most searches through the text.
        found = int(counts[list(code := mark.encode())].min())
        size += each * (text.count(code) if found and len(code) > 1 else found)
    return size


def writing_bytes(graph: Graph) -> int:
    """The peak of writing a graph in the wordiest format. Each edge spells out two names."""
    sample = range(0, graph.n_nodes, graph.n_nodes // 100 + 1)
    name = sum(len(str(graph.labels[node]).encode(errors="replace")) for node in sample) // max(
        len(sample), 1
    )
    return (110 + 6 * name) * (graph.n_nodes + graph.n_edges)


def checking_bytes(data: bytes, name: str) -> int:
    """The peak of answering a file of queries and writing the answers as CSV."""
    with BUDGET.claim("This file") as claim:
        text = _unpacked(data, name, claim)
    return reading_bytes(text) + 400 * max(text.count(b"\n"), text.count(b"\r"))


def upload_megabytes() -> int:
    """Streamlit takes in a whole upload before the app sees it, so it must not accept one that could never be read."""
    readable = DEFAULT_LIMITS.upload_bytes if BUDGET.total is None else BUDGET.total // (4 * _PER_BYTE)
    return min(DEFAULT_LIMITS.upload_bytes, readable) // 2**20


@contextmanager
def room_for(what: str, size: int, progress: Progress | None = None) -> Iterator[Progress]:
    """Claim `size` bytes for the block, which gets the `progress` function to hand to its work."""
    with BUDGET.claim(what, progress) as claim:
        claim.need(size)
        yield claim.report


@contextmanager
def room_for_page(graph: Graph) -> Iterator[None]:
    """Drawing a page never counts as large work: whoever has a graph must be able to look at it.

    The claim keeps a class that shares one large graph from drawing more pages at once than fit.
    """
    size = page_bytes(graph.n_nodes, graph.n_edges)
    with BUDGET.claim("This page", small=math.inf) as claim:
        if size > _PIECE:
            claim.need(size)
        yield


def build(graph: Graph, progress: Progress | None = None, **options: Any) -> Index:
    """`build_index` within the budget. Visitors who share a graph also share its index under the same options."""

    def make() -> Index:
        size = build_bytes(graph.n_nodes, graph.n_edges, **options)
        with room_for("The index of this graph", size, progress) as report:
            return build_index(graph, progress=report, **options)

    # The index keeps its graph alive, so the graph's id is not reused while the entry lasts.
    return shared((id(graph), *sorted(options.items())), make, progress)


def read(name: str, data: bytes, progress: Progress | None = None, **options: Any) -> Reading:
    """`read_file` within the budget. A small file may unpack to, or declare, far more than its size."""
    with BUDGET.claim("This file", progress) as claim:
        claim.need(reading_bytes(_unpacked(data, name, claim)))
        limits = _ClaimingLimits(claim=claim)
        return read_file(io.BytesIO(data), name=name, limits=limits, progress=claim.report, **options)


def _unpacked(data: bytes, name: str, claim: Claim) -> bytes:
    try:
        return unpack(data, name, _UnpackingLimits(claim=claim), lambda _: claim.report("unpacking", 0))[0]
    except GraphFormatError as error:
        error.file = name
        raise


@dataclass(frozen=True, kw_only=True)
class _ClaimingLimits(Limits):
    """A reader holds each size against its limits as soon as it knows it, which is the moment to claim the memory."""

    claim: Claim
    claimed: dict[str, int] = field(default_factory=dict)

    def check(self, limit: str, amount: int) -> None:
        super().check(limit, amount)
        each = {"unpacked_bytes": _PER_BYTE, "nodes": _PER_NODE, "edges": _PER_EDGE_READ}.get(limit, 0)
        # Some readers count node by node, so the claim is renewed only when the count has grown by a tenth.
        if each * amount > 1.1 * self.claimed.get(limit, _PIECE):
            self.claimed[limit] = each * amount
            self.claim.need(each * amount + 2 * _BUFFERS, so_far=True)


@dataclass(frozen=True, kw_only=True)
class _UnpackingLimits(Limits):
    """Unpacking takes only the bytes themselves, but it can end as soon as they are too many ever to be read."""

    claim: Claim

    def check(self, limit: str, amount: int) -> None:
        super().check(limit, amount)
        self.claim.refuse_if_hopeless(_PER_BYTE * amount, so_far=True)
        if amount > _PIECE:
            self.claim.need(amount, so_far=True)
