"""From the edges that a file lists to a graph: their direction, and the notes that all formats share."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from preach_core.formats.reader_io import Doubt, Parsed
from preach_core.graph.graph import UNDIRECTED_NOTE, Graph, assemble
from preach_core.limits import Limits
from preach_core.support.arrays import Ints
from preach_core.support.text import listed, shown

_MOST_COMPARED = 20_000
"""The most nodes whose names are compared for slips of typing. A larger graph was not typed by hand."""
_HIDDEN = "[\u00ad\u200b-\u200f\u2060\ufeff]"


@dataclass(frozen=True)
class Reading:
    """A graph and how it was read. Passing these values back as options reads the same graph."""

    graph: Graph
    format: str
    encoding: str | None
    """None for a workbook."""
    header: bool | None
    """None where the format has no header row to choose."""
    column_names: tuple[str, ...]
    columns: tuple[int, int] | None
    direction: str
    first_edges: tuple[tuple[str, str], ...]
    """Up to five edges, in the order of the file."""
    doubts: tuple[Doubt, ...]
    """Those of the graph's notes that may change the answers."""
    relations: dict[str, bool]
    """Where edges are of several kinds: each kind, and whether it counts."""


def finish(
    parsed: Parsed, encoding: str | None, direction: str | None, limits: Limits, notes: Sequence[str]
) -> Reading:
    labels, tails, heads = parsed.labels, parsed.tails, parsed.heads
    notes = [*notes, *parsed.notes]
    two_way = np.broadcast_to(parsed.undirected, len(tails))
    undirected = bool(len(tails) and np.all(parsed.undirected))
    is_mixed = not undirected and direction != "both"
    direction = direction or ("both" if undirected else "forward")
    if direction == "reverse":
        tails, heads = heads, tails
        notes.append("Every edge was reversed, as asked.")
    first_edges = tuple(zip(map(str, labels.take(tails[:5])), map(str, labels.take(heads[:5])), strict=True))
    if direction == "both":
        two_way = np.broadcast_to(True, len(tails))
    if undirected and direction != "both":
        notes.append("The file is undirected, but each edge goes one way only, as asked.")
    elif direction == "both" or np.any(parsed.undirected):
        tails, heads = _with_ways_back(tails, heads, two_way)
        one_way = Doubt(UNDIRECTED_NOTE, "Read each edge one way", direction="forward")
        notes.append(one_way if undirected else Doubt(UNDIRECTED_NOTE) if is_mixed else UNDIRECTED_NOTE)
    limits.check("nodes", len(labels))
    limits.check("edges", len(tails))
    if not len(tails):
        notes.append(Doubt("The file has no edges."))
    if len(labels) <= _MOST_COMPARED and (alike := _look_alikes(map(str, labels))):
        notes.append(
            f"Names that differ only in case, spacing or hidden marks are different nodes: {listed(alike)}."
        )
    graph = assemble(labels, tails, heads, map(str, notes), parsed.titles)
    return Reading(
        graph,
        parsed.format,
        encoding,
        parsed.header,
        parsed.column_names,
        parsed.columns,
        direction,
        first_edges,
        tuple(note for note in notes if isinstance(note, Doubt)),
        parsed.relations,
    )


def _look_alikes(names: Iterable[str]) -> list[str]:
    """Pairs of names that a person would take for one. They stay apart, since names are as written."""
    first: dict[str, str] = {}
    pairs = []
    for name in names:
        plain = name if name.isascii() else re.sub(_HIDDEN, "", unicodedata.normalize("NFKC", name))
        other = first.setdefault(" ".join(plain.casefold().split()), name)
        if other != name:
            pairs.append(f"{shown(other)} against {shown(name)}")
    return pairs


def _with_ways_back(tails: Ints, heads: Ints, two_way: Ints) -> tuple[Ints, Ints]:
    """Add the reverse of each two-way edge, unless the file lists it, so that only true repeats are noted."""
    present = np.sort(tails.astype(np.int64) << 32 | heads)
    back = np.sort(heads[two_way].astype(np.int64) << 32 | tails[two_way])
    new = present[np.searchsorted(present, back).clip(max=len(present) - 1)] != back
    new[1:] &= back[1:] != back[:-1]
    back = back[new]
    return np.append(tails, (back >> 32).astype(np.int32)), np.append(heads, back.astype(np.int32))
