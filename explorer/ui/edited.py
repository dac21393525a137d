"""A graph with a visitor's edits, which can be undone and redone."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

from explorer.hosting import work
from explorer.ui.sources import Loaded
from explorer.views.own_graph.edits import Edit, Outcome, applied, outcome
from preach_core.support.arrays import Progress

_PER_NODE, _PER_EDGE = 240, 48
"""The bytes that copying a graph takes at its peak, or comparing two."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Edited(Loaded):
    """`base` after `edits`. Once all are undone, it has the base's own fields again."""

    base: Loaded
    edits: tuple[Edit, ...] = ()
    undone: tuple[Edit, ...] = ()
    """The edits that can be redone, the next one first."""
    last: Outcome | None = None


def has_edits(loaded: Loaded) -> bool:
    return isinstance(loaded, Edited) and bool(loaded.edits)


def history(loaded: Loaded) -> Edited:
    """Any graph as an `Edited`, which may have no edits yet."""
    if isinstance(loaded, Edited):
        return loaded
    return Edited(**{field.name: getattr(loaded, field.name) for field in fields(loaded)}, base=loaded)


def replayed(base: Loaded, edits: Sequence[Edit], progress: Progress | None = None) -> Edited:
    if not edits:
        return history(base)
    with work.room_for("This edit", _peak(base), progress):
        graph = applied(base.index.graph, edits)
    return Edited(f"{base.title}, edited", work.build(graph, progress), base=base, edits=tuple(edits))


def with_edit(loaded: Loaded, edit: Edit, progress: Progress | None = None) -> Edited:
    """One more edit. If it is the one that was just undone, those after it can still be redone."""
    now = history(loaded)
    undone = now.undone[1:] if now.undone[:1] == (edit,) else ()
    return _step(now, (*now.edits, edit), undone, progress)


def without_last_edit(loaded: Loaded, progress: Progress | None = None) -> Edited:
    now = history(loaded)
    return _step(now, now.edits[:-1], (*now.edits[-1:], *now.undone), progress) if now.edits else now


def _step(
    now: Edited, edits: tuple[Edit, ...], undone: tuple[Edit, ...], progress: Progress | None
) -> Edited:
    after, back = replayed(now.base, edits, progress), len(edits) < len(now.edits)
    with work.room_for("This edit", _peak(now), progress) as report:
        report("finding out what changed", 1.0)
        last = outcome(now.index, after.index, undone[0] if back else edits[-1], undone=back)
    return replace(after, undone=undone, last=last)


def _peak(loaded: Loaded) -> int:
    graph = loaded.index.graph
    return _PER_NODE * graph.n_nodes + _PER_EDGE * graph.n_edges
