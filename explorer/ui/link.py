"""A view as the parameters of an address, and back."""

import base64
import json
import zlib
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from functools import reduce
from operator import or_
from typing import Any

import numpy as np

from explorer.hosting import work
from explorer.hosting.budget import NoRoomError
from explorer.samples import samples
from explorer.scene.cache import per_index
from explorer.scene.excerpts import CROWDED, is_small
from explorer.scene.framing import CLOSE_UP, SHOWS, WHOLE
from explorer.scene.styles import SIDE_NAMES
from explorer.ui import sources
from explorer.ui.edited import history, replayed
from explorer.ui.sources import Loaded
from explorer.ui.view import ALL_SWITCHES, HUB_COUNTS, MODES, View
from explorer.views.own_graph.edits import Edit
from preach_core import Graph, Heuristics, Index, PreachError
from preach_core.formats import arrow_text
from preach_core.graph.titles import Titles
from preach_core.inspection import PRIORITIES, ROOT_ORDERS
from preach_core.support.arrays import Progress

_MOST_PACKED, _MOST_UNPACKED, _MOST_PARTS = 1800, 200_000, 1500
_MOST_FOR_TITLES = 3000
"""With these limits an address stays under the 8 kB that common proxies accept."""
_WORK = ("set", "task", "at")


def as_typed(graph: Graph) -> str | None:
    """A small graph as typed arrows, unless two of its labels are spelled alike."""
    if graph.n_nodes + graph.n_edges > _MOST_PARTS:
        return None
    try:
        text = arrow_text(graph)
    except PreachError:
        return None
    return text if len(text.encode()) <= _MOST_UNPACKED else None


def _pack(text: str | None, most: int = _MOST_PACKED) -> str | None:
    """Text compressed for an address, or None if it is too long."""
    if text is None or len(text.encode()) > _MOST_UNPACKED:
        return None
    code = base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")
    return code if len(code) <= most else None


def _unpack(code: str) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        text = unpacker.decompress(base64.urlsafe_b64decode(code + "=="), _MOST_UNPACKED + 1)
    except zlib.error as error:
        raise ValueError("not compressed") from error
    if not unpacker.eof:
        raise ValueError("cut short")
    return text


def _texts(value: Any) -> list[str]:
    if not isinstance(value, list) or not all(isinstance(text, str) for text in value):
        raise ValueError("not a list of texts")
    return value


@per_index
def _content(index: Index) -> dict[str, str]:
    """The parameters that hold a small graph itself, with its titles. They are empty if it does not fit."""
    graph = index.graph
    content = {"typed": _pack(as_typed(graph))}
    if content["typed"] and graph.titles:
        content["titles"] = _pack(json.dumps(graph.titles.take(np.arange(graph.n_nodes))), _MOST_FOR_TITLES)
    return {key: str(code) for key, code in content.items()} if all(content.values()) else {}


def _titled(loaded: Loaded, code: str) -> Loaded:
    graph = loaded.index.graph
    titles = Titles.of(graph.labels, dict(zip(graph.labels, _texts(json.loads(_unpack(code))), strict=True)))
    index = work.build(Graph(graph.labels, graph.first_out, graph.head, graph.notes, titles))
    return replace(loaded, index=index)


def _packed_edits(loaded: Loaded) -> str | None:
    """Each edit is a list of "+" or "-" and the names of one node or of an edge's two ends.

    It is None if they are too many, or if a plain upload would not bring back the graph that they apply to.
    """
    base = history(loaded).base
    if needs_file(base) and (base.options or base.title == sources.TYPED):
        return None
    return _pack(json.dumps([["+" if adds else "-", *names] for adds, names in history(loaded).edits]))


def _edits(code: str) -> list[Edit]:
    edits = [_texts(edit) for edit in json.loads(_unpack(code))]
    if not all(len(edit) in (2, 3) and edit[0] in ("+", "-") for edit in edits):
        raise ValueError("not an edit")
    return [Edit(sign == "+", tuple(names)) for sign, *names in edits]


def graph_link(loaded: Loaded) -> dict[str, str]:
    """The parameters that bring back a graph: its origin with any edits, or else its content, or a file's name."""
    now = history(loaded)
    link = now.base.address or _content(now.base.index) or {"file": now.base.title}
    if not now.edits:
        return dict(link)
    if code := _packed_edits(now):
        return link | {"edits": code}
    return dict(_content(now.index) or link)


def needs_file(loaded: Loaded) -> bool:
    return "file" in graph_link(loaded)


def loses_edits(loaded: Loaded) -> bool:
    """Is it so that no link holds the edits, either as a list or as the graph that results?"""
    return _packed_edits(loaded) is None and not _content(loaded.index)


def to_link(view: View, page: str) -> dict[str, str]:
    """Settings at their defaults are left out."""
    labels = view.loaded.index.graph.labels
    link = {
        key: str(labels[node]) for key, node in (("node", view.node), ("s", view.source), ("t", view.target))
    }
    optional = {
        "view": page in MODES and view.modes[page] != next(iter(MODES[page])) and view.modes[page],
        "side": view.side and SIDE_NAMES[view.side],
        "show": view.show or (view.shown != _plain_show(view) and view.shown),
        "open": view.opened and json.dumps(view.opened, separators=(",", ":")),
        "use": view.switches != ALL_SWITCHES and _switch_text(view.switches),
        "race": view.rival is not None and _switch_text(view.rival),
        "priority": view.priority != "degree" and view.priority,
        "roots": view.root_order != "largest" and view.root_order,
        "shuffle": view.shuffle,
        "hubs": view.hubs != "0" and view.hubs,
        "tuned": int(view.tuned),
        "first": view.first is not None
        and page == "hierarchy"
        and json.dumps([str(labels[v]) for v in view.first]),
        "quiz": page == "practice" and view.in_quiz and str(view.quiz),
        "question": page == "practice" and view.in_quiz and view.question + 1,
    }
    link |= {key: str(value) for key, value in optional.items() if value} | view.work.get(page, {})
    # A server refuses a very long address, and that would lose the rest of the view too.
    return graph_link(view.loaded) | {key: value for key, value in link.items() if len(value) <= _MOST_PACKED}


def _plain_show(view: View) -> str:
    """What `step` counts in a link without `show`."""
    return WHOLE if is_small(view.loaded.index) else CLOSE_UP


def _switch_text(switches: Heuristics) -> str:
    return (switches.name or "none").lower().replace("|", "-")


def _switches(text: str) -> Heuristics:
    return reduce(or_, (Heuristics[name] for name in text.upper().split("-")))


def _one_of(valid: Collection[str]) -> Callable[[str], str]:
    return {value: value for value in valid}.__getitem__


def whole_number(text: str, least: int = 0) -> int:
    if not least <= int(text) < 2**31:
        raise ValueError(text)
    return int(text)


def graph_from_link(link: Mapping[str, str], progress: Progress | None = None) -> Loaded | None:
    """The graph that a link holds, if any. Raises ValueError, with a sentence, if it is stale or mangled."""
    try:
        if "sample" in link:
            return sources.load_sample(_one_of(samples())(link["sample"]))
        if "generator" in link:
            numbers = {name: int(link[name]) for name in sources.GENERATORS[link["generator"]]}
            return sources.generate(link["generator"], numbers, progress)
        if "typed" in link:
            loaded = sources.read(sources.TYPED, _unpack(link["typed"]), format="arrows", encoding="utf-8")
            return _titled(loaded, link["titles"]) if "titles" in link else loaded
    except NoRoomError:
        raise
    except (KeyError, ValueError, RecursionError, PreachError) as error:
        reason = f" {error}" if isinstance(error, PreachError) else ""
        raise ValueError(f"The link names a graph that is unknown or damaged.{reason}") from None
    return None


def _apply_edits(view: View, code: str) -> None:
    try:
        view.take_edit(replayed(view.loaded, _edits(code)))
    except PreachError as error:
        view.notices.append(f"The link's edits could not be made, so here is the graph without them. {error}")
    except (ValueError, TypeError, RecursionError):
        view.notices.append("The link's edits are damaged, so here is the graph without them.")


def apply_link(view: View, link: Mapping[str, str], page: str) -> None:
    """Take every setting that makes sense for the view's graph, and leave a notice about the others."""
    readers: dict[str, tuple[str, Callable[[str], Any]]] = {
        "node": ("node", view.find),
        "s": ("source", view.find),
        "t": ("target", view.find),
        "view": ("modes", lambda text: view.modes | {page: _one_of(MODES[page])(text)}),
        "side": ("side", SIDE_NAMES.index),
        "show": ("show", _one_of(SHOWS)),
        "open": ("opened", lambda text: tuple((int(node), int(side)) for node, side in json.loads(text))),
        "use": ("switches", _switches),
        "race": ("rival", _switches),
        "priority": ("priority", _one_of(PRIORITIES)),
        "roots": ("root_order", _one_of(ROOT_ORDERS)),
        "shuffle": ("shuffle", whole_number),
        "hubs": ("hubs", _one_of(HUB_COUNTS)),
        "tuned": ("tuned", {"0": False, "1": True}.__getitem__),
        "first": ("first", lambda text: [view.find(str(name)) for name in json.loads(text)]),
        "quiz": ("quiz", whole_number),
        "question": ("question", lambda text: whole_number(text, 1) - 1),
    }
    if "edits" in link:
        _apply_edits(view, link["edits"])
    view.in_quiz = "quiz" in link or "question" in link
    view.work[page] = {key: text for key, text in link.items() if key in _WORK or key.startswith("x-")}
    ignored = []
    if "s" in link:  # A link with its own query does not want the race that its sample suggests.
        view.switches, view.rival, view.suggested_query = ALL_SWITCHES, None, None
    if "step" in link and view.loaded.index.n_components > CROWDED:
        view.show = _plain_show(view)
    for key, (attribute, read) in readers.items():
        try:
            if key in link:
                setattr(view, attribute, read(link[key]))
        except (LookupError, ValueError, TypeError, RecursionError, OverflowError):
            ignored.append(f"{key}={link[key][:40]}")
    if "node" in link:
        view.choose(view.node)
    if ignored:
        view.notices.append(
            f"Part of the link does not fit this graph, and was ignored: {', '.join(ignored)}."
        )
