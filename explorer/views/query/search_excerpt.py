"""Which steps and nodes of a query to draw on a large graph: its search space, with wide fans folded."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from explorer.scene.excerpts import ON_PATH, PER_CLICK, Excerpt, Fold, Opened, node_count, unfolded
from preach_core import Index, QueryTrace, Step
from preach_core.inspection import BACKWARD, FORWARD, SIDES, Kind, inspect, step_nodes

BUDGETS = (30, 16, 9, 5)
"""How many nodes a close-up may draw. It takes the first of these that leaves its names legible."""
_FAN = 3
_NEIGHBOUR_STEPS = (Kind.QUEUE, Kind.PRUNE, Kind.SEEN)


@dataclass(frozen=True)
class SearchExcerpt:
    part: Excerpt
    shown: frozenset[int]
    """The places in `trace.steps` of the steps that get a frame of their own."""


def search_excerpt(
    index: Index,
    trace: QueryTrace,
    ends: tuple[int, int],
    path: list[int] | None,
    budget: int,
    opened: Opened,
) -> SearchExcerpt:
    steps = trace.steps
    path_end = max(2, budget // 6)
    # Opening the fold on a path moves it further along, where it has another anchor.
    path_start = path_end + PER_CLICK * sum(side == ON_PATH for _, side in opened)
    kept, folds = path or [], []
    edges = list(pairwise(kept))
    if len(kept) > path_start + path_end + 1:
        folds.append(Fold(kept[path_start - 1], FORWARD, len(kept) - path_start - path_end, kept[-path_end]))
        kept, edges = kept[:path_start] + kept[-path_end:], edges[: path_start - 1] + edges[1 - path_end :]
    drawn, shown = {*ends, *kept}, {len(steps) - 1}
    folded = set(path or []) - drawn  # The path's fold stands for these, so no fan draws or counts them.
    all_fit = (
        len({step_nodes(step)[0] for step in steps}) <= budget
        and len(steps) <= 4 * budget
        and not trace.truncated
    )
    expansions = [place for place, step in enumerate(steps) if step.kind is Kind.EXPAND]
    shown.update(range(expansions[0] if expansions else len(steps)))
    for place, stop in pairwise([*expansions, len(steps) - 1]):
        node, side = step_nodes(steps[place])[0], steps[place].side.number
        if node not in drawn:
            continue
        room = len(steps) if all_fit else min(_FAN, max(budget * 4 // 5 - len(drawn), 0))
        room += PER_CLICK * opened.count((node, side))
        fan = [number for number in range(place + 1, stop) if step_nodes(steps[number])[0] not in folded]
        chosen = _choose(steps, fan, drawn, set(kept), room)
        shown.update([place, *chosen])
        for other in (step_nodes(steps[number])[0] for number in chosen):
            drawn.add(other)
            edges.append((node, other) if side == FORWARD else (other, node))
        cut_off = trace.truncated and stop == len(steps) - 1
        hidden = len(fan) - len(chosen)
        if cut_off:  # The recording ends within this fan. The edge that ends the query is drawn all the same.
            hidden = steps[place].values["edges"] - len(chosen) - (step_nodes(steps[-1])[1] == node)
        if hidden and len(folds) < budget * 2 // 5:
            folds.append(Fold(node, side, hidden))
    last, via = step_nodes(steps[-1])
    if via in drawn and last in drawn:
        edges.append((via, last) if steps[-1].side.number == FORWARD else (last, via))
    if not expansions:
        folds += _context(index, ends, edges)
        more = unfolded(index, Excerpt(tuple(drawn), tuple(edges), tuple(folds)), opened)
        drawn, edges, folds = set(more.nodes), list(more.edges), list(more.folds)
    caption = f"Drawn: {len(drawn):,} of {node_count(index)}, from this query's search and path."
    if len(shown) < trace.n_steps:
        caption += f" {trace.n_steps - len(shown):,} of its {trace.n_steps:,} steps are summed up."
    part = Excerpt(tuple(sorted(drawn)), tuple(sorted(set(edges))), tuple(folds), caption)
    return SearchExcerpt(part, frozenset(shown))


def _choose(
    steps: Sequence[Step], fan: list[int], drawn: set[int], on_path: set[int], room: int
) -> list[int]:
    """Of one node's neighbours: those on the path, and up to `room` others, with each kind of fate among them."""
    needed = [place for place in fan if step_nodes(steps[place])[0] in on_path]
    by_kind = [
        [
            place
            for place in fan
            if steps[place].kind is kind
            and step_nodes(steps[place])[0] not in on_path
            and (kind is not Kind.SEEN or step_nodes(steps[place])[0] in drawn)
        ]
        for kind in _NEIGHBOUR_STEPS
    ]
    mixed = sorted((turn, place) for places in by_kind for turn, place in enumerate(places[:room]))
    return sorted(needed + [place for _, place in mixed[:room]])


def _context(index: Index, ends: tuple[int, int], edges: list[tuple[int, int]]) -> list[Fold]:
    """Where no search ran, show at least how many edges it would have had to start on."""
    dag = inspect(index).dag
    folds = [
        Fold(
            ends[side],
            side,
            len(dag.neighbours(ends[side], side)) - sum(edge[side] == ends[side] for edge in edges),
        )
        for side in SIDES
    ]
    return [fold for fold in (folds[FORWARD], folds[BACKWARD]) if fold.hidden]
