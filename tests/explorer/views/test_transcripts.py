"""What each view says and colours, word for word, and for both sides."""

import math
import re
from pathlib import Path

import pytest

import preach_core as pc
from explorer.scene.styles import STYLES
from explorer.views import practice
from explorer.views.graph import answer_scene, merging_scene
from explorer.views.hierarchy.any_order import any_order_scene
from explorer.views.hierarchy.search_spaces import spaces_scene
from explorer.views.hierarchy.split import split_scene
from explorer.views.levels import levels_scene
from explorer.views.query.play import query_scene
from explorer.views.ranges.forest import ranges_scene
from preach_core.inspection import BACKWARD, FORWARD
from tests.transcripts import assert_transcript, heading, lettered

FOLDER = Path(__file__).parent / "transcripts"
# Few enough to read every step. Reversed, they make another graph, so a swap of the sides shows.
EDGES = "AC AD BD BE CF DF DG"
CYCLE = "AB BC CB CD"
A, B, C, D, E, F, G = range(7)

VIEWS = {
    "graph": (
        CYCLE,
        lambda index: [merging_scene(index, A), answer_scene(index, A, D), answer_scene(index, D, A)],
    ),
    "hierarchy": (
        EDGES,
        lambda index: [
            split_scene(index, A),
            split_scene(index, F, play=False, by_height=True),
            spaces_scene(index, A),
            spaces_scene(index, F),
            any_order_scene(index, [D]),
        ],
    ),
    "levels": (EDGES, lambda index: [levels_scene(index, F, FORWARD), levels_scene(index, E, BACKWARD)]),
    "ranges": (EDGES, lambda index: [ranges_scene(index, A, FORWARD), ranges_scene(index, G, BACKWARD)]),
    "query": (
        EDGES,
        lambda index: [
            query_scene(index, A, G),
            query_scene(index, A, E),
            query_scene(index, A, G, pc.Heuristics.RCH | pc.Heuristics.GAP),
        ],
    ),
    "practice": (EDGES, lambda index: [wrongly_answered(index, number) for number in range(3)]),
}


def wrongly_answered(index, number):
    question = practice.question(index, 0, number)
    scene = question.answered(min(set(range(len(question.choices))) - question.right))
    scene.frames = scene.frames[-2:]
    return scene


def mark_names(panel):
    """Nodes go by their text, and edges by the nodes nearest to their two ends."""
    nodes = {mark: mark.text.replace(", ", "+") for mark in panel.marks if mark.kind == "node"}

    def nearest(point):
        return nodes[min(nodes, key=lambda node: math.dist(point, (node.x, node.y)))]

    edges = [mark for mark in panel.marks if mark.kind == "edge"]
    if any(mark.text == "order" for mark in panel.marks):  # That axis is an arrow too.
        edges.remove(min(edges, key=lambda edge: edge.points[0][0]))
    return nodes | {edge: f"{nearest(edge.points[0])}→{nearest(edge.points[-1])}" for edge in edges}


def by_legend(looks, names):
    """A line for each style, under its legend entry, with the marks that have it and their notes."""
    groups = {}
    for mark, (style, note) in looks.items():
        if mark in names and (STYLES[style].legend or note):
            groups.setdefault(f"{STYLES[style].legend or 'plain'} <{style}>", []).append(
                names[mark] + f" [{note}]" * bool(note)
            )
    return [f"    {legend}: {', '.join(sorted(marks))}" for legend, marks in sorted(groups.items())]


def told(scene):
    """Each frame's sentence, line of pseudocode, lists and table, and the looks that it changes."""
    panels = [(panel.title, mark_names(panel)) for panel in scene.panels if not panel.strip]
    lines, before = ["", f"== {scene.title}. {scene.caption}"], {}
    for number, frame in enumerate(scene.frames):
        lines.append(re.sub("[\x02\x03]", "", frame.say))
        if frame.line is not None:
            lines.append(f"    code: {scene.code[frame.line].strip()}")
        looks = scene.looks(number)
        changed = {mark: look for mark, look in looks.items() if frame.result or before.get(mark) != look}
        for title, names in panels:
            lines += [f"  {title}"] * bool(title) + by_legend(changed, names)
        lines += [f"    {title}: {'; '.join(items)}" for title, _, items in frame.lists if items]
        if table := frame.table:
            lines += [
                re.sub("[\x02\x03]", "", f"    | {' | '.join(row)}").replace("\n", " / ")
                for row in (table.head, *table.rows)
            ]
        before = looks
    return lines


@pytest.mark.parametrize("name", VIEWS)
def test_a_view_reads_as_its_transcript(name):
    edges, scenes = VIEWS[name]
    index = pc.build_index(lettered(edges))
    lines = [line for scene in scenes(index) for line in told(scene)]
    assert_transcript(FOLDER / f"{name}.txt", [*heading(index, edges), *lines])
