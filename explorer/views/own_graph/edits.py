"""A visitor's edits: how they are applied, and what each one changed."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from explorer.scene.abbreviations import shorten
from explorer.scene.framing import AUTOMATIC, Framing
from explorer.scene.model import Scene
from explorer.scene.names import Names, bold_name, short_names, visible
from explorer.views.own_graph.close_ups import Edge, spreading
from explorer.views.own_graph.picture import Picture, can_be_whole, route_words
from preach_core import Graph, Index
from preach_core.checking.changes import Change, Pairs, compare, moved_values
from preach_core.errors import InputError
from preach_core.graph.editing import edited
from preach_core.graph.typed_names import NodeIds
from preach_core.inspection import BACKWARD, FORWARD
from preach_core.questions import walker
from preach_core.support.text import counted

if TYPE_CHECKING:
    import pandas as pd

_SYMBOLS = {"number": "φ", "phi_hat": "φ̂", "phi_min": "φ_min", "phi_gap": "φ_gap"}
_MOST_LETTERS = 60


class Edit(NamedTuple):
    """One node or one edge, added or removed. `names` are labels as text, so that a link can hold them."""

    adds: bool
    names: tuple[str, ...]


def _label(ids: NodeIds, name: str) -> Hashable:
    """The label of the node with this name, or else the name itself, for a new node."""
    position = ids[name]
    return name if position is None else ids.labels[position]


def applied(graph: Graph, edits: Sequence[Edit]) -> Graph:
    """The graph after all edits. They are netted first, so that a large graph is copied only once."""
    ids = NodeIds(graph.labels)
    new_nodes: list[Hashable] = []
    gone_nodes: list[Hashable] = []
    new_edges: list[tuple[Hashable, Hashable]] = []
    gone_edges: list[tuple[Hashable, Hashable]] = []
    for adds, names in edits:
        match [_label(ids, name) for name in names]:
            case [node] if adds:
                new_nodes.append(node)
            case [node]:
                new_edges = [edge for edge in new_edges if node not in edge]
                new_nodes.remove(node) if node in new_nodes else gone_nodes.append(node)
            case [tail, head] if adds:
                for end in (tail, head):
                    if end not in new_nodes:  # An end that is unknown must not quietly become a node.
                        graph.labels.position(end)
                new_edges.append((tail, head))
            case [tail, head]:
                new_edges.remove((tail, head)) if (tail, head) in new_edges else gone_edges.append(
                    (tail, head)
                )
    result = edited(
        graph, add_nodes=new_nodes, remove_nodes=gone_nodes, add_edges=new_edges, remove_edges=gone_edges
    )
    if not result.n_nodes:
        raise InputError("The last node cannot be removed, because there would be nothing to show.")
    return result


def edit_of(graph: Graph, adds: bool, *nodes: int) -> Edit:
    """The edit of an edge between two ids, or the removal of one id."""
    names = tuple(str(graph.labels[node]) for node in nodes)
    if list(map(NodeIds(graph.labels).__getitem__, names)) != list(nodes):
        raise InputError("Two nodes of this graph are spelled alike, so an edit could not tell them apart.")
    return Edit(adds, names)


def has_edge(graph: Graph, tail: int, head: int) -> bool:
    return head in graph.head[graph.first_out[tail] : graph.first_out[tail + 1]]


def free_name(graph: Graph) -> str:
    """The first of A to Z, A2 to Z2 and so on that no node has."""
    names = (
        f"{chr(ord('A') + place % 26)}{place // 26 + 1 if place >= 26 else ''}" for place in range(2**31)
    )
    return next(name for name in names if name not in graph.labels)


@dataclass(frozen=True)
class Outcome:
    """What one step of editing changed. It holds nothing of the graph before, whose memory can go."""

    say: str
    gained: Pairs
    lost: Pairs
    moved: "pd.DataFrame | None"
    """The stored values that differ, on a small graph."""
    ends: tuple[int, ...]
    """The ids of the nodes that the edit names, unless it removed one."""
    adds: bool


def outcome(before: Index, after: Index, edit: Edit, *, undone: bool = False) -> Outcome:
    """Compare the graphs before and after `edit` was made, or `undone`."""
    adds = edit.adds != undone
    holder = after if adds else before
    labels = [_label(NodeIds(holder.graph.labels), name) for name in edit.names]
    ends = tuple(end for end in map(after.graph.labels.find, labels) if end is not None)
    thing = f"the {'edge' if len(labels) == 2 else 'node'} " + " → ".join(
        map(Names(holder).bold_label, labels)
    )
    verb = ("Put back" if adds else "Took back") if undone else "Added" if adds else "Removed"
    change = compare(before, after, seconds=1)
    say = " ".join([f"{verb} {thing}.", _pair_words(change), *_cycle_words(change, before, after, ends)])
    moved = _moved(before, after) if can_be_whole(after.graph) else None
    return Outcome(say, change.gained, change.lost, moved, ends, adds)


def _pair_words(change: Change) -> str:
    for pairs, words in ((change.gained, "gained a path"), (change.lost, "lost every path")):
        if pairs.count:
            return f"{str(pairs).capitalize()} of nodes {words}."
    if not (change.gained.exact and change.lost.exact):
        return "No changed pair was found in a random sample of the pairs."
    return "No pair of nodes gained or lost a path."


def _cycle_words(change: Change, before: Index, after: Index, ends: tuple[int, ...]) -> list[str]:
    words = []
    for group in change.new_cycles[:1]:
        loop = walker(after).shortest_loop(ends[0] if ends and ends[0] in group else int(group[0])) or []
        words.append(
            f"That closes a cycle, {route_words(after.graph, loop)}: {len(group):,} nodes now all reach each other."
        )
    for group in change.broken_cycles[:1]:
        member = bold_name(before.graph, int(group[0]))
        words.append(f"That breaks up the cycle group of {member}, which had {counted(len(group), 'node')}.")
    return words


def _moved(before: Index, after: Index) -> "pd.DataFrame":
    """`moved_values`, with the names and symbols of the other pages."""
    titles = {**before.graph.titles, **after.graph.titles}

    def name(label: Hashable) -> str:
        return "none" if label is None else shorten(visible(titles.get(label, label)), _MOST_LETTERS)

    def symbol(column: str) -> str:
        side, _, value = column.partition("_")
        return f"{'backward ' * (side == 'backward')}{_SYMBOLS.get(value, value)}" if value else column

    frame = moved_values(before, after)
    holds_name = frame["column"].str.endswith(("component", "p_tree"))
    for column in ("before", "after"):
        frame[column] = [
            name(value) if named else str(value)
            for value, named in zip(frame[column], holds_name, strict=True)
        ]
    frame["node"], frame["column"] = frame["node"].map(name), frame["column"].map(symbol)
    return frame.rename(columns={"column": "value"})


def pair_words(graph: Graph, pair: tuple[Hashable, Hashable]) -> str:
    """Two labels as "from a to b". One that the graph no longer has goes by its label."""
    names = (
        visible(label) if (node := graph.labels.find(label)) is None else short_names(graph, [node])[0]
        for label in pair
    )
    return "from " + " to ".join(shorten(name, _MOST_LETTERS) for name in names)


def editing_scene(
    index: Index,
    ends: Edge,
    held: int | None = None,
    last: Outcome | None = None,
    *,
    framing: Framing = AUTOMATIC,
) -> Scene:
    """The graph around `ends`, with the `last` edit marked. `held` is where a new edge is to start."""
    changed = [(last.ends[0], last.ends[1])] if last and len(last.ends) == 2 else []
    links = [ends] if ends in changed or has_edge(index.graph, *ends) else []
    starts = [(node, side) for node in dict.fromkeys(ends) for side in (FORWARD, BACKWARD)]
    picture = Picture(index, framing, partial(spreading, index, starts, links=links), changed)
    for edge, mark in picture.drawing.edges.items():
        if last and edge in changed:
            picture.frame.set(mark, "added-edge" if last.adds else "removed-edge")
        mark.pick = list(edge)
    picture.tag(ends[0], "s")
    picture.tag(ends[1], "t")
    if held is not None:
        picture.frame.set(picture.drawing.nodes.get(held), "chosen")
        say = f"Click the node that the edge from {bold_name(index.graph, held)} leads to, or the same node to cancel."
    elif last:
        say = last.say
    elif index.graph.n_nodes == 1:
        say = "Add a second node, and then click the two in turn to draw an edge."
    else:
        say = "Click two nodes in turn to add an edge, or click an edge to remove it."
    return picture.scene("Editing", say, ends[0])
