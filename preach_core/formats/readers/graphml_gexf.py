"""GraphML and GEXF, read as a stream. Namespaces are ignored, and entities are refused."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from xml.sax import ContentHandler, SAXParseException

from defusedxml import DefusedXmlException
from defusedxml.expatreader import DefusedExpatParser

from preach_core.errors import GraphFormatError
from preach_core.formats.graph_builder import NAME_KEYS, GraphBuilder
from preach_core.formats.reader_io import BLOCK, Parsed, ReaderInput
from preach_core.support.text import counted, shown

_DRAWN = "drawn"
"""Stands for the key of a name that yEd draws on a node."""
_OWN_DEFINITIONS = re.compile(r"<!(?:ENTITY|ATTLIST)|&(?!#|(?:amp|lt|gt|quot|apos);)\w+;")


def read_xml(job: ReaderInput) -> Parsed:
    # The text is decoded already, so what the declaration says of its encoding no longer holds.
    text = re.sub(r"\A\s*<\?xml[^>]*>", lambda found: "\n" * found[0].count("\n"), job.text)
    if (
        "<!DOCTYPE" in text
        and (found := _OWN_DEFINITIONS.search(text))
        and "<!DOCTYPE html" not in text[:200]
    ):
        raise _entity_error(text.count("\n", 0, found.start()) + 1)
    # A DOCTYPE may name a DTD. It is skipped, because the parser's feature for fetching it stays off.
    parser = DefusedExpatParser(forbid_external=False)
    handler = _Handler(job, parser)
    parser.setContentHandler(handler)
    try:
        for start in range(0, len(text) + 1, 4 * BLOCK):
            job.tick(start / (len(text) + 1))
            parser.feed(text[start : start + 4 * BLOCK])
        parser.close()
    except DefusedXmlException:
        raise _entity_error(parser.getLineNumber()) from None
    except SAXParseException as error:
        raise GraphFormatError(
            f"The XML is broken: {error.getMessage()}.",
            remedy="In a name, write & as &amp; and < as &lt;. If the file was cut short, fetch it again.",
            line=error.getLineNumber(),
        ) from None
    return handler.finish()


def _entity_error(line: int) -> GraphFormatError:
    return GraphFormatError(
        "The file uses XML entities or defaults of its own, which are never expanded.",
        remedy="Write their text in place, and remove the DOCTYPE.",
        line=line,
    )


@dataclass
class _Node:
    id: str
    names: dict[str, str] = field(default_factory=dict)


class _Handler(ContentHandler):
    def __init__(self, job: ReaderInput, parser: Any) -> None:
        super().__init__()
        self.limits = job.limits
        self.parser = parser
        self.builder = GraphBuilder(job, "")
        self.path: list[str] = []
        self.undirected: list[bool] = []
        """The default of each open graph."""
        self.open_nodes: list[_Node] = []
        self.nodes: list[_Node] = []
        self.keys: dict[str, str] = {}
        self.text: list[str] = []
        self.capture: tuple[str, int] | None = None
        """The kind of name whose text is being collected, and the depth of its element."""
        self.n_graphs = self.n_groups = self.n_drawn_otherwise = 0

    def error(self, cause: str, remedy: str) -> GraphFormatError:
        return GraphFormatError(cause, remedy=remedy, line=self.parser.getLineNumber())

    def startElement(self, name: str, attrs: Any) -> None:
        tag = name.rpartition(":")[2]
        self.path.append(tag)
        self.limits.check("depth", len(self.path))
        if len(self.path) == 1:
            self.start_root(tag.lower())
        elif tag == "graph" and "data" not in self.path:
            self.n_graphs += not self.undirected
            self.n_groups += bool(self.open_nodes) and self.n_graphs == 1
            stated = attrs.get("edgedefault") or attrs.get("defaultedgetype")
            inherited = bool(self.undirected) and self.undirected[-1]
            self.undirected.append(stated.lower() in ("undirected", "mutual") if stated else inherited)
            if not stated and self.n_graphs == len(self.undirected) == 1:
                self.builder.notes.append("The file states no direction, and was read as directed.")
        elif self.n_graphs > 1:
            return
        elif "data" in self.path[:-1]:
            self.start_drawing(tag, attrs)
        elif tag == "key" and attrs.get("for", "all") in ("node", "all"):
            self.keys[attrs.get("id", "")] = attrs.get("attr.name", attrs.get("id", "")).lower()
        elif tag == "data" and self.path[-2] == "node":
            key = self.keys.get(attrs.get("key", ""), attrs.get("key", ""))
            if key in NAME_KEYS:
                self.capture, self.text = (key, len(self.path)), []
        elif tag == "node":
            self.start_node(attrs)
        elif tag == "edge":
            self.add_edge(attrs)
        elif tag == "hyperedge":
            raise self.error("The graph has a hyperedge, which has no one direction.", "Replace it by edges.")

    def start_root(self, tag: str) -> None:
        if tag not in ("graphml", "gexf"):
            kind = "a web page" if tag == "html" else f"XML with the root {shown(tag)}"
            remedy = (
                "Download the raw file, not the page that shows it."
                if tag == "html"
                else "Export one of these."
            )
            raise self.error(f"The file is {kind}, not GraphML or GEXF.", remedy)
        self.builder.format = tag

    def start_drawing(self, tag: str, attrs: Mapping[str, str]) -> None:
        """An element inside `data`, where yEd keeps what it draws."""
        if self.path[self.path.index("data") - 1] == "node" and tag in ("NodeLabel", "Label.Text"):
            self.capture, self.text = (_DRAWN, len(self.path)), []
        elif self.path[self.path.index("data") - 1] == "node" and tag == "Label" and attrs.get("Text"):
            self.open_nodes[-1].names.setdefault(_DRAWN, attrs["Text"])
        elif tag == "Arrows" and attrs.get("source", "none") != "none":
            self.n_drawn_otherwise += 1

    def start_node(self, attrs: Mapping[str, str]) -> None:
        if "id" not in attrs:
            raise self.error("A node has no id.", "Give it one.")
        node = _Node(attrs["id"], {"label": attrs["label"]} if attrs.get("label") else {})
        self.open_nodes.append(node)
        self.nodes.append(node)
        self.builder.mention(node.id)

    def add_edge(self, attrs: Mapping[str, str]) -> None:
        if "source" not in attrs or "target" not in attrs:
            raise self.error("An edge lacks its source or its target.", "Give it both.")
        stated = attrs.get("directed" if self.builder.format == "graphml" else "type", "").lower()
        undirected = bool(self.undirected) and self.undirected[-1]
        if stated in ("true", "1", "directed", "false", "0", "undirected", "mutual"):
            undirected = stated not in ("true", "1", "directed")
        self.builder.edge(attrs["source"], attrs["target"], undirected)

    def characters(self, content: str) -> None:
        if self.capture and self.capture[1] == len(self.path):
            self.text.append(content)

    def endElement(self, name: str) -> None:
        if self.capture and self.capture[1] == len(self.path):
            text = "".join(self.text).strip()
            if self.capture[0] == _DRAWN:
                text = " ".join(text.split())
            if text:
                self.open_nodes[-1].names.setdefault(self.capture[0], text)
            self.capture = None
        tag = self.path.pop()
        if tag == "graph" and "data" not in self.path:
            self.undirected.pop()
        elif tag == "node" and self.n_graphs <= 1 and "data" not in self.path:
            self.open_nodes.pop()

    def finish(self) -> Parsed:
        notes = self.builder.notes
        if not self.n_graphs:
            raise GraphFormatError("The file has no <graph> element.", remedy="Export the graph again.")
        for node in self.nodes:
            self.builder.declare(node.id, next(filter(None, map(node.names.get, (_DRAWN, *NAME_KEYS))), None))
        if self.n_graphs > 1:
            notes.append(f"The file holds {self.n_graphs} graphs. Only the first was read.")
        if self.n_groups:
            notes.append(
                f"Kept {counted(self.n_groups, 'group')} as nodes. Belonging to a group is not an edge."
            )
        if self.n_drawn_otherwise:
            count = counted(self.n_drawn_otherwise, "edge")
            notes.append(
                f"Edges lead from source to target, even the {count} drawn with an arrow at the source."
            )
        return self.builder.finish(declares_nodes=True)
