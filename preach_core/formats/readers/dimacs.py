"""DIMACS: a line that states the problem and its sizes, and then a line for each edge. Nodes count from 1.

p sp 3 2
a 1 2 5
a 2 3 5
"""

import numpy as np
import pyarrow.compute as pc

from preach_core.formats.reader_io import Parsed, ReaderInput
from preach_core.formats.table.declared_sizes import declared_sizes, miscount, number_rows
from preach_core.formats.table.rows import flags, matches, node_positions
from preach_core.graph.labels import NumberLabels


def read_dimacs(file: ReaderInput) -> Parsed:
    """`p kind nodes edges`, and then `a tail head` for each arc or `e one other` for each undirected edge."""
    rows = number_rows(file, "[c#%]")
    header, body = rows.row(0), rows[1:]
    is_graph = header[0] == "p" and header[1:2] not in (["cnf"], ["wcnf"])
    n_nodes, n_edges = declared_sizes(rows, header[2:] if is_graph else [], 2, "p sp 5 7")
    file.limits.check("nodes", n_nodes)
    file.limits.check("edges", n_edges)
    if header[1] in ("tw", "td", "ds", "cep"):  # The PACE challenges leave out the e.
        ends, undirected = body.columns(0, 1), np.ones(len(body), np.bool_)
    else:
        if not (known := matches(body.columns(0), "^[aenvdxst]$")).all():
            raise body.error(int(known.argmin()), "is not a DIMACS line.", "An arc is written “a 1 2”.")
        body = body.where(matches(body.columns(0), "^[ae]$"))
        ends, undirected = body.columns(1, 2), flags(pc.equal(body.columns(0), "e"))
    positions = node_positions(body, ends, n_nodes)
    notes = []
    if len(body) != n_edges:
        # Files of undirected graphs disagree on whether an edge counts once or twice.
        if len(body) < n_edges and not (undirected.all() and 2 * len(body) == n_edges):
            raise miscount(rows, n_edges, len(body), "edge")
        notes.append(miscount(rows, n_edges, len(body), "edge").cause)
    labels = NumberLabels(n_nodes, start=1, text=True)
    return Parsed("dimacs", labels, positions[::2], positions[1::2], undirected, notes)
