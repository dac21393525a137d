import dataclasses
import re

import pytest

import preach_core as pc
from explorer.views.timing import scaling
from explorer.views.timing.builds import build_figure, build_sentence
from explorer.views.timing.how_it_works import EXPLANATIONS
from explorer.views.timing.queries import query_figure
from explorer.views.timing.sheet import standalone
from explorer.views.timing.spread import spread_figure, spread_sentence
from preach_core.experiments import EXTENSIONS, METHODS, random_dag, run_experiment, run_scaling

pytestmark = pytest.mark.large
QUICK = {"queries": 200, "repeats": 2, "max_seconds": 60}
NAME = '<a href="x">b</a>'


@pytest.fixture(scope="module")
def result():
    methods = ["Bidirectional BFS", "PReaCH", "PPL", "TF", "NetworkX"]
    return run_experiment(random_dag(40, 100), methods=methods, max_bytes=3500, **QUICK)


def texts(figure):
    return [note.text for note in figure.layout.annotations]


def test_bars_and_whiskers_are_the_measured_times(result):
    positive = [trace for trace in query_figure(result).data if trace.type == "bar"][1]
    timing = result.timing("PReaCH", "positive")
    assert (positive.y[1], positive.x[1]) == (1, timing.ns)
    assert positive.x[1] + positive.error_x.array[1] == pytest.approx(max(timing.repeats))


def test_stopped_and_awaited_methods_keep_their_rows(result):
    figure = query_figure(result, [*result.methods, "BFS"])
    by_row = {note.y: note.text for note in figure.layout.annotations if note.xref == "x domain"}
    assert (by_row[3], by_row[5]) == ("<i>stopped: memory budget</i>", "…")
    assert "<i>stopped: memory budget</i>" in texts(build_figure(result))


def test_the_papers_times_are_marked_on_its_graphs_only(result):
    arxiv = dataclasses.replace(result.facts, n_components=6000, n_component_edges=66707, n_levels=167)

    def published(result):
        return [trace for trace in query_figure(result).data if "other hardware" in (trace.name or "")]

    assert published(result) == []
    assert published(dataclasses.replace(result, facts=arxiv))[0].x[:2] == (35_000, 408)


def test_the_phases_of_a_build_fill_its_bar(result):
    ends = {}
    for trace in build_figure(result).data:
        for row, start, share in zip(trace.y, trace.base or (), trace.x, strict=False):
            ends.setdefault(row, []).append((start, start + share))
    assert len(ends) == len(result.builds) == 2
    for spans in ends.values():
        starts, stops = zip(*sorted(spans), strict=True)
        assert (*starts, 1) == pytest.approx((0, *stops))
    assert "2.96 kB" in build_sentence(result)


def test_the_legend_of_the_builds_lists_what_they_hold_in_a_colour_each(result):
    def legend(result):
        return {trace.name: trace.marker.color for trace in build_figure(result).data if trace.showlegend}

    assert len(set(legend(result).values())) == len(legend(result)) == 4
    assert list(legend(dataclasses.replace(result, builds=result.builds[:1]))) == ["merging cycles"]


def test_each_heading_of_the_main_figure_is_explained(result):
    headings = [note for note in query_figure(result).layout.annotations if note.yref == "paper"]
    assert [bool(note.hovertext) for note in headings] == [True] * 5


def test_each_method_is_explained_beside_its_name(result):
    assert set(EXPLANATIONS) == {*METHODS, *EXTENSIONS}
    notes = query_figure(result).layout.annotations
    tips = {note.y: note.hovertext for note in notes if note.text == " "}
    assert [tips[row].replace("<br>", " ") for row in range(5)] == [
        EXPLANATIONS[one] for one in result.methods
    ]


@pytest.mark.parametrize("measure", ["time", "edges"])
def test_a_dot_carries_its_query_and_keeps_names_literal(measure):
    graph = pc.Graph.from_edges([(NAME, "c")])
    result = run_experiment(graph, methods=["RCH"], **QUICK)
    dots = next(
        trace for trace in spread_figure(result, graph.labels, "positive", measure).data if trace.customdata
    )
    assert [list(point) for point in dots.customdata] == [["RCH", 0, 1]]
    assert dots.hovertext[0].startswith('&lt;a href="x"&gt;b&lt;/a&gt; → c')
    assert "With RCH" in spread_sentence(result, "positive", measure)


def test_scaling_draws_time_per_edge_and_marks_what_was_stopped():
    graphs = scaling.Series((20, 400, 800), (2,))
    found = run_scaling(
        graphs.nodes[:2], graphs.densities, methods=["PReaCH", "TF"], max_bytes=30_000, **QUICK
    )
    lines = {trace.name: trace for trace in scaling.scaling_figure(found, graphs).data if trace.xaxis == "x"}
    assert lines["PReaCH"].y[1] == pytest.approx(found.results[1].build("PReaCH").seconds * 1e9 / 800)
    assert (lines["TF"].y[1], lines["TF stopped"].x) == (None, (400,))
    assert "On 20 times the edges" in scaling.scaling_sentence(found, graphs)


def test_the_html_file_loads_nothing_and_keeps_its_title_literal(result):
    page = standalone(query_figure(result), NAME, "x < y")
    assert not re.search(r"<script[^>]*\ssrc=", page[:2000] + page[-50_000:])
    assert "<h3>&lt;a href=&quot;x&quot;&gt;b&lt;/a&gt;</h3><p>x &lt; y</p>" in page
