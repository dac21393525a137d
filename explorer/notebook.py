"""The app's views as values that a notebook displays. They need no server and no network."""

import json
import os
from collections.abc import Callable, Hashable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from explorer.player import caption_without_clicks, embedded, standalone
from explorer.scene.framing import MAP, SHOWS, Framing
from explorer.scene.model import Scene
from explorer.scene.names import unmarked
from explorer.scene.still.arrange import arranged
from explorer.scene.still.svg import to_svg
from explorer.scene.styles import SIDE_NAMES
from explorer.views.build_playback import replays_quickly
from explorer.views.coverage import coverage_scene
from explorer.views.hierarchy.search_spaces import spaces_scene
from explorer.views.hierarchy.split import split_scene
from explorer.views.levels import levels_scene, telling_target
from explorer.views.query.finder import opening_node
from explorer.views.query.play import query_scene
from explorer.views.query.race import race_scene
from explorer.views.ranges.forest import ranges_scene
from preach_core import Heuristics, Index
from preach_core.errors import InputError
from preach_core.inspection import inspect

if TYPE_CHECKING:
    import plotly.graph_objects as go


class Picture:
    """A view that plays in a notebook cell, step by step. Where scripts do not run, its last step shows."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene

    @cached_property
    def figure(self) -> "go.Figure":
        """The last step, as a still Plotly figure."""
        from explorer.scene.still.plotly import to_figure

        return to_figure(arranged(self._scene))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the view as one HTML file that plays offline, or its last step as an SVG picture.

        Parameters
        ----------
        path
            Where to write it. Its ending chooses the format.

        Raises
        ------
        ValueError
            If `path` does not end in .html, .htm or .svg.
        OSError
            If the file cannot be written.
        """
        _save(path, lambda: standalone(self._scene), self._repr_svg_)

    @cached_property
    def _svg(self) -> str:
        last = self._scene.frames[-1]
        return to_svg(arranged(self._scene), last.say, caption_without_clicks(self._scene), last.table)

    def _repr_html_(self) -> str:
        return embedded(self._scene, still=self._svg)

    def _repr_svg_(self) -> str:
        return self._svg

    def __repr__(self) -> str:
        return f"<{self._scene.title}. {unmarked(self._scene.frames[-1].say)}>"


class Chart:
    """A view that is a Plotly figure. The notebook's own Plotly renderer draws it, so no cell holds plotly.js.

    Where there is no such renderer, a still picture of the times shows.

    Attributes
    ----------
    figure : plotly.graph_objects.Figure
        The chart.
    """

    def __init__(self, title: str, figure: "go.Figure", summary: str, svg: str) -> None:
        self._title, self.figure, self._summary, self._svg = title, figure, summary, svg

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the chart as one HTML file that works offline, or its times as an SVG picture.

        Parameters
        ----------
        path
            Where to write it. Its ending chooses the format.

        Raises
        ------
        ValueError
            If `path` does not end in .html, .htm or .svg.
        OSError
            If the file cannot be written.
        """
        from explorer.views.timing import sheet

        _save(path, lambda: sheet.standalone(self.figure, self._title, self._summary), lambda: self._svg)

    def _repr_mimebundle_(self, **_: object) -> dict[str, object]:
        figure = json.loads(self.figure.to_json())
        return {
            "application/vnd.plotly.v1+json": figure,
            "image/svg+xml": self._svg,
            "text/plain": repr(self),
        }

    def __repr__(self) -> str:
        return f"<{self._title}. {self._summary}>"


def _save(path: str | os.PathLike[str], html: Callable[[], str], svg: Callable[[], str]) -> None:
    text = {".html": html, ".htm": html, ".svg": svg}.get(Path(path).suffix.lower())
    if text is None:
        raise InputError(
            f"A view is saved as HTML or SVG, so name the file .html or .svg, not {Path(path).name!r}."
        )
    Path(path).write_text(text(), encoding="utf-8")


def _shown(show: str | None, make: Callable[[Framing], Scene]) -> Picture:
    if show is not None and show not in SHOWS:
        raise InputError(f"show must be 'map', 'close-up' or 'whole', not {show!r}.")
    scene = make(Framing(show))
    if show not in (None, scene.show):
        raise InputError("This graph is too large to draw whole. Use show='map' or show='close-up'.")
    return Picture(scene)


def _checked(index: Index) -> Index:
    if not isinstance(index, Index):
        raise InputError(f"Expected an Index from preach_core.build_index, not {type(index).__name__}.")
    if index.n_components == 0:
        raise InputError("The graph has no nodes, so there is nothing to show.")
    return index


def _node(index: Index, label: Hashable | None) -> int:
    """The index's node for a label, or one that is worth a look."""
    position = (
        opening_node(_checked(index)) if label is None else _checked(index).graph.labels.position(label)
    )
    return int(inspect(index).dag.component[position])


def _side(side: str) -> int:
    if side not in SIDE_NAMES:
        raise InputError(f"side must be 'forward' or 'backward', not {side!r}.")
    return SIDE_NAMES.index(side)


def hierarchy(
    index: Index, node: Hashable | None = None, *, by_height: bool = False, show: str | None = None
) -> Picture:
    """Show the contraction, and which of the two searches gets each edge.

    Parameters
    ----------
    index
        An `Index` from `preach_core.build_index`.
    node
        The label of the node to look at. By default one is chosen.
    by_height
        Whether to draw each node as high as its place in the order of contraction.
    show
        "close-up" for the node's neighbourhood, "whole" for the whole drawing of a small graph, or "map"
        for the node's search spaces without the hierarchy and with it. By default it is a drawing.

    Returns
    -------
    Picture
        It plays in a notebook cell, and has `figure` and `save`.

    Raises
    ------
    UnknownNodeError
        If a label is not in the graph.
    ValueError
        If `index` is not an `Index`, or has no nodes. If `show` is unknown, is "whole" for a large graph, or
        is "map" together with `by_height`.
    """
    chosen = _node(index, node)
    if show == MAP and by_height:
        raise InputError("by_height=True lifts a drawing, so it does not go with show='map'.")
    if show == MAP:
        return Picture(spaces_scene(index, chosen, framing=Framing(MAP)))
    play = replays_quickly(index)
    return _shown(
        show, lambda framing: split_scene(index, chosen, by_height=by_height, play=play, framing=framing)
    )


def levels(
    index: Index, node: Hashable | None = None, *, side: str = "forward", show: str | None = None
) -> Picture:
    """Show the levels as bands, how they are computed, and which nodes they rule out for a target.

    Parameters
    ----------
    index
        An `Index` from `preach_core.build_index`.
    node
        The label of the target. By default one is chosen.
    side
        "forward" for the levels from the sources, or "backward" for those from the sinks.
    show
        "map" for every node as a dot, "close-up" for the target's neighbourhood, or "whole" for the whole drawing of
        a small graph. By default it is what the app would open on.

    Returns
    -------
    Picture
        It plays in a notebook cell, and has `figure` and `save`.

    Raises
    ------
    UnknownNodeError
        If a label is not in the graph.
    ValueError
        If `index` is not an `Index` or has no nodes, or `side` is neither of the two. If `show` is
        unknown, or is "whole" for a large graph.
    """
    if node is None:
        node = _checked(index).graph.labels[telling_target(index, opening_node(index))]
    chosen, way, play = _node(index, node), _side(side), replays_quickly(index)
    return _shown(show, lambda framing: levels_scene(index, chosen, way, play=play, framing=framing))


def ranges(
    index: Index, node: Hashable | None = None, *, side: str = "forward", show: str | None = None
) -> Picture:
    """Show the depth-first search, and the ranges of numbers that one node is known to reach or not to reach.

    Parameters
    ----------
    index
        An `Index` from `preach_core.build_index`.
    node
        The label of the node to look at. By default one is chosen.
    side
        "forward" for the search from the sources, or "backward" for that from the sinks.
    show
        "map" for every node as a dot, "close-up" for the node's neighbourhood, or "whole" for the whole drawing of
        a small graph. By default it is what the app would open on.

    Returns
    -------
    Picture
        It plays in a notebook cell, and has `figure` and `save`.

    Raises
    ------
    UnknownNodeError
        If a label is not in the graph.
    ValueError
        If `index` is not an `Index` or has no nodes, or `side` is neither of the two. If `show` is
        unknown, or is "whole" for a large graph.
    """
    chosen, way, play = _node(index, node), _side(side), replays_quickly(index)
    return _shown(show, lambda framing: ranges_scene(index, chosen, way, play=play, framing=framing))


def query(
    index: Index,
    source: Hashable,
    target: Hashable,
    *,
    heuristics: Heuristics | None = None,
    race: Heuristics | None = None,
    show: str | None = None,
) -> Picture:
    """Show a query, step by step.

    Parameters
    ----------
    index
        An `Index` from `preach_core.build_index`.
    source, target
        Labels of nodes.
    heuristics
        What the query may use: by default all that the index holds.
    race
        A second setting, to run beside the first.
    show
        "map" for every node as a dot, "close-up" for what the search touches, or "whole" for the whole drawing of
        a small graph. By default it is what the app would open on.

    Returns
    -------
    Picture
        It plays in a notebook cell, and has `figure` and `save`.

    Raises
    ------
    UnknownNodeError
        If a label is not in the graph.
    ValueError
        If `index` is not an `Index` or has no nodes, or a setting is not a `Heuristics` flag. If `show` is
        unknown, or is "whole" for a large graph.

    Examples
    --------
    >>> from preach_core import Graph, build_index
    >>> index = build_index(Graph.from_edges([("a", "b"), ("b", "c")]))
    >>> view = query(index, "a", "c", race=Heuristics.NONE)  # As the last line of a cell, `view` plays.
    >>> type(view.figure).__name__
    'Figure'
    """
    ends = _checked(index).graph.labels.position(source), index.graph.labels.position(target)
    if race is None:
        return _shown(show, lambda framing: query_scene(index, *ends, heuristics, framing=framing))
    settings = inspect(index).usable(heuristics), race
    return _shown(show, lambda framing: race_scene(index, *ends, settings, framing=framing))


def coverage(index: Index, *, by_cost: bool = False) -> Picture:
    """Show the pairs of nodes as a matrix, coloured by the rule that decides each pair.

    Parameters
    ----------
    index
        An `Index` from `preach_core.build_index`.
    by_cost
        Whether to colour each pair by the size of its search instead.

    Returns
    -------
    Picture
        It plays in a notebook cell, and has `figure` and `save`.

    Raises
    ------
    ValueError
        If `index` is not an `Index`, or has no nodes.
    """
    return Picture(coverage_scene(_checked(index), by_cost=by_cost))


def timing(index: Index) -> Chart:
    """Chart the time per query of PReaCH, its parts and its rivals. This takes about 5 s once they are compiled.

    Parameters
    ----------
    index
        An `Index` from `preach_core.build_index`.

    Returns
    -------
    Chart
        It displays in a notebook cell, and has `figure` and `save`.

    Raises
    ------
    ValueError
        If `index` is not an `Index`, or has no nodes.
    """
    from explorer.views.timing.queries import query_figure
    from explorer.views.timing.still import query_still
    from preach_core.experiments import run_experiment

    result = run_experiment(_checked(index))
    svg = to_svg(
        query_still(result),
        result.summary,
        "Time per query. Shorter bars are faster, on a logarithmic scale.",
    )
    return Chart("Time per query", query_figure(result), result.summary, svg)
