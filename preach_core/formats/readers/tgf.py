"""The Trivial Graph Format: lines of `id name`, a line with `#`, and lines of `from to`."""

from preach_core.errors import GraphFormatError
from preach_core.formats.graph_builder import GraphBuilder
from preach_core.formats.reader_io import Parsed, ReaderInput
from preach_core.support.text import shown


def read_tgf(file: ReaderInput) -> Parsed:
    builder = GraphBuilder(file, "tgf")
    in_edges = False
    for number, line in file.lines():
        fields = line.split(maxsplit=2 if in_edges else 1)
        if line == "#" and not in_edges:
            in_edges = True
        elif not in_edges:
            builder.declare(*fields)
        elif len(fields) > 1 and (fields[0] in builder.positions or fields[1] in builder.positions):
            builder.edge(fields[0], fields[1])
        else:
            raise GraphFormatError(
                f"{shown(line)} is no edge between the nodes above the #.",
                remedy="Keep one graph in a TGF file. For several Maven modules, use “mvn dependency:tree -Dverbose”.",
                line=number,
            )
    return builder.finish(declares_nodes=True)
