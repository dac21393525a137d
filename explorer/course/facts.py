"""The figures that a chapter's text may quote in braces. Each is computed, so none can go stale."""

import functools
import statistics
from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

from explorer.course.chapters import Screen
from explorer.samples import samples
from explorer.ui.sources import load_sample
from explorer.views.query.gains import gains
from preach_core import Graph, Heuristics, Index, build_index
from preach_core.errors import InputError
from preach_core.experiments.published import SIGNS, instances
from preach_core.support.text import bytes_text, number_text

STAGES = {
    "plain": Heuristics.NONE,
    "levels": Heuristics.LEVELS,
    "ranges": Heuristics.LEVELS | Heuristics.DFS,
    "preach": Heuristics.PREACH,
}
"""What a search may use after each chapter."""
RIVALS = ("GRAIL5", "TF", "PPL")
FLOOD = "flood"


@functools.lru_cache(64)
def graph_of(setting: str) -> Index:
    """A sample by its key, or edges such as "AB BC" between nodes of one letter, in alphabetical order."""
    if setting in samples():
        return load_sample(setting).index
    edges = setting.split()
    if not edges or any(len(edge) != 2 for edge in edges):
        raise InputError(f"A graph is a sample's key, or edges such as 'AB BC', and not {setting!r}.")
    nodes = sorted(set("".join(edges)))
    return build_index(Graph.from_edges(((edge[0], edge[1]) for edge in edges), nodes=nodes))


def scanned() -> dict[str, int]:
    """The edges that the flood's query scans at each stage."""
    index, query = graph_of(FLOOD), samples()[FLOOD].query
    return {stage: index.explain(*query, heuristics=switches).scanned for stage, switches in STAGES.items()}


def flood_bytes() -> dict[str, int]:
    index = graph_of(FLOOD)
    return {"index": index.nbytes, "table": index.graph.n_nodes**2 // 8}


def rival_times() -> tuple[int, dict[str, dict[str, float]]]:
    """The paper's graphs that every rival finished, and each rival's mean query and build time there, over PReaCH's."""
    columns = {"query": tuple(SIGNS.values()), "build": ("build",)}
    done = [graph for graph in instances().values() if all(graph.figure(f"{name} build") for name in RIVALS)]
    return len(done), {
        task: {
            name: statistics.geometric_mean(
                graph.figure(f"{name} {end}") or 0 for graph in done for end in ends
            )
            for name in RIVALS
        }
        for task, ends in columns.items()
    }


@functools.cache
def _shared_facts() -> dict[str, SimpleNamespace]:
    index, (graphs, times) = graph_of(FLOOD), rival_times()
    flood = {stage: f"{edges:,}" for stage, edges in scanned().items()}
    flood |= {name: bytes_text(size) for name, size in flood_bytes().items()}
    flood |= {"nodes": f"{index.graph.n_nodes:,}", "edges": f"{index.graph.n_edges:,}"}
    flood["gain"] = number_text(gains(index, Heuristics.PREACH, Heuristics.NONE).median, 2)
    ratios = {f"{name}_{task}": number_text(times[task][name], 2) for task in times for name in RIVALS}
    return {"flood": SimpleNamespace(**flood), "paper": SimpleNamespace(graphs=graphs, **ratios)}


def _value_table(index: Index, side: str) -> str:
    nodes = {str(label): getattr(index.node(label), side) for label in index.graph.labels}
    titles = {"number": "φ", "phi_hat": "φ̂", "phi_min": "φ_min", "phi_gap": "φ_gap", "p_tree": "p_tree"}
    rows = [[side.capitalize(), *nodes], ["---"] * (len(nodes) + 1)]
    for name, title in titles.items():
        values = (getattr(node, name) for node in nodes.values())
        rows.append([title, *("–" if value is None else str(value) for value in values)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


class _Facts(dict[str, Any]):
    """Looks a name up only when the text asks for it."""

    def __init__(self, settings: Mapping[str, str]) -> None:
        self._settings = settings

    def __missing__(self, name: str) -> Any:
        if name in ("flood", "paper"):
            return _shared_facts()[name]
        index = graph_of(self._settings.get("graph", ""))
        if name in ("forward_table", "backward_table"):
            return _value_table(index, name.removesuffix("_table"))
        return index.node(name)


def filled(text: str, screen: Screen) -> str:
    """The text with its figures. `{D.forward.level}` is `index.node("D").forward.level` on the screen's graph."""
    try:
        return text.format_map(_Facts(screen.settings))
    except (LookupError, AttributeError, ValueError, TypeError) as error:
        raise InputError(f"The screen {screen.place} has braces that cannot be filled: {error}") from None
