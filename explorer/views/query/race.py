"""Two settings answer the same query on one clock."""

from explorer.scene.model import Frame, Scene
from explorer.scene.styles import SIDE_NAMES
from explorer.views.query.play import QueryPlay, setting_name
from preach_core import Heuristics, Index
from preach_core.support.text import counted


def race_scene(
    index: Index, source: int, target: int, settings: tuple[Heuristics, Heuristics], *, close_up: bool = False
) -> Scene:
    """Both searches take one step per tick: one node from a queue, or one edge."""
    plays = [QueryPlay(index, source, target, setting, close_up) for setting in settings]
    tracks = [dict(play.frames()) for play in plays]
    latest = [
        Frame(f"{play.question()} Both sides take one step per tick of the same clock.") for play in plays
    ]
    frames = [Frame("\n".join(frame.say for frame in latest))]
    for tick in sorted(tracks[0].keys() | tracks[1].keys()):
        frame, says = Frame(""), []
        for lane, (play, track) in enumerate(zip(plays, tracks, strict=True)):
            if tick in track:
                latest[lane] = track[tick]
                frame.changes += track[tick].changes
                frame.focus += track[tick].focus
            total = play.trace.n_steps
            clock = f"Done after {counted(total, 'step')}" if tick >= total else f"Tick {tick:,}"
            says.append(f"{clock}. {latest[lane].say}")
            frame.lists += latest[lane].lists or [
                (f"{name.capitalize()} queue", "plain", ["…"]) for name in SIDE_NAMES
            ]
        frame.say = "\n".join(says)
        frames.append(frame)
    panels = [play.drawing.panel(setting_name(play.trace.heuristics)) for play in plays]
    caption = "Each side draws a part of its own search." if plays[0].chosen.part.caption else ""
    return Scene("A race", panels, frames, start=0, caption=caption, layout="race")
