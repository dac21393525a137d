"""Pajek networks and projects. Arcs go one way and edges both, and every section of either kind counts."""

import re
from array import array

import numpy as np

from preach_core.errors import GraphFormatError
from preach_core.formats.graph_builder import NAMED_NOTE, distinct_labels, unescaped
from preach_core.formats.reader_io import Parsed, ReaderInput
from preach_core.graph.labels import Labels, NumberLabels, ObjectLabels
from preach_core.support.text import shown

_FIELD = re.compile(r'"((?:[^"\\]|\\.)*+)"(?=\s|$)|"([^"]*+)"|(\S+)')
_LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_OTHER_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy", "description")
_MOST_UNLISTED = 2_000_000
"""How many declared vertices may lack a line when others have names. Each then needs a Python string as its label."""


def read_pajek(file: ReaderInput) -> Parsed:
    network = _Network(file)
    section = ""
    for number, line in file.lines():
        network.line = number
        if line.startswith(("%", "#")):
            continue
        if line.startswith("*"):
            word, *rest = line[1:].lower().split() or [""]
            word = word.partition(":")[0]
            if network.n_nodes is not None and (
                word == "network" or (word == "vertices" and section != "other")
            ):
                network.notes.append(f"Only the first network was read. Another starts on line {number}.")
                break
            section = network.begin(section, word, rest)
        elif section != "other":
            network.read(section, line)
    return network.finish(section)


class _Network:
    def __init__(self, file: ReaderInput) -> None:
        self.limits = file.limits
        self.line = 0
        self.n_nodes: int | None = None
        self.n_first_mode = 0
        self.base = 1
        self.names: dict[int, str] = {}
        self.by_name: dict[str, int] = {}
        self.ends = array("i")
        self.undirected = bytearray()
        self.n_cells = 0
        """How many cells of the current matrix have been read."""
        self.notes: list[str] = []

    def error(self, cause: str, remedy: str = "Correct the line.") -> GraphFormatError:
        return GraphFormatError(cause, remedy=remedy, line=self.line)

    def begin(self, previous: str, word: str, rest: list[str]) -> str:
        """Start the section with this heading, and return its kind."""
        self.end(previous)
        if word in _OTHER_DATA or (word == "vertices" and previous == "other"):
            return "other"
        if word == "vertices":
            if not rest or not all(re.fullmatch("[0-9]{1,30}", cell) for cell in rest[:2]):
                raise self.error("*Vertices lacks the number of vertices.")
            self.n_nodes, self.n_first_mode = int(rest[0]), int(rest[1]) if rest[1:] else 0
            self.limits.check("nodes", self.n_nodes)
            if self.n_first_mode > self.n_nodes:
                raise self.error("The first mode has more vertices than the network.")
        elif word in _LINKS and self.n_nodes is None:
            raise self.error(
                f"*{word.title()} comes before *Vertices.", "Start with *Vertices and their number."
            )
        elif word not in (*_LINKS, "network"):
            raise self.error(f"{shown('*' + word)} is not a section of a Pajek file.")
        return word

    @property
    def matrix_shape(self) -> tuple[int, int]:
        """In a two-mode network, rows are the first mode and columns the second."""
        n_nodes = self.n_nodes or 0
        return self.n_first_mode or n_nodes, n_nodes - self.n_first_mode

    def end(self, section: str) -> None:
        n_rows, n_columns = self.matrix_shape
        if section == "matrix" and self.n_cells != n_rows * n_columns:
            raise self.error(
                f"The matrix has {self.n_cells:,} cells, not {n_rows:,} × {n_columns:,}.", "Complete it."
            )
        self.n_cells = 0

    def read(self, section: str, line: str) -> None:
        fields = line.split()
        if '"' in line:
            fields = [a.replace('\\"', '"') or b or c for a, b, c in _FIELD.findall(line)]
        if section == "vertices":
            if fields[0] == "0" and not self.by_name and not self.names:
                self.base = 0
            node = self.node(fields[0])
            if node in self.names:
                raise self.error(f"Vertex {fields[0]} is declared twice.")
            self.names[node] = name = unescaped(fields[1]) if fields[1:] else ""
            self.by_name.setdefault(name, node)
        elif section == "matrix":
            self.read_cells(fields)
        elif section in ("arcslist", "edgeslist"):
            tail, *heads = (self.node(field.removeprefix("-")) for field in fields)
            for head in heads:
                self.link(tail, head, section == "edgeslist")
        elif section in ("arcs", "edges"):
            if fields[0].endswith(":"):  # The number of a relation.
                del fields[0]
            if len(fields) < 2:
                raise self.error(f"{shown(line)} lacks a second vertex.")
            self.link(self.node(fields[0]), self.node(fields[1]), section == "edges")
        else:
            raise self.error(
                f"{shown(line)} is outside any section.", "Start with *Vertices and their number."
            )

    def read_cells(self, fields: list[str]) -> None:
        n_rows, n_columns = self.matrix_shape
        if self.n_cells + len(fields) > n_rows * n_columns:
            raise self.error(f"The matrix has more than {n_rows:,} × {n_columns:,} cells.")
        for field in fields:
            row, column = divmod(self.n_cells, n_columns)
            self.n_cells += 1
            try:
                is_edge = float(field) != 0
            except ValueError:
                raise self.error(f"{shown(field)} in the matrix is not a number.") from None
            if is_edge:
                self.link(row, self.n_first_mode + column, False)

    def node(self, field: str) -> int:
        n_nodes = self.n_nodes or 0
        if field.isascii() and field.isdecimal() and len(field) < 19:
            if 0 <= int(field) - self.base < n_nodes:
                return int(field) - self.base
        elif field in self.by_name:
            return self.by_name[field]
        cause = (
            f"{shown(field)} is not among the declared vertices, {self.base} to {n_nodes + self.base - 1:,}."
        )
        raise self.error(cause, "Correct the line or the number after *Vertices.")

    def link(self, tail: int, head: int, undirected: bool) -> None:
        self.ends.extend((tail, head))
        self.undirected.append(undirected)
        if len(self.undirected) > self.limits.edges:
            self.limits.check("edges", len(self.undirected))

    def finish(self, section: str) -> Parsed:
        self.end(section)
        if self.n_nodes is None:
            raise self.error("The file has no *Vertices line.", "Add it, or choose another format.")
        labels: Labels = NumberLabels(self.n_nodes, start=self.base, text=True)
        if self.names and len(self.names) < self.n_nodes:
            count = f"The file declares {self.n_nodes:,} vertices and lists {len(self.names):,}."
            if section == "vertices" or self.n_nodes - len(self.names) > _MOST_UNLISTED:
                raise self.error(count, "It may be cut short: fetch it again, or correct the count.")
            self.notes.append(f"{count} The others keep their numbers.")
        if any(self.names.values()):
            ids = list(map(str, labels))
            names = [self.names.get(node) or number for node, number in enumerate(ids)]
            self.notes.append(NAMED_NOTE)
            labels = ObjectLabels(distinct_labels(ids, names, self.notes))
        ends = np.array(self.ends, np.int32)
        return Parsed("pajek", labels, ends[::2], ends[1::2], np.array(self.undirected, np.bool_), self.notes)
