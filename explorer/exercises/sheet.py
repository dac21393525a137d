"""An attempt as the data that `sheet.js` draws. The right answer to an open question is never part of it."""

import functools
import json
from importlib.resources import files
from typing import Any

from explorer.exercises.model import Attempt, Picture, Question
from explorer.scene.glossary import terms_in
from explorer.scene.layout.geometry import before
from explorer.scene.model import Point
from explorer.scene.styles import GREY, INK, STYLES, Style

_BOX = 54, 42
"""Large enough for a finger."""
_MARGIN, _LINE_HEIGHT, _APART = 12, 54, 7
_STYLES = STYLES | {
    "evidence": Style("what the explanation speaks of", INK, width=4),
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


def to_dict(attempt: Attempt, rule: str) -> dict[str, Any]:
    """The feedback on the last answer has a picture of its own if the student should stop and look."""
    following = attempt.next
    sheet: dict[str, Any] = {
        "rule": rule,
        "results": [step.is_right for step in attempt.steps],
        "n_steps": attempt.n_steps,
        "text": following.text,
        "picture": _drawing(following.picture),
    }
    if isinstance(following, Question):
        sheet["ask"] = {"click": following.click, "most": following.most, "choices": following.choices}
    if attempt.steps:
        last = attempt.steps[-1]
        stops = last.feedback.lingers or not last.is_right
        picture = _drawing(last.feedback.picture) if stops else None
        sheet["feedback"] = {"text": last.feedback.text, "picture": picture}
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
        | {"tag": picture.tags.get(name, ""), "ringed": name in picture.ringed}
        for name in board.names
    ]
    each = (width - 4) / max(len(picture.line), 1)
    cells = [
        box(name, 2 + each * (place + 0.5), height + _LINE_HEIGHT / 2, each - 4, str(place + 1), name)
        for place, name in enumerate(picture.line)
    ]
    edges = [
        {
            "points": _arrow(at[tail], at[head], _APART * ((head, tail) in board.edges)),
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
        "edges": edges,
        "table": picture.table and vars(picture.table),
        "lists": picture.lists,
    }


def _arrow(tail: Point, head: Point, aside: float) -> list[Point]:
    """A straight edge from box to box, moved `aside` to make room for its reverse."""
    dx, dy = head[0] - tail[0], head[1] - tail[1]
    share = 1 / max(abs(dx) / (_BOX[0] / 2 + 1), abs(dy) / (_BOX[1] / 2 + 1))
    shift = (aside if dy > 0 else -aside, 0) if dy else (0, aside if dx > 0 else -aside)
    start, tip = (
        (tail[0] + dx * part + shift[0], tail[1] + dy * part + shift[1]) for part in (share, 1 - share)
    )
    end = before(tip, start)
    return [start, start, end, end, tip]
