"""`preach info` and `preach build`."""

import sys
from typing import Any

import numpy as np

from explorer.commands.inputs import ReadOptions
from explorer.commands.terminal import literal, load, print_json, tell, tell_notes
from preach_core import Index
from preach_core.errors import InputError
from preach_core.formats import Reading
from preach_core.inspection import inspect
from preach_core.support.arguments import expanded
from preach_core.support.text import counted


def info(file: str, options: ReadOptions, as_json: bool) -> None:
    figures = _figures(*load(file, options))
    if as_json:
        print_json(figures)
        return
    notes, edges = figures.pop("notes"), figures.pop("first_edges")
    rows = [
        (name.replace("_", " ").capitalize(), value) for name, value in figures.items() if value is not None
    ]
    rows += [("" if place else "First edges", " -> ".join(edge)) for place, edge in enumerate(edges)]
    for name, value in rows + [("Note", note) for note in notes]:
        print(f"{name:<19}{f'{value:,}' if isinstance(value, int) else literal(value)}")


def build(file: str, output: str, options: ReadOptions, as_json: bool) -> None:
    if output != "-":
        check_output(file, output)
    elif as_json or sys.stdout.isatty():
        raise InputError(
            "With '-o -' the index, which is binary, goes to standard output: redirect it, and drop --json."
        )
    index, reading = load(file, options)
    index.save(sys.stdout.buffer if output == "-" else expanded(output))
    if as_json:
        print_json({"output": output} | _figures(index, reading))
        return
    tell_notes(index.graph.notes)
    size = f"{counted(index.graph.n_nodes, 'node')} and {counted(index.graph.n_edges, 'edge')}"
    tell(f"Saved the index of {size} to {'standard output' if output == '-' else output}.")


def check_output(file: str, output: str) -> None:
    """Refuse before the build, which may be long."""
    source, target = expanded(file), expanded(output)
    if target.is_dir():
        raise InputError(f"{output!r} is a folder. Name a file, such as graph.preach.")
    if not target.parent.is_dir():
        raise InputError(f"There is no folder {str(target.parent)!r} to write into.")
    if source.is_file() and target.is_file() and target.samefile(source):
        raise InputError(f"{output!r} is the input, and would be overwritten. Choose another name.")


def _figures(index: Index, reading: Reading | None) -> dict[str, Any]:
    sizes = np.diff(inspect(index).dag.first_member)
    return {
        "format": reading.format if reading else "saved index",
        "encoding": reading.encoding if reading else None,
        "nodes": index.graph.n_nodes,
        "edges": index.graph.n_edges,
        "titles": len(index.graph.titles) or None,
        "components": index.n_components,
        "merged_cycles": int(np.count_nonzero(sizes > 1)),
        "largest_component": int(sizes.max(initial=0)),
        "levels": index.n_levels,
        "hubs": len(inspect(index).hubs),
        "index_bytes": index.nbytes,
        "first_edges": reading.first_edges if reading else (),
        "notes": index.graph.notes,
    }
