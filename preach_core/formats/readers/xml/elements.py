"""The elements that GraphML and GEXF share: `graph`, `node` and `edge`. A node may hold a graph, as a group."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from preach_core.errors import GraphFormatError
from preach_core.formats.graph_builder import NAME_KEYS, GraphBuilder
from preach_core.formats.reader_io import Parsed, ReaderInput
from preach_core.support.text import counted

Attributes = Mapping[str, str]


@dataclass
class _Node:
    id: str
    names: dict[str, str] = field(default_factory=dict)
    """The names that the file gives it, by the key that holds each."""


class XmlGraph:
    """Collects the first graph of a document. A subclass adds what only its format has."""

    direction_attribute: str
    """The attribute with which one edge departs from its graph's default direction."""
    unstated: tuple[bool, str]
    """Whether a graph that states no direction is undirected, and the note that says so."""
    name_keys: tuple[str, ...] = NAME_KEYS
    """Where to look for a node's name, best first."""

    def __init__(self, file: ReaderInput, format: str, line: Callable[[], int]) -> None:
        self.builder = GraphBuilder(file, format)
        self.line = line
        self.path = [format]
        """The tags of the open elements, from the root down."""
        self.undirected: list[bool] = []
        """The default of each open graph."""
        self.open_nodes: list[_Node] = []
        self.nodes: list[_Node] = []
        self.n_graphs = self.n_groups = 0

    def error(self, cause: str, remedy: str) -> GraphFormatError:
        return GraphFormatError(cause, remedy=remedy, line=self.line())

    def start(self, tag: str, attrs: Attributes) -> None:
        """An element opens. Inside `data` a file may put any XML, and none of it is part of the graph."""
        in_data = "data" in self.path
        self.path.append(tag)
        if tag == "graph" and not in_data:
            self.start_graph(attrs)
        elif self.n_graphs > 1:
            return
        elif in_data or tag not in ("node", "edge", "hyperedge"):
            self.start_other(tag, attrs)
        elif tag == "node":
            self.start_node(attrs)
        elif tag == "edge":
            self.add_edge(attrs)
        else:
            raise self.error("The graph has a hyperedge, which has no one direction.", "Replace it by edges.")

    def start_other(self, tag: str, attrs: Attributes) -> None:
        """An element opens that is no graph, node or edge."""

    def add_text(self, content: str) -> None:
        """Text arrives inside the innermost open element."""

    def start_graph(self, attrs: Attributes) -> None:
        self.n_graphs += not self.undirected
        self.n_groups += bool(self.open_nodes) and self.n_graphs == 1
        stated = attrs.get("edgedefault") or attrs.get("defaultedgetype")
        inherited = self.undirected[-1] if self.undirected else self.unstated[0]
        self.undirected.append(stated.lower() in ("undirected", "mutual") if stated else inherited)
        if not stated and self.n_graphs == len(self.undirected) == 1:
            self.builder.notes.append(self.unstated[1])

    def start_node(self, attrs: Attributes) -> None:
        if "id" not in attrs:
            raise self.error("A node has no id.", "Give it one.")
        node = _Node(attrs["id"], {"label": attrs["label"]} if attrs.get("label") else {})
        self.open_nodes.append(node)
        self.nodes.append(node)
        self.builder.mention(node.id)

    def add_edge(self, attrs: Attributes) -> None:
        if "source" not in attrs or "target" not in attrs:
            raise self.error("An edge lacks its source or its target.", "Give it both.")
        stated = attrs.get(self.direction_attribute, "").lower()
        undirected = bool(self.undirected) and self.undirected[-1]
        if stated in ("true", "1", "directed", "false", "0", "undirected", "mutual"):
            undirected = stated not in ("true", "1", "directed")
        self.builder.edge(attrs["source"], attrs["target"], undirected)

    def end(self) -> None:
        """The innermost open element closes."""
        tag = self.path.pop()
        if tag == "graph" and "data" not in self.path:
            self.undirected.pop()
        elif tag == "node" and self.n_graphs <= 1 and "data" not in self.path:
            self.open_nodes.pop()

    def finish(self) -> Parsed:
        if not self.n_graphs:
            raise GraphFormatError("The file has no <graph> element.", remedy="Export the graph again.")
        for node in self.nodes:
            self.builder.declare(node.id, next(filter(None, map(node.names.get, self.name_keys)), None))
        self.add_notes()
        return self.builder.finish(declares_nodes=True)

    def add_notes(self) -> None:
        notes = self.builder.notes
        if self.n_graphs > 1:
            notes.append(f"The file holds {self.n_graphs} graphs. Only the first was read.")
        if self.n_groups:
            notes.append(
                f"Kept {counted(self.n_groups, 'group')} as nodes. Belonging to a group is not an edge."
            )
