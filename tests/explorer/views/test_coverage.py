"""The matrix of /coverage, cell by cell against `explain`."""

import itertools
import re
from collections import Counter

import pytest

import preach_core as pc
from explorer.scene.still.arrange import arranged
from explorer.scene.still.plotly import to_figure
from explorer.scene.styles import STYLES
from explorer.views import coverage
from preach_core.experiments import random_dag
from preach_core.heuristics import RULES
from tests.transcripts import TOUR, lettered

INDEXES = {
    "tour": lambda: pc.build_index(lettered(TOUR)),
    "hubs": lambda: pc.build_index(lettered(TOUR), hubs=2),
    "sampled": lambda: pc.build_index(random_dag(600, 2400, seed=1)),
}


@pytest.fixture(params=INDEXES)
def index(request, monkeypatch):
    monkeypatch.setattr(coverage, "MOST_ROWS", 30)
    return INDEXES[request.param]()


def grid_of(scene):
    return next(mark.grid for mark in scene.marks() if mark.grid)


def cells(index, scene):
    """Row after row, as the player draws them: each cell's legend, its cost, and the query that a click opens."""
    grid = grid_of(scene)
    pairs = itertools.product([index.graph.labels[pick] for pick in grid["picks"]], repeat=2)
    for kind, cost, (row, column) in zip(grid["cells"], grid["costs"], pairs, strict=True):
        yield STYLES[grid["styles"][kind]].legend, cost, index.explain(row, column)


def rule_name(rule):
    return rule.name.lower().replace("_", " ").replace("ptree", "p_tree")


def test_a_cell_shows_what_decides_the_query_from_its_row_to_its_column(index):
    for legend, cost, trace in cells(index, coverage.coverage_scene(index)):
        rule, answer = trace.steps[-1].rule, "yes" if trace.reachable else "no"
        if trace.expanded:
            assert legend == f"{answer}, after a search"
        else:
            assert legend == (f"{answer}: {rule_name(rule)}" if rule else "same node")
        assert cost == trace.expanded


def test_by_cost_a_cell_has_the_colour_whose_legend_names_its_cost(index):
    for legend, cost, trace in cells(index, coverage.coverage_scene(index, by_cost=True)):
        ends = [int(number) for number in re.findall(r"\d+", legend)]
        assert cost == trace.expanded
        if legend.startswith("more than"):
            assert cost > ends[0]
        else:
            assert ends[0] <= cost <= ends[1] if ends else cost == 0


def test_rows_are_sources_and_columns_targets_both_in_dfs_order(index):
    scene = coverage.coverage_scene(index)
    grid, texts = grid_of(scene), {mark.text: mark for mark in scene.marks()}
    labels = [index.graph.labels[pick] for pick in grid["picks"]]
    numbers = [index.node(label).forward.number for label in labels]
    assert numbers == sorted(set(numbers))
    assert (numbers[0], numbers[-1]) == (1, index.n_components)
    for label, name in zip(labels, grid["names"], strict=True):
        assert name == str(label) or name.endswith(", ".join(index.node(label).members))

    assert "Rows are sources and columns are targets" in scene.caption
    assert texts["s ↓"].x < texts["target t →"].x
    assert texts["s ↓"].y > texts["target t →"].y
    still = to_figure(arranged(scene)).data[0]
    assert still.z.ravel().tolist() == grid["cells"]
    assert still.text[0][1] == f"{grid['names'][0]} → {grid['names'][1]}"


def test_the_table_counts_the_pairs_that_each_rule_decides_holds_for_and_alone_holds_for():
    index = INDEXES["tour"]()
    scene = coverage.coverage_scene(index)
    traces = [trace for *_, trace in cells(index, scene) if trace.source != trace.target]
    decides, holds, only = Counter(), Counter(), Counter()
    for trace in traces:
        alone = [r for r in RULES if not index.explain(trace.source, trace.target, heuristics=r).expanded]
        decides[None if trace.expanded else trace.steps[-1].rule] += 1
        holds.update(alone)
        only.update(alone if len(alone) == 1 else [])

    def share(count):
        return f"{100 * count / len(traces):.1f} %"

    table = scene.frames[-1].table
    assert table.head == ["Rule", "Decides", "Holds", "Only it"]
    assert table.rows == [
        *([rule_name(rule), *(share(counts[rule]) for counts in (decides, holds, only))] for rule in RULES),
        ["a search", share(decides[None]), "", ""],
    ]
