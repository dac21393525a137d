"""A view as the parameters of an address, and back."""

import base64
import json
import zlib
from collections.abc import Callable, Collection, Mapping
from functools import reduce
from operator import or_
from typing import Any

from explorer.hosting.budget import NoRoomError
from explorer.samples import samples
from explorer.scene.cache import per_index
from explorer.scene.excerpts import CROWDED, is_small
from explorer.scene.framing import CLOSE_UP, SHOWS, WHOLE
from explorer.scene.styles import SIDE_NAMES
from explorer.ui import sources
from explorer.ui.sources import Loaded
from explorer.ui.view import ALL_SWITCHES, HUB_COUNTS, MODES, View
from preach_core import Graph, Heuristics, Index, PreachError
from preach_core.formats import arrow_text
from preach_core.inspection import PRIORITIES, ROOT_ORDERS
from preach_core.support.arrays import Progress

_MOST_PACKED, _MOST_UNPACKED, _MOST_PARTS = 1800, 200_000, 1500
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


@per_index
def packed(index: Index) -> str | None:
    """A small graph as text for an address."""
    text = as_typed(index.graph)
    if text is None:
        return None
    code = base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")
    return code if len(code) <= _MOST_PACKED else None


def needs_file(loaded: Loaded) -> bool:
    return not loaded.address and packed(loaded.index) is None


def to_link(view: View, page: str) -> dict[str, str]:
    """Settings at their defaults are left out."""
    loaded, labels = view.loaded, view.loaded.index.graph.labels
    link = dict(loaded.address)
    if not link:
        link = {"file": loaded.title} if needs_file(loaded) else {"typed": str(packed(loaded.index))}
    link |= {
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
        "first": view.first is not None
        and page == "hierarchy"
        and json.dumps([str(labels[v]) for v in view.first]),
        "quiz": page == "practice" and view.in_quiz and str(view.quiz),
        "question": page == "practice" and view.in_quiz and view.question + 1,
    }
    link |= {key: str(value) for key, value in optional.items() if value} | view.work.get(page, {})
    # A server refuses a very long address, and that would lose the rest of the view too.
    return {key: value for key, value in link.items() if len(value) <= _MOST_PACKED}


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
            unpacker = zlib.decompressobj()
            text = unpacker.decompress(base64.urlsafe_b64decode(link["typed"] + "=="), _MOST_UNPACKED + 1)
            if not unpacker.eof:
                raise ValueError("cut short")
            return sources.read(sources.TYPED, text, format="arrows", encoding="utf-8")
    except NoRoomError:
        raise
    except (KeyError, ValueError, zlib.error, PreachError) as error:
        reason = f" {error}" if isinstance(error, PreachError) else ""
        raise ValueError(f"The link names a graph that is unknown or damaged.{reason}") from None
    return None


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
        "first": ("first", lambda text: [view.find(str(name)) for name in json.loads(text)]),
        "quiz": ("quiz", whole_number),
        "question": ("question", lambda text: whole_number(text, 1) - 1),
    }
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
