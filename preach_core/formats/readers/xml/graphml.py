"""GraphML. A node's name is in one of its `data` elements: as plain text, or in what yEd draws there.

<graphml><key id="d0" for="node" attr.name="name"/><graph edgedefault="directed">
  <node id="n0"><data key="d0">flour</data></node><node id="n1"/>
  <edge source="n0" target="n1" directed="false"/>
</graph></graphml>
"""

from collections.abc import Callable

from preach_core.formats.graph_builder import NAME_KEYS
from preach_core.formats.reader_io import Doubt, ReaderInput
from preach_core.formats.readers.xml.elements import Attributes, XmlGraph
from preach_core.support.text import counted

_DRAWN = "drawn"
"""Stands for the key of a name that yEd draws on a node."""


class GraphMl(XmlGraph):
    direction_attribute = "directed"
    unstated = (
        False,
        Doubt(
            "The file states no direction, and was read as directed.",
            "Read edges both ways",
            direction="both",
        ),
    )
    name_keys = (_DRAWN, *NAME_KEYS)

    def __init__(self, file: ReaderInput, format: str, line: Callable[[], int]) -> None:
        super().__init__(file, format, line)
        self.keys: dict[str, str] = {}
        """The name of each declared attribute of nodes, by the id of its `key` element."""
        self.text: list[str] = []
        self.capture: tuple[str, int] | None = None
        """The kind of name whose text is being collected, and the depth of its element."""
        self.n_drawn_otherwise = 0

    def start_other(self, tag: str, attrs: Attributes) -> None:
        if "data" in self.path[:-1]:
            self.start_drawing(tag, attrs)
        elif tag == "key" and attrs.get("for", "all") in ("node", "all"):
            self.keys[attrs.get("id", "")] = attrs.get("attr.name", attrs.get("id", "")).lower()
        elif tag == "data" and self.path[-2] == "node":
            key = self.keys.get(attrs.get("key", ""), attrs.get("key", ""))
            if key in NAME_KEYS:
                self.capture, self.text = (key, len(self.path)), []

    def start_drawing(self, tag: str, attrs: Attributes) -> None:
        """An element inside `data`, where yEd keeps what it draws."""
        if self.path[self.path.index("data") - 1] == "node" and tag in ("NodeLabel", "Label.Text"):
            self.capture, self.text = (_DRAWN, len(self.path)), []
        elif self.path[self.path.index("data") - 1] == "node" and tag == "Label" and attrs.get("Text"):
            self.open_nodes[-1].names.setdefault(_DRAWN, attrs["Text"])
        elif tag == "Arrows" and attrs.get("source", "none") != "none":
            self.n_drawn_otherwise += 1

    def add_text(self, content: str) -> None:
        if self.capture and self.capture[1] == len(self.path):
            self.text.append(content)

    def end(self) -> None:
        if self.capture and self.capture[1] == len(self.path):
            text = "".join(self.text).strip()
            if self.capture[0] == _DRAWN:
                text = " ".join(text.split())
            if text:
                self.open_nodes[-1].names.setdefault(self.capture[0], text)
            self.capture = None
        super().end()

    def add_notes(self) -> None:
        super().add_notes()
        if self.n_drawn_otherwise:
            count = counted(self.n_drawn_otherwise, "edge")
            self.builder.notes.append(
                f"Edges lead from source to target, even the {count} drawn with an arrow at the source."
            )
