"""GEXF, which Gephi writes, in any version. A node's name is its `label`.

<gexf><graph defaultedgetype="directed">
  <nodes><node id="0" label="flour"/><node id="1" label="dough"/></nodes>
  <edges><edge source="0" target="1" type="mutual"/></edges>
</graph></gexf>
"""

from preach_core.formats.reader_io import Doubt
from preach_core.formats.readers.xml.elements import Attributes, XmlGraph
from preach_core.support.text import counted

_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


class Gexf(XmlGraph):
    direction_attribute = "type"
    unstated = True, "The file states no default direction, which in GEXF means undirected."
    n_parents = 0
    has_times = False

    def start(self, tag: str, attrs: Attributes) -> None:
        super().start(tag, attrs)
        if self.n_graphs == 1:
            is_nested = tag == "node" and len(self.open_nodes) > 1
            self.n_parents += is_nested or tag == "parent" or (tag == "node" and "pid" in attrs)
            self.has_times |= tag in ("node", "edge", "spell", "slice") and not _TIMES.isdisjoint(
                attrs.keys()
            )

    def add_notes(self) -> None:
        super().add_notes()
        if self.n_parents:
            links = counted(self.n_parents, "link")
            self.builder.notes.append(
                Doubt(f"The hierarchy of nodes (pid) is not read: {links} to a parent gave no edge.")
            )
        if self.has_times:
            text = "Time spans are ignored: all edges count, even those that never exist at the same time."
            self.builder.notes.append(Doubt(text))
