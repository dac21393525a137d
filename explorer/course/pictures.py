"""The scene that a screen's `picture` line asks for. All but the bar charts are those of the other pages."""

from collections.abc import Mapping, Sequence

from explorer.course.chapters import Screen
from explorer.course.facts import FLOOD, STAGES, flood_bytes, graph_of, rival_times, scanned
from explorer.samples import samples
from explorer.scene.model import Frame, Panel, Scene
from explorer.scene.strips import bar, label
from explorer.views.graph import merging_scene
from explorer.views.hierarchy.any_order import any_order_scene
from explorer.views.hierarchy.search_spaces import spaces_scene
from explorer.views.hierarchy.split import split_scene
from explorer.views.levels import levels_scene
from explorer.views.query.play import query_scene
from explorer.views.query.race import race_scene
from explorer.views.query.wording import setting_name
from explorer.views.ranges.forest import ranges_scene
from preach_core import Index
from preach_core.errors import InputError
from preach_core.inspection import BACKWARD, FORWARD, inspect
from preach_core.support.text import bytes_text, number_text

CLICKABLE = ("levels", "ranges", "hierarchy", "height", "spaces", "shortcuts")
"""The pictures of one node, which a click replaces."""
_KEEP_TABLES = ("ranges", "search")


def picture(screen: Screen, clicked: int | None = None) -> tuple[Scene, Index]:
    """The scene, made plainer for the course, and the index that it shows."""
    kind, *words = screen.settings.get("picture", "").split() or [""]
    index = graph_of(FLOOD if kind == "flood" else screen.settings.get("graph", FLOOD))
    scene = _scene(index, kind, words, clicked if kind in CLICKABLE else None)
    if scene is None:
        raise InputError(
            f"The screen {screen.place} asks for an unknown picture: {' '.join([kind, *words])!r}."
        )
    if wanted := screen.settings.get("step") if clicked is None else None:
        scene.start = _step(scene, wanted, screen)
    scene.code, scene.show = (), ""
    if scene.layout == "aside" and (
        kind not in _KEEP_TABLES or not any(frame.table for frame in scene.frames)
    ):
        scene.layout = "under"
        for frame in scene.frames:
            frame.table = None
    return scene, index


def _scene(index: Index, kind: str, words: Sequence[str], clicked: int | None) -> Scene | None:
    def position(name: str) -> int:
        return index.graph.labels.position(name) if clicked is None else clicked

    def node(name: str) -> int:
        return int(inspect(index).dag.component[position(name)])

    match [kind, *words]:
        case ["flood", *stages] if len(stages) in (1, 2) and STAGES.keys() >= set(stages):
            source, target = map(position, samples()[FLOOD].query)
            own, rival = STAGES[stages[0]], STAGES[stages[-1]]
            if own == rival:
                return query_scene(index, source, target, own)
            return race_scene(index, source, target, (own, rival))
        case ["search", source_name, target_name, stage] if stage in STAGES:
            return query_scene(index, position(source_name), position(target_name), STAGES[stage])
        case ["cycles"]:
            return merging_scene(index, 0)
        case ["levels" | "ranges", name, *side] if side in ([], ["backward"]):
            make = levels_scene if kind == "levels" else ranges_scene
            return make(index, node(name), BACKWARD if side else FORWARD)
        case ["hierarchy" | "height", name]:
            return split_scene(index, node(name), by_height=kind == "height")
        case ["spaces", name]:
            return spaces_scene(index, node(name))
        case ["shortcuts", name]:
            return any_order_scene(index, [position(name)])
        case ["work"]:
            work = {setting_name(STAGES[stage]): (edges, f"{edges:,}") for stage, edges in scanned().items()}
            return _charts(
                "Each idea leaves the search less to do.", {"Edges scanned for the same question": work}
            )
        case ["size"]:
            names = {"table": "All answers", "index": "PReaCH"}
            sizes = {names[name]: (size, bytes_text(size)) for name, size in flood_bytes().items()}
            return _charts(
                "The table has one bit for each pair of nodes.", {"Memory for the flooded graph": sizes}
            )
        case ["rivals"]:
            graphs, times = rival_times()
            charts = {
                f"Time to {task}": {
                    name: (x, f"{number_text(x, 2)} ×") for name, x in ({"PReaCH": 1.0} | ratios).items()
                }
                for task, ratios in times.items()
            }
            return _charts(
                f"Shorter is better. These are geometric means over {graphs} graphs of the paper's Table 3.",
                charts,
            )
    return None


def _step(scene: Scene, wanted: str, screen: Screen) -> int:
    """The first step, which may play by itself, or the first whose sentence holds these words."""
    if wanted in ("first", "play"):
        scene.autoplay = wanted == "play"
        return 0
    says = (frame.say.replace("\x02", "").replace("\x03", "") for frame in scene.frames)
    if (step := next((number for number, say in enumerate(says) if wanted in say), None)) is None:
        raise InputError(f"No step of the picture on the screen {screen.place} says {wanted!r}.")
    return step


def _charts(say: str, charts: Mapping[str, Mapping[str, tuple[float, str]]]) -> Scene:
    """Bar charts side by side. Each bar has a name, a length and that length in words."""
    panels = []
    for title, bars in charts.items():
        marks, longest = [], max(length for length, _ in bars.values())
        for row, (name, (length, text)) in enumerate(bars.items()):
            width, y = max(2, 320 * length / longest), 46 + 54 * row
            marks += [
                label(name, 14, y - 22, "start", 15, "ink"),
                bar(14, width, y, 22, "own-bar" if name == "PReaCH" else "bar"),
                label(text, 22 + width, y, "start", 15, "ink"),
            ]
        panels.append(Panel(marks, 404, 54 * len(bars) + 20, title))
    return Scene("A comparison", panels, [Frame(say, result=True)], layout="under")
