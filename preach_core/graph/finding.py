"""Find nodes by any part of a label or a title, in one pass over each."""

import unicodedata
from typing import Any, NamedTuple

import numpy as np

from preach_core.graph.graph import Graph
from preach_core.support.arrays import Ints

_LONGEST_TEXT = 500
_LATER = 2**32
"""More than the length of any name, so that the kind of match counts before the length."""


class Matches(NamedTuple):
    ids: Ints
    """The best matches, best first."""
    total: int
    """How many nodes match."""


def find_nodes(graph: Graph, text: str, most: int | None = None, among: Ints | None = None) -> Matches:
    """The nodes whose label or title contains `text`, whatever its case, among all ids or the given ones.

    Names that begin with the text come first, and shorter ones before longer, so a whole name leads.
    Blank text matches every node, in the order given.

    >>> graph = Graph.from_edges([("zlib", "libcurl"), ("git", "Lib")])
    >>> graph.labels.take(find_nodes(graph, "lib").ids)
    ['Lib', 'libcurl', 'zlib']
    """
    text = text.strip()[:_LONGEST_TEXT].encode(errors="replace").decode()
    ids = np.arange(graph.n_nodes) if among is None else np.asarray(among)
    if not text or not len(ids):
        return Matches(ids[:most], len(ids))
    columns = [column for column in (graph.labels.spelled, graph.titles.strings) if column is not None]
    spellings = {text, *(unicodedata.normalize(form, text) for form in ("NFC", "NFD"))}
    found = [
        _ranked(column if among is None else column.take(ids), spelling)
        for column in columns
        for spelling in spellings
    ]
    places, ranks = map(np.concatenate, zip(*found, strict=True))
    places = places[np.lexsort((places, ranks))]
    places = places[np.sort(np.unique(places, return_index=True)[1])]  # A node counts with its best match.
    return Matches(ids[places[:most]], len(places))


def _ranked(names: Any, text: str) -> tuple[Ints, Ints]:
    """The places of the names that contain `text`, and a rank for each, which is lower for a better match."""
    import pyarrow.compute as pc

    places = np.flatnonzero(np.asarray(pc.match_substring(names, text, ignore_case=True)))
    names = names.take(places)
    begins = np.asarray(pc.starts_with(names, text, ignore_case=True), np.bool_)
    same_case = np.asarray(pc.equal(names, text), np.bool_)
    return places, np.asarray(pc.utf8_length(names), np.int64) + _LATER * ~begins - same_case
