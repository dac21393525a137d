"""A scene: a drawing, and the list of changes and sentences that the player applies to it."""

import dataclasses
import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from explorer.scene.glossary import terms_in
from explorer.scene.map import Ground, Map
from explorer.scene.styles import STYLES
from preach_core import Index
from preach_core.inspection import FORWARD
from preach_core.support.text import counted

Point: TypeAlias = tuple[float, float]
_MOST_LISTED = 12
LEAST_SCALE = 12.1 / 15
"""Names are 15 units high, and must be 12 pixels on the screen."""


@dataclass(eq=False)
class Mark:
    """One thing in a drawing, whose `kind` is "node", "edge", "box", "text" or "grid".

    Nodes, boxes and texts are centred on (x, y). An edge is a chain of cubic curves through `points`, the
    last of which is the tip of its arrow. A click on a mark reports its `pick`, and hovering shows its
    `tip` and `facts`. An `implied` edge is hidden until a step uses it.
    """

    kind: str
    style: str
    x: float = 0
    y: float = 0
    w: float = 0
    h: float = 0
    text: str = ""
    note: str = ""
    tip: str = ""
    facts: str = ""
    tag: str = ""
    pick: int | list[int] | dict[str, Any] | None = None
    merged: bool = False
    implied: bool = False
    is_name: bool = False
    points: Sequence[Point] = ()
    size: float = 15
    anchor: str = "middle"
    grid: dict[str, Any] | None = None


@dataclass
class Panel:
    """A drawing or a `map`. A `strip` lies under the others at a fixed height, and does not zoom.

    A drawing that would need less than `least_scale` to fit opens on the part around `centre`. `work` is the
    number of edges that its search scans, if the player should count them.
    """

    marks: list[Mark]
    width: float = 900
    height: float = 500
    title: str = ""
    strip: bool = False
    notes_beside: bool = False
    thin_edges: bool = False
    centre: Point = (0, 0)
    least_scale: float = LEAST_SCALE
    map: Map | None = None
    work: int | None = None


@dataclass
class Table:
    """Facts beside the picture. `stress` and `muted` hold the (row, column) of cells that stand out or back."""

    head: list[str]
    rows: list[list[str]]
    stress: list[tuple[int, int]] = field(default_factory=list)
    muted: list[tuple[int, int]] = field(default_factory=list)


@dataclass
class Frame:
    """One step of the player. A `result` shows the finished picture, with facts in place of the pseudocode."""

    say: str
    line: int | None = None
    focus: list[Mark] = field(default_factory=list)
    changes: list[tuple[Mark, str | None, str | None]] = field(default_factory=list)
    lists: list[tuple[str, str, list[str]]] = field(default_factory=list)
    table: Table | None = None
    result: bool = False
    work: list[int] = field(default_factory=list)
    """The edges that each panel's search has scanned so far."""

    def set(self, mark: Mark | None, style: str | None = None, note: str | None = None) -> None:
        """Restyle a mark or change its note. A mark that is not drawn is None, and is ignored."""
        if mark is not None:
            self.changes.append((mark, style, note))

    def look_at(self, *marks: Mark | None) -> None:
        self.focus += [mark for mark in marks if mark is not None]

    def show_list(self, title: str, style: str, items: Iterable[str], count: int) -> None:
        """Show the first items of a queue or stack that holds `count`."""
        shown = [item for _, item in zip(range(_MOST_LISTED), items, strict=False)]
        self.lists.append((title, style, shown + [f"+{count - len(shown):,} more"] * (count > len(shown))))


@dataclass
class Scene:
    """`layout` is "aside" (words beside the picture), "race" (under two), "under" (under one) or "plain" (above).

    A scene with a `ground` shows maps. Its steps are ticks, and it has frames for the first and the last only.
    """

    title: str
    panels: list[Panel]
    frames: list[Frame]
    code: Sequence[str] = ()
    start: int = -1
    caption: str = ""
    layout: str = "aside"
    ground: Ground | None = None
    show: str = ""
    """Whether this is the whole drawing, a close-up or the map, where there is a choice."""
    autoplay: bool = False

    def __post_init__(self) -> None:
        if hidden := sum(mark.implied for mark in self.panels[0].marks):
            until = ", until a step uses one" * (len(self.frames) > 1)
            self.caption = (
                f"Hidden: {counted(hidden, 'edge')} that other paths imply{until}. {self.caption}".strip()
            )

    @property
    def last(self) -> int:
        """The number of the last step."""
        if self.ground and len(self.frames) > 1:
            return max(panel.work or 0 for panel in self.panels) + 1
        return len(self.frames) - 1

    def marks(self) -> list[Mark]:
        return [mark for panel in self.panels for mark in panel.marks]

    def looks(self, step: int) -> dict[Mark, tuple[str, str]]:
        """The style and note of every mark at a step."""
        looks = {mark: (mark.style, mark.note) for mark in self.marks()}
        for frame in self.frames[: step % len(self.frames) + 1]:
            for mark, style, note in frame.changes:
                looks[mark] = (style or looks[mark][0], looks[mark][1] if note is None else note)
        return looks

    def to_dict(self) -> dict[str, Any]:
        """What the player receives. Marks go by their number, and `key`s tell it what has stayed the same."""
        number = {mark: place for place, mark in enumerate(self.marks())}
        frames = [
            _without_defaults(frame)
            | {
                "focus": [number[mark] for mark in frame.focus],
                "changes": [(number[mark], style, note) for mark, style, note in frame.changes],
                "table": frame.table and vars(frame.table),
            }
            for frame in self.frames
        ]
        panels = [
            vars(panel)
            | {
                "marks": [_without_defaults(mark) for mark in panel.marks],
                "map": self.ground and panel.map and panel.map.to_dict(self.ground.dots),
                "key": _digest([(m.x, m.y) for m in panel.marks if m.kind in ("node", "grid")]),
            }
            for panel in self.panels
        ]
        scene = vars(self) | {
            "panels": panels,
            "frames": frames,
            "ground": self.ground and self.ground.to_dict(),
        }
        scene |= {"last": self.last, "start": self.start % (self.last + 1)}
        text = json.dumps(scene, ensure_ascii=False)
        return scene | {
            "key": _digest(text),
            "glossary": terms_in([text, "merged cycle", *(style.legend for style in STYLES.values())]),
            "styles": {name: vars(style) for name, style in STYLES.items()},
        }


def ground_of(index: Index, panels: Sequence[Panel], side: int = FORWARD, *, spread: bool) -> Ground:
    return Ground(index, [panel.map for panel in panels if panel.map], side, spread=spread)


def _without_defaults(record: Mark | Frame) -> dict[str, Any]:
    values = vars(record)
    return {f.name: values[f.name] for f in dataclasses.fields(record) if values[f.name] != f.default}


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:16]
