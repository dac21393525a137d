"""A scene: a drawing, and the list of changes and sentences that the player applies to it."""

import dataclasses
import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from explorer.scene.styles import STYLES

Point: TypeAlias = tuple[float, float]
_MOST_LISTED = 12


@dataclass(eq=False)
class Mark:
    """One thing in a drawing, whose `kind` is "node", "edge", "box", "text" or "grid".

    Nodes, boxes and texts are centred on (x, y). An edge is a chain of cubic curves through `points`, the
    last of which is the tip of its arrow. A click on a mark reports its `pick`.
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
    tag: str = ""
    pick: int | None = None
    merged: bool = False
    points: Sequence[Point] = ()
    size: float = 15
    anchor: str = "middle"
    grid: dict[str, Any] | None = None


@dataclass
class Panel:
    """A drawing. A `strip` lies under the others at a fixed height, and does not zoom."""

    marks: list[Mark]
    width: float
    height: float
    title: str = ""
    strip: bool = False
    notes_beside: bool = False
    thin_edges: bool = False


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
    """`layout` is "aside" (words beside the picture), "race" (words under two pictures) or "plain" (above)."""

    title: str
    panels: list[Panel]
    frames: list[Frame]
    code: Sequence[str] = ()
    start: int = -1
    caption: str = ""
    layout: str = "aside"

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
                "key": _digest([(m.x, m.y) for m in panel.marks if m.kind in ("node", "grid")]),
            }
            for panel in self.panels
        ]
        scene = vars(self) | {"panels": panels, "frames": frames, "start": self.start % len(frames)}
        return scene | {
            "key": _digest(scene),
            "styles": {name: vars(style) for name, style in STYLES.items()},
        }


def _without_defaults(record: Mark | Frame) -> dict[str, Any]:
    values = vars(record)
    return {f.name: values[f.name] for f in dataclasses.fields(record) if values[f.name] != f.default}


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:16]
