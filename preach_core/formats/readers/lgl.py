"""LGL, as igraph writes it: a line `# name`, and below it a line for each neighbour, perhaps with a weight."""

from preach_core.errors import GraphFormatError
from preach_core.formats.graph_builder import GraphBuilder
from preach_core.formats.reader_io import Doubt, Parsed, ReaderInput


def read_lgl(file: ReaderInput) -> Parsed:
    builder = GraphBuilder(file, "lgl")
    tail = None
    for number, line in file.lines():
        if line.startswith("#"):
            builder.mention(tail := line[1:].strip())
        elif tail is None:
            raise GraphFormatError("LGL starts with “# name”.", remedy="Choose another format.", line=number)
        else:
            builder.edge(tail, line.split()[0])
    note = "Each name after a # leads to the names below it. LGL does not say whether edges have a direction."
    builder.notes.append(Doubt(note, "Read edges both ways", direction="both"))
    return builder.finish()
