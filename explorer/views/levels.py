"""Topological levels as bands, their computation, and what they rule out for a target."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from explorer.scene.cache import per_index
from explorer.scene.drawing import Drawing, Room, draw_dag
from explorer.scene.excerpts import Excerpt, is_small, neighbourhood, whole_dag
from explorer.scene.framing import AUTOMATIC, CLOSE_UP, MAP, Framing, largest_legible
from explorer.scene.map import Band, Map, Spots, places
from explorer.scene.model import Frame, Panel, Scene, Table, ground_of
from explorer.scene.names import Names
from explorer.scene.strips import bar, label, level_histogram, share
from explorer.views.build_playback import LEVELS_CODE, level_frames, recorded
from preach_core import Heuristics, Index
from preach_core.inspection import BACKWARD, FORWARD, LEVELS, SIDES, inspect
from preach_core.support.arrays import Ints
from preach_core.support.text import counted

# The first four are in the order of the two level rules' bits.
VERDICTS = {
    "slips": "Cannot reach t, yet slip through",
    "out-by-level": "Ruled out by level alone",
    "out-by-backward-level": "By backward level alone",
    "out-by-both": "By both",
    "reaches": "Reach t",
}
_REACHES, _TARGET = 4, 5
_MOST_COMPARED, _MOST_TRIED = 20_000, 100_000
_INSIDE_BANDS, _OVER_HISTOGRAM = Room(850, 460), Room(850, 370)
_LEVEL_NAMES = ("level", "backward level")


def verdicts(index: Index, target: int) -> Ints:
    """For each node, its place in `VERDICTS`."""
    nodes = np.arange(index.n_components, dtype=np.int32)
    tests = inspect(index).first_tests(nodes, np.full_like(nodes, target))
    found = (tests.holds(Heuristics.LEVEL) + np.int8(2) * tests.holds(Heuristics.BACKWARD_LEVEL))[:, FORWARD]
    found[inspect(index).search_space(target, BACKWARD)] = _REACHES
    found[target] = _TARGET
    return found


@per_index
def telling_target(index: Index, otherwise: int) -> int:
    """The id of a target for which every verdict occurs, and as evenly as can be. A huge graph gets `otherwise`."""
    if index.n_components > _MOST_TRIED:
        return otherwise

    def variety(target: int) -> float:
        return float(np.log(0.1 + np.bincount(verdicts(index, target))[:_TARGET]).sum())

    step = 1 if is_small(index) else index.n_components // 40 + 1
    return Names(index).id(max(range(0, index.n_components, step), key=variety))


def levels_scene(
    index: Index, target: int, side: int = FORWARD, *, play: bool = True, framing: Framing = AUTOMATIC
) -> Scene:
    names, levels = Names(index), inspect(index).levels(side)
    found = verdicts(index, target)
    result = _result(index, target, np.bincount(found, minlength=_TARGET).tolist())
    shown = framing.choose(index, _INSIDE_BANDS, has_map=True)
    if shown == MAP:
        return framing.applied(_map_scene(index, target, side, found, result), shown)
    part = whole_dag(index)
    if shown == CLOSE_UP:
        tries = [
            _with_examples(index, neighbourhood(index, target, most), target, found, levels, most // 8)
            for most in (16, 8, 4)
        ]
        part = largest_legible(tries, lambda part: draw_dag(index, part, bands=side).fits(_OVER_HISTOGRAM))
    drawing = draw_dag(index, part, bands=side)
    drawing.nodes[target].tag = "t"
    _add_bands(drawing, levels, "L′" if side else "L")
    frames = []
    if play:
        root, way = ("sink", "to") if side else ("source", "from")
        frames.append(
            Frame(
                f"A node's {_LEVEL_NAMES[side]} counts the edges of the longest path {way} a {root}. Every "
                f"node starts at 0, and the {root}s are the roots."
            )
        )
        frames += level_frames(recorded(index, LEVELS[side], part.nodes), drawing, names, bool(part.caption))
    for node, mark in drawing.nodes.items():
        both = " | ".join(str(inspect(index).levels(kind)[node]) for kind in SIDES)
        result.set(mark, [*VERDICTS, "chosen"][found[node]], both)
    for mark in drawing.edges.values():
        result.set(mark, "edge")
    panels = [drawing.panel(centre=target)]
    if part.caption:
        panels.append(
            level_histogram(levels, int(levels[target]), _LEVEL_NAMES[side], flipped=side == BACKWARD)
        )
    caption = (
        f"{part.caption} With each node: level L | backward level L′. Click a node to make it t.".strip()
    )
    return framing.applied(
        Scene("Topological levels", panels, [*frames, result], LEVELS_CODE, caption=caption), shown
    )


def _map_scene(index: Index, target: int, side: int, found: Ints, result: Frame) -> Scene:
    """The level of the target is a line. Left of it, only the other kind of level can rule a node out."""
    level = int(inspect(index).levels(side)[target])
    own, other = ("level", "backward-level") if side == FORWARD else ("backward-level", "level")
    by_own, by_other = (1, 2) if side == FORWARD else (2, 1)
    groups = {
        f"out-by-{own}-dot": (found == by_own) | (found == by_own + by_other),
        "slips-dot": found == 0,
        f"only-by-{other}-dot": found == by_other,
        "reaches-dot": found == _REACHES,
    }
    line = places(index, side, True).borders[level + side]
    band = Band("level-line", f"{_LEVEL_NAMES[side]} {level} or {'less' if side else 'more'}: no", left=line)
    spots = [Spots(style, np.flatnonzero(chosen)) for style, chosen in groups.items()]
    panels = [Panel([], map=Map(spots, [(target, "t")], [band]))]
    ground = ground_of(index, panels, side, spread=True)
    return Scene(
        "Topological levels",
        panels,
        [result],
        caption=f"{ground.caption} Click one to make it t.",
        ground=ground,
    )


def _with_examples(index: Index, part: Excerpt, target: int, found: Ints, levels: Ints, each: int) -> Excerpt:
    """A neighbourhood holds few nodes that miss the target, so each verdict sends those nearest in level."""
    nodes = set(part.nodes)
    for verdict in range(_REACHES):
        having = np.flatnonzero(found == verdict)[:_MOST_COMPARED]
        nodes.update(
            having[
                np.argsort(np.abs(levels[having] - levels[target]), kind="stable")[: max(each, 1)]
            ].tolist()
        )
    caption = (
        f"Drawn: {len(nodes)} of {index.n_components:,} nodes: some near {Names(index).bold(target)}, and "
        "examples of each verdict, without their edges."
    )
    return Excerpt(tuple(sorted(nodes)), part.edges, caption=caption)


def _result(index: Index, target: int, counts: list[int]) -> Frame:
    name = Names(index).bold(target)
    level, backward = (int(inspect(index).levels(side)[target]) for side in SIDES)
    ruled_out, cannot = sum(counts[1:_REACHES]), sum(counts[:_REACHES])
    outcome = (
        f"That rules out {ruled_out:,} of the {counted(cannot, 'node')} that cannot reach it."
        if cannot
        else "Here there is no such node: all others reach it."
    )
    say = (
        f"{name} has level {level} and backward level {backward}. So it is out of reach for any other node with level "
        f"{level} or more, or with backward level {backward} or less (Lemma 2). {outcome}"
    )
    rows = [
        [text, f"{count:,}", share(count, index.n_components - 1)]
        for text, count in zip(VERDICTS.values(), counts, strict=False)
    ]
    return Frame(say, table=Table(["All other nodes", "", ""], [*rows[1:4], rows[0], rows[4]]), result=True)


def _add_bands(drawing: Drawing, levels: Ints, symbol: str) -> None:
    """Shade every other level, and write each level's number at the start of its band."""
    downward = drawing.spacing.downward
    ends: dict[int, list[float]] = defaultdict(list)
    across: list[float] = []
    for node, mark in drawing.nodes.items():
        xs, ys = (mark.x - mark.w / 2, mark.x + mark.w / 2), (mark.y - mark.h / 2, mark.y + mark.h / 2 + 12)
        ends[int(levels[node])] += ys if downward else xs
        across += xs if downward else ys
    across += [point[not downward] for edge in drawing.edges.values() for point in edge.points]
    spans = sorted((min(values), max(values), level) for level, values in ends.items())
    borders = [spans[0][0] - 10, *((a[1] + b[0]) / 2 for a, b in pairwise(spans)), spans[-1][1] + 10]
    size = max(15.0, min((borders[-1] - borders[0]) / 60, min(b - a for a, b in pairwise(borders)) / 4.5))
    first, last = min(across) - (5.4 if downward else 2.4) * size, max(across) + 8
    for number, ((low, high), (start, end, level)) in enumerate(zip(pairwise(borders), spans, strict=True)):
        text, middle = f"{symbol} = {level}", (start + end) / 2
        if downward:
            band = bar(first, last - first, (low + high) / 2, high - low, "band")
            title = label(text, first + 6, middle, "start", size)
        else:
            band = bar(low, high - low, (first + last) / 2, last - first, "band")
            title = label(text, middle, first + size, size=min(size, (high - low) / (0.5 * len(text))))
        drawing.behind += [title] if number % 2 else [band, title]
