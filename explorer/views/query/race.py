"""Two settings answer the same query on one clock."""

from collections.abc import Sequence

from explorer.scene.framing import AUTOMATIC, CLOSE_UP, HALF, MAP, Framing
from explorer.scene.model import Frame, Scene, ground_of
from explorer.scene.names import Names, bold
from explorer.views.query.gains import TYPICAL, gain, gains
from explorer.views.query.play import QueryPlay
from explorer.views.query.search_map import search_panel, unrecorded
from explorer.views.query.wording import answer, question, setting_name, times
from preach_core import Heuristics, Index, QueryTrace
from preach_core.inspection import Kind
from preach_core.support.text import counted


def race_scene(
    index: Index,
    source: int,
    target: int,
    settings: tuple[Heuristics, Heuristics],
    *,
    framing: Framing = AUTOMATIC,
) -> Scene:
    """On the map a race opens finished, since that makes its point, and Play runs it again."""
    shown = framing.choose(index, HALF, has_map=True, likes_map=True)
    if shown != MAP:
        close_up = framing if shown == CLOSE_UP else None
        plays = [QueryPlay(index, source, target, setting, close_up, HALF) for setting in settings]
        return framing.applied(
            _drawn_race(plays, verdict(index, (source, target), [play.trace for play in plays])), shown
        )
    panels, traces = zip(*(search_panel(index, source, target, setting) for setting in settings), strict=True)
    frames = [
        Frame(
            f"{question(Names(index), traces[0])} Both methods scan one edge per step of the same clock.",
            result=True,
        ),
        Frame(verdict(index, (source, target), traces), result=True),
    ]
    ground = ground_of(index, panels, spread=True)
    caption = ground.caption + unrecorded(*traces)
    return framing.applied(
        Scene("A race", list(panels), frames, caption=caption, layout="race", ground=ground), shown
    )


def verdict(index: Index, query: tuple[int, int], traces: Sequence[QueryTrace]) -> str:
    """Who did less work and by how much, and whether that is usual on this graph."""
    own, rival = traces
    said = answer(Names(index), own)
    name, usual = setting_name(own.heuristics), gains(index, own.heuristics, rival.heuristics)
    if own.expanded:
        outcome = f"{name} did {bold(times(float(gain(own.scanned, rival.scanned))))}."
    else:
        outcome = f"{name} needed {bold('no search at all')}."
    if not usual.searched:
        return (
            f"{said} {outcome} Nor did it for any of the {counted(usual.raced, 'pair')} tried."
            if not own.expanded
            else f"{said} {outcome} It rarely needs a search on this graph."
        )
    typical = " This query is typical." * (query in usual.queries[TYPICAL])
    return (
        f"{said} {outcome}{typical} Of {counted(usual.tried, 'pair')} tried, {usual.raced:,} needed a search, "
        f"and their median is {times(usual.median)}."
    )


def _scanned(trace: QueryTrace, steps: int) -> int:
    """The edges scanned within the first `steps` steps."""
    if steps >= len(trace.steps):
        return trace.scanned
    return sum(step.kind in (Kind.QUEUE, Kind.PRUNE, Kind.SEEN) for step in trace.steps[:steps])


def _drawn_race(plays: list[QueryPlay], ending: str) -> Scene:
    """Both searches take one step per tick: one node from a queue, or one edge."""
    tracks = [dict(play.frames()) for play in plays]
    latest = [Frame(""), Frame("")]
    frames = [
        Frame(
            f"{question(plays[0].names, plays[0].trace)} Both methods take one step per tick of the same clock.",
            work=[0, 0],
        )
    ]
    for tick in sorted(tracks[0].keys() | tracks[1].keys()):
        frame, says = Frame("", work=[_scanned(play.trace, tick) for play in plays]), []
        for lane, (play, track) in enumerate(zip(plays, tracks, strict=True)):
            if tick in track:
                latest[lane] = track[tick]
                frame.changes += track[tick].changes
                frame.focus += track[tick].focus
            total = play.trace.n_steps
            clock = f"Done after {counted(total, 'step')}" if tick >= total else f"Tick {tick:,}"
            says.append(f"{clock}. {latest[lane].say}".strip())
        frame.say = "\n".join(says)
        frames.append(frame)
    frames.append(Frame(ending, result=True, work=[play.trace.scanned for play in plays]))
    panels = [play.drawing.panel(setting_name(play.trace.heuristics), play.ends[0]) for play in plays]
    for panel, play in zip(panels, plays, strict=True):
        panel.work = play.trace.scanned
    caption = "Each side draws a part of its own search." if plays[0].chosen.part.caption else ""
    return Scene("A race", panels, frames, start=0, caption=caption, layout="race")
