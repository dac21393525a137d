"""The app's views as values that a notebook displays. They need no server and no network."""

import json
import os
from collections.abc import Callable, Hashable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from explorer.player import embedded, standalone
from explorer.scene.model import Scene
from explorer.scene.names import unmarked
from explorer.scene.styles import SIDE_NAMES
from explorer.views.build_playback import replays_quickly
from explorer.views.coverage import coverage_scene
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
    """A view that plays in a notebook cell, step by step."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene

    @cached_property
    def figure(self) -> "go.Figure":
        """The last step, as a still Plotly figure."""
        from explorer.scene.plotly_still import to_figure

        return to_figure(self._scene)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the view as one HTML file that plays offline.

        Parameters
        ----------
        path
            Where to write it.

        Raises
        ------
        ValueError
            If `path` does not end in .html or .htm.
        OSError
            If the file cannot be written.
        """
        _save(path, lambda: standalone(self._scene))

    def _repr_html_(self) -> str:
        return embedded(self._scene)

    def __repr__(self) -> str:
        return f"<{self._scene.title}. {unmarked(self._scene.frames[-1].say)}>"


class Chart:
    """A view that is a Plotly figure. The notebook's own Plotly renderer draws it, so no cell holds plotly.js.

    Attributes
    ----------
    figure : plotly.graph_objects.Figure
        The chart.
    """

    def __init__(self, title: str, figure: "go.Figure", summary: str) -> None:
        self._title, self.figure, self._summary = title, figure, summary

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the chart as one HTML file that works offline.

        Parameters
        ----------
        path
            Where to write it.

        Raises
        ------
        ValueError
            If `path` does not end in .html or .htm.
        OSError
            If the file cannot be written.
        """
        from explorer.views.timing import sheet

        _save(path, lambda: sheet.standalone(self.figure, self._title, self._summary))

    def _repr_mimebundle_(self, **_: object) -> dict[str, object]:
        return {"application/vnd.plotly.v1+json": json.loads(self.figure.to_json()), "text/plain": repr(self)}

    def __repr__(self) -> str:
        return f"<{self._title}. {self._summary}>"


def _save(path: str | os.PathLike[str], html: Callable[[], str]) -> None:
    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"A view is saved as HTML, so name the file .html, not {Path(path).name!r}.")
    Path(path).write_text(html(), encoding="utf-8")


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


def hierarchy(index: Index, node: Hashable | None = None, *, by_height: bool = False) -> Picture:
    """Show the contraction, and which of the two searches gets each edge.

    Parameters
    ----------
    index
        An `Index` from `preach_core.build_index`.
    node
        The label of the node to look at. By default one is chosen.
    by_height
        Whether to draw each node as high as its place in the order of contraction.

    Returns
    -------
    Picture
        It plays in a notebook cell, and has `figure` and `save`.

    Raises
    ------
    UnknownNodeError
        If a label is not in the graph.
    ValueError
        If `index` is not an `Index`, or has no nodes.
    """
    return Picture(split_scene(index, _node(index, node), by_height=by_height, play=replays_quickly(index)))


def levels(index: Index, node: Hashable | None = None, *, side: str = "forward") -> Picture:
    """Show the levels as bands, how they are computed, and which nodes they rule out for a target.

    Parameters
    ----------
    index
        An `Index` from `preach_core.build_index`.
    node
        The label of the target. By default one is chosen.
    side
        "forward" for the levels from the sources, or "backward" for those from the sinks.

    Returns
    -------
    Picture
        It plays in a notebook cell, and has `figure` and `save`.

    Raises
    ------
    UnknownNodeError
        If a label is not in the graph.
    ValueError
        If `index` is not an `Index` or has no nodes, or `side` is neither of the two.
    """
    if node is None:
        node = _checked(index).graph.labels[telling_target(index, opening_node(index))]
    return Picture(levels_scene(index, _node(index, node), _side(side), play=replays_quickly(index)))


def ranges(index: Index, node: Hashable | None = None, *, side: str = "forward") -> Picture:
    """Show the depth-first search, and the ranges of numbers that one node is known to reach or not to reach.

    Parameters
    ----------
    index
        An `Index` from `preach_core.build_index`.
    node
        The label of the node to look at. By default one is chosen.
    side
        "forward" for the search from the sources, or "backward" for that from the sinks.

    Returns
    -------
    Picture
        It plays in a notebook cell, and has `figure` and `save`.

    Raises
    ------
    UnknownNodeError
        If a label is not in the graph.
    ValueError
        If `index` is not an `Index` or has no nodes, or `side` is neither of the two.
    """
    return Picture(ranges_scene(index, _node(index, node), _side(side), play=replays_quickly(index)))


def query(
    index: Index,
    source: Hashable,
    target: Hashable,
    *,
    heuristics: Heuristics | None = None,
    race: Heuristics | None = None,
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

    Returns
    -------
    Picture
        It plays in a notebook cell, and has `figure` and `save`.

    Raises
    ------
    UnknownNodeError
        If a label is not in the graph.
    ValueError
        If `index` is not an `Index` or has no nodes, or a setting is not a `Heuristics` flag.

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
        return Picture(query_scene(index, *ends, heuristics))
    return Picture(race_scene(index, *ends, (inspect(index).usable(heuristics), race)))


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
    from explorer.views.timing import default_timing

    return Chart("Time per query", *default_timing(_checked(index)))
