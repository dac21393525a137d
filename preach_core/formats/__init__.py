"""Files to graphs and back.

    bytes ─ source/ ─ detect ─ readers/ ─ finish ─ Graph ─ write ─ bytes

Each reader takes a `ReaderInput` and returns `Parsed` edges. Readers share no state, so threads may run them at
once, and none of them follows a path or an address that it finds in a file.
"""

from preach_core.formats.finish import Reading
from preach_core.formats.read import FORMATS, read_file, read_graph
from preach_core.formats.write import WRITERS, arrow_text, write_graph

__all__ = ["FORMATS", "WRITERS", "Reading", "arrow_text", "read_file", "read_graph", "write_graph"]
