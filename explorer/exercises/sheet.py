"""An attempt as the data that `sheet.js` draws. The right answer to an open question is never part of it."""

import functools
import json
from dataclasses import replace
from importlib.resources import files
from typing import Any

from explorer.exercises.model import Attempt, Picture, Question
from explorer.scene.glossary import terms_in
from explorer.scene.layout.geometry import before
from explorer.scene.model import Point
from explorer.scene.styles import GREY, INK, STYLES, Style

_BOX = 54, 42
"""Large enough for a finger."""
_MARGIN, _LINE_HEIGHT, _APART = 12, 70, 7
_RING = 9
"""How much wider than its box a ring is."""
_EVIDENCE = {
    "walk": "the path named",
    "kept-edge": "edge of the merged graph",
    "awaited-edge": "still awaited",
    "longest-path": "longest path",
    "open-edge": "another way on",
    "offer-path": "path to the winning offer",
    "blocking-edge": "in the way",
    "counted-edge": "counts for the degree",
}
"""Edges that an explanation speaks of, with their entries in the legend."""
_STYLES = STYLES | {
    **{name: Style(legend, INK, width=4) for name, legend in _EVIDENCE.items()},
    **{name: replace(STYLES[name], width=1.8, opacity=0.9) for name in ("forward-idle", "backward-idle")},
    "merged-edge": Style("inside a group", INK, width=2.2, dash="1.5 3.5"),
    "repeated-edge": Style("repeats another edge", INK, width=2, dash="6 4"),
    "numbered": Style("numbered", GREY, 0.36),
    "ready": Style("source or sink of what is left", INK, 0.1, 2, "4 3"),
    "cycle": Style("merged into one node", INK, 0.2, 2.6, shape="cut"),
}


@functools.cache
def module() -> str:
    """The script of the Streamlit component. It draws and writes with the player's own functions."""
    player, own = files("explorer.player"), files("explorer.exercises")
    scripts = [player / "draw.js", player / "words.js", player / "legend.js", own / "sheet.js"]
    style = json.dumps((own / "sheet.css").read_text(encoding="utf-8"))
    return "\n".join(
        [f"const CSS_TEXT = {style};", *(script.read_text(encoding="utf-8") for script in scripts)]
    )


def to_dict(attempt: Attempt) -> dict[str, Any]:
    """The feedback on the last answer has a picture of its own if the student should stop and look."""
    following = attempt.next
    sheet: dict[str, Any] = {
        "results": [step.is_right for step in attempt.steps],
        "n_steps": attempt.n_steps,
        "text": following.text,
        "picture": _drawing(following.picture),
    }
    if isinstance(following, Question):
        sheet["ask"] = {name: getattr(following, name) for name in ("rule", "click", "most", "choices")}
    if attempt.steps:
        last = attempt.steps[-1]
        stops = last.feedback.lingers or not last.is_right
        picture = _drawing(last.feedback.picture) if stops else None
        sheet["feedback"] = {"text": last.feedback.text, "picture": picture, "rule": last.question.rule}
    return sheet | {
        "glossary": terms_in([json.dumps(sheet, ensure_ascii=False), "full range", "empty range"]),
        "styles": {name: vars(style) for name, style in _STYLES.items()},
    }


def _drawing(picture: Picture) -> dict[str, Any]:
    board, (wide, high) = picture.board, _BOX
    at = {name: (x + wide / 2 + _MARGIN, y + high / 2 + _MARGIN) for name, (x, y) in board.places.items()}
    width = max(x for x, _ in at.values()) + wide / 2 + _MARGIN
    height = max(y for _, y in at.values()) + high / 2 + _MARGIN

    def box(name: str, x: float, y: float, w: float, text: str, note: str) -> dict[str, Any]:
        style = picture.nodes.get(name, "plain")
        return {"name": name, "x": x, "y": y, "w": w, "h": high, "text": text, "note": note, "style": style}

    nodes = [
        box(name, *at[name], wide, name, picture.notes.get(name, ""))
        | {"tag": picture.tags.get(name, ""), "ring": _RING, "ringed": name in picture.ringed}
        for name in board.names
    ]
    each = (width - 4) / max(len(picture.line), 1)
    cells = [
        box(name, 2 + each * (place + 0.5), height + high / 2 + 4, each - 4, str(place + 1), name)
        for place, name in enumerate(picture.line)
    ]
    spans = [
        {"x": 2 + each * (numbers.start - 1 + len(numbers) / 2), "w": each * len(numbers) - 6, "text": name}
        | {"y": height + high + 9}
        for name, numbers in picture.spans.items()
    ]
    edges = [
        {
            "points": _arrow(
                at[tail], at[head], _APART * ((head, tail) in board.edges), head in picture.ringed
            ),
            "style": picture.edges.get((tail, head), "edge"),
            "ends": tail + head,
        }
        for tail, head in board.edges
    ]
    return {
        "width": width,
        "height": height + _LINE_HEIGHT * bool(cells),
        "nodes": nodes,
        "cells": cells,
        "spans": spans,
        "edges": edges,
        "table": picture.table and vars(picture.table),
        "lists": picture.lists,
    }


def _arrow(tail: Point, head: Point, aside: float, into_ring: bool) -> list[Point]:
    """A straight edge from box to box, moved `aside` to make room for its reverse."""
    dx, dy = head[0] - tail[0], head[1] - tail[1]

    def inside_box(margin: float) -> float:
        return 1 / max(abs(dx) / (_BOX[0] / 2 + margin), abs(dy) / (_BOX[1] / 2 + margin))

    shift = (aside if dy > 0 else -aside, 0) if dy else (0, aside if dx > 0 else -aside)
    shares = inside_box(1), 1 - inside_box(1 + _RING / 2 * into_ring)
    start, tip = ((tail[0] + dx * share + shift[0], tail[1] + dy * share + shift[1]) for share in shares)
    end = before(tip, start)
    return [start, start, end, end, tip]
