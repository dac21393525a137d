"""A graph under construction, for formats that are read one node and one edge at a time."""

import re
import sys
from array import array
from collections import Counter
from html.entities import html5

import numpy as np

from preach_core.errors import GraphFormatError
from preach_core.formats.reader_io import Parsed, ReaderInput
from preach_core.graph.labels import ObjectLabels
from preach_core.support.text import counted, listed, shown

_SERIAL = re.compile(
    r"(?i)(?:n|v|[a-z]*node|vertex|id)?[_-]?\d+(?:::n\d+)*|[\da-f]{8}(?:-[\da-f]{4}){4}[\da-f]{8}|0x[\da-f]{6,}"
)
"""An id that means nothing to a reader: 7, n7, node7, yEd's n7::n2 for a member of a group, a UUID or an address."""
_SURROGATE = re.compile("[\ud800-\udfff]")

NAME_KEYS = ("name", "label", "shared name", "shared_name", "title", "text")
"""The attributes that may hold a node's name, best first."""
NAMED_NOTE = "The ids are serial numbers, so nodes are labelled with their names."


class GraphBuilder:
    """Collects nodes by id, their names, and edges."""

    def __init__(self, file: ReaderInput, format: str) -> None:
        self.file, self.limits = file, file.limits
        self.format = format
        self.notes: list[str] = []
        self.positions: dict[str, int] = {}
        self.titles: dict[str, str] = {}
        """Texts that describe a node, but never become its label."""
        self.relations: dict[str, bool] = {}
        self._declared: dict[str, str | None] = {}
        self._redeclared: dict[str, None] = {}
        self._ends = array("i")
        self._undirected = bytearray()

    def mention(self, node: str) -> int:
        """The position of a node, which is made if it is new."""
        position = self.positions.get(node)
        if position is None:
            position = self.positions[node] = len(self.positions)
            self.limits.check("nodes", position + 1)
        return position

    def declare(self, node: str, name: str | None = None) -> None:
        """Add a node, with the name that the file gives it besides its id."""
        self.mention(node)
        if node in self._declared:
            self._redeclared[node] = None
        if name is not None or node not in self._declared:
            self._declared[node] = name

    def edge(self, tail: str, head: str, undirected: bool = False) -> None:
        self._ends.extend((self.mention(tail), self.mention(head)))
        self._undirected.append(undirected)
        if len(self._undirected) > self.limits.edges or not len(self._undirected) % 2**16:
            self.limits.check("edges", len(self._undirected))

    def expect_edges(self, count: int) -> None:
        """Check the limit before `count` more edges are made, as one statement such as `{a b} -> {c d}` may ask."""
        self.limits.check("edges", len(self._undirected) + count)

    def finish(self, *, declares_nodes: bool = False) -> Parsed:
        """The result. In a format that declares its nodes, they come first and the others get a note."""
        ids = list(self.positions)
        ends = np.array(self._ends, np.int32)
        if declares_nodes:
            undeclared = [node for node in ids if node not in self._declared]
            if undeclared:
                self.notes.append(undeclared_note(undeclared))
            if self._redeclared:
                examples = listed([shown(node) for node in self._redeclared])
                self.notes.append(f"An id that is declared more than once is one node: {examples}.")
            ids = [*self._declared, *undeclared]
            ends = np.argsort([self.positions[node] for node in ids]).astype(np.int32)[ends]
        names = self._labels(ids)
        if broken := next(filter(_SURROGATE.search, names), None):
            cause = f"The name {shown(broken)} holds the escape of half a character."
            raise GraphFormatError(cause, remedy="Correct or remove the escape.")
        labels = ObjectLabels(names)
        undirected = np.array(self._undirected, np.bool_)
        titles = {
            label: _SURROGATE.sub("\ufffd", title)
            for node, label in zip(ids, names, strict=True)
            if label == node and (title := self._declared.get(node) or self.titles.get(node))
        }
        return Parsed(
            self.format,
            labels,
            ends[::2],
            ends[1::2],
            undirected,
            self.notes,
            titles=titles,
            relations=self.relations,
        )

    def _labels(self, ids: list[str]) -> list[str]:
        """The label of each node: its id, or its name where the id is only a serial number."""
        names = {node: name for node, name in self._declared.items() if name and name != node}
        # Names replace ids only if most of the named ids are serial numbers. An id such as "ore" stays in any case.
        serial = {node: name for node, name in names.items() if _SERIAL.fullmatch(node)}
        if len(ids) > 1 and all(node[:1] == ids[0][:1] and node[1:].isdecimal() for node in ids):
            serial = names  # p0, p1, p2: any one letter will do, if all ids share it.
        if 2 * len(serial) <= len(names):
            if names:
                example = shown(next(iter(names.values())))
                self.notes.append(
                    f"Nodes are labelled with their ids. Names such as {example} are their titles."
                )
            return ids
        self.notes.append(NAMED_NOTE)
        return distinct_labels(ids, [serial.get(node, node) for node in ids], self.notes)


def undeclared_note(nodes: list[str]) -> str:
    examples = listed([shown(node) for node in nodes[:3]], len(nodes))
    return f"Added {counted(len(nodes), 'node')} that edges name but the file does not declare: {examples}."


def distinct_labels(ids: list[str], names: list[str], notes: list[str]) -> list[str]:
    """Append its id to each name that is repeated, so that no two nodes merge.

    >>> distinct_labels(["1", "2", "3"], ["map", "map", "sort"], [])
    ['map (1)', 'map (2)', 'sort']
    """
    uses = Counter(names)
    if len(uses) == len(names):
        return names
    taken = set(uses)
    labels = []
    for node, label in zip(ids, names, strict=True):
        if uses[label] > 1:
            while label in taken:
                label = f"{label} ({node})"
            taken.add(label)
        labels.append(label)
    repeated = [name for name, count in uses.items() if count > 1]
    examples = listed([shown(name) for name in repeated[:3]], len(repeated))
    notes.append(f"Nodes that share a name stay apart, with their id appended: {examples}.")
    return labels


def unescaped(text: str) -> str:
    """Replace character references, as DOT and GML spell them. Unlike in HTML, the semicolon is needed.

    >>> unescaped("Gen&#232;ve &amp; R&D &copy")
    'Genève & R&D &copy'
    """

    def character(found: re.Match[str]) -> str:
        if found[3]:
            return html5.get(found[3], found[0])
        code = int(found[1]) if found[1] else int(found[2], 16)
        return chr(code) if code <= sys.maxunicode and not _SURROGATE.match(chr(code)) else found[0]

    return re.sub(r"&(?:#(\d{1,7})|#[xX]([\da-fA-F]{1,6}));|&(\w+;)", character, text, flags=re.ASCII)
