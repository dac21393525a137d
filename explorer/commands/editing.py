"""`preach edit`: what would change if edges or nodes were added or removed."""

import contextlib
import csv
from collections.abc import Hashable
from dataclasses import asdict, dataclass

from explorer.commands.indexing import check_output
from explorer.commands.inputs import ReadOptions
from explorer.commands.listing import arrows
from explorer.commands.terminal import literal, load, print_json, progress_bar, tell, tell_notes
from preach_core import Graph, build_index, write_graph
from preach_core.checking.changes import compare, moved_values
from preach_core.errors import InputError
from preach_core.graph.editing import edited
from preach_core.graph.typed_names import label_named, node_named
from preach_core.support.arguments import expanded
from preach_core.support.text import counted, listed

_MOST_SHOWN = 10
_MOST_IN_JSON = 1000


@dataclass(frozen=True)
class Request:
    """The edit, as it was typed. An edge is "FROM,TO"."""

    add_edges: list[str]
    remove_edges: list[str]
    add_nodes: list[str]
    remove_nodes: list[str]


def edit(
    file: str, request: Request, output: str | None, values: bool, options: ReadOptions, as_json: bool
) -> None:
    if output is not None:
        check_output(file, output)
    before, _ = load(file, options)
    tell_notes(before.graph.notes)
    graph = _applied(before.graph, request)
    with progress_bar() as progress:
        after = build_index(graph, progress=progress, **options.for_builder())
    if output is not None and output.endswith(".preach"):
        after.save(expanded(output))
    elif output is not None:
        write_graph(graph, expanded(output))

    change = compare(before, after, most=_MOST_IN_JSON if as_json else _MOST_SHOWN)
    cycles = {"new": (graph, change.new_cycles), "broken": (before.graph, change.broken_cycles)}
    moved = moved_values(before, after).to_dict("records") if values else []
    if as_json:
        print_json(
            {"gained": asdict(change.gained), "lost": asdict(change.lost)}
            | {f"{kind}_cycles": list(map(own.labels.take, groups)) for kind, (own, groups) in cycles.items()}
            | ({"values": moved} if values else {})
        )
        return
    for title, pairs, own in (
        ("Now reach", change.gained, graph),
        ("No longer reach", change.lost, before.graph),
    ):
        print(f"{title}: {pairs}")
        for pair in pairs.examples:
            print(f"  {arrows(own.titles.beside_labels(own.labels.positions(pair)))}")
        if pairs.count > len(pairs.examples):
            print("  ...")
    for kind, (own, groups) in cycles.items():
        for ids in groups:
            names = listed(own.titles.beside_labels(ids[:_MOST_SHOWN]), len(ids), _MOST_SHOWN)
            print(f"{kind.capitalize()} cycle group of {counted(len(ids), 'node')}: {literal(names)}")
    for row in moved:
        print(literal(f"{row['column']} of {row['node']}: {row['before']}, now {row['after']}"))
    if output is not None:
        tell(f"Saved the edited graph to {output}.")


def _applied(graph: Graph, request: Request) -> Graph:
    def known(name: str) -> Hashable:
        return graph.labels[node_named(graph, name)]

    def known_or_new(name: str) -> Hashable:
        if (label := label_named(graph, name)) not in graph.labels:
            tell(f"Note: {label!r} is a new node.")
        return label

    return edited(
        graph,
        add_edges=[(known_or_new(tail), known_or_new(head)) for tail, head in map(_ends, request.add_edges)],
        remove_edges=[(known(tail), known(head)) for tail, head in map(_ends, request.remove_edges)],
        add_nodes=list(map(known_or_new, request.add_nodes)),
        remove_nodes=list(map(known, request.remove_nodes)),
    )


def _ends(edge: str) -> tuple[str, str]:
    with contextlib.suppress(csv.Error, ValueError):
        [(tail, head)] = csv.reader([edge], skipinitialspace=True, strict=True)
        return tail, head
    raise InputError(
        f"Write an edge as FROM,TO and not as {edge!r}. Put a name that holds a comma in double quotes."
    )
