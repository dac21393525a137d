import re
from dataclasses import replace

import pytest

from benchmarks.paper_tables import PAGES, PARTS, our_build_ms, rewritten
from preach_core.experiments import Result
from preach_core.experiments.environment import environment
from preach_core.experiments.measurements import Build, Facts, Settings
from preach_core.experiments.published import instances
from preach_core.experiments.timing import Timing

TIMES = {
    "Bidirectional BFS": 1000,
    "RCH": 100,
    "Levels": 500,
    "DFS ranges": 200,
    "PReaCH": 10,
    "GRAIL5": 40,
    "PPL": 20,
    "BFL": 5,
}
BUILDS = {"PReaCH": 0.002, "GRAIL5": 0.001, "PPL": 0.01, "BFL": 0.003}
PAGE = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)


def made_up_runs():
    """arxiv, with TF stopped."""
    timings = [
        Timing(method, kind, 50, (ns,), 1, ns / 10, None, None)
        for method, ns in TIMES.items()
        for kind in ("positive", "negative")
    ]
    builds = [Build(method, {"merging cycles": 9, "rest": time}, 100) for method, time in BUILDS.items()]
    facts, settings = Facts(6000, 66707, 6000, 66707, 167, 0.154), Settings(0, 50, 1, 1, 1, 1e9)
    return [
        (
            instances()["arxiv"],
            Result(facts, settings, environment(), (), timings, builds, {"TF": "Too slow."}),
        )
    ]


def test_our_figures_stand_beside_the_papers():
    page = rewritten(PAGE, made_up_runs())
    assert "| arxiv | 6,000 (6000) | 66,707 (67K) | 167 (167) | 15.4 (15) |" in page
    assert "| arxiv + | 1,000 (35,000) | 10 (5.23) | 2 (2.17) | 5 (16) | 100 (88) | 100 / 10 |" in page
    assert "| arxiv − | 10 (181) | 4 (3.02) | stopped (2.38) | 2 (0.26) | 1 / 4 |" in page
    assert (
        "| arxiv | 2 (6.08) | 0.5 (2.82) | stopped (1,130) | 5 (5.83) | stopped (23.9) | 1 (0.52) |" in page
    )
    assert "- PReaCH in place of PPL: arxiv +, arxiv −" in page
    assert "- GRAIL5 in place of PReaCH: arxiv\n" in page


def test_reversing_the_edges_counts_for_the_builds_that_do_it():
    result = made_up_runs()[0][1]
    result.build("PReaCH").phases["merging cycles"] += 0.003
    assert (our_build_ms(result, "PReaCH"), our_build_ms(result, "GRAIL5")) == pytest.approx((5, 1))


def test_an_extension_is_summed_up_over_the_graphs_that_it_finished():
    (arxiv, result), pubmed, go = made_up_runs()[0], instances()["pubmed"], instances()["go"]
    slower = [replace(one, repeats=(80,)) if one.method == "BFL" else one for one in result.timings]
    others = [one for one in result.timings if one.method != "BFL"]
    stopped = replace(result, timings=others, stopped={"BFL": "Too slow."})
    page = rewritten(PAGE, [(arxiv, result), (pubmed, replace(result, timings=slower)), (go, stopped)])
    assert "| BFL, but for go | 2 (0.5 to 8) | 2 (0.5 to 8) | 1.5 (1.5 to 1.5) | 1 (1 to 1) |" in page
    assert "| pubmed | stopped | stopped | stopped | 8 / 8 |" in page


def test_the_page_has_a_place_for_every_part_and_keeps_its_prose():
    def prose(text):
        return re.sub(r"(<!-- \w+ -->).*?<!-- end -->", r"\1", text, flags=re.DOTALL)

    assert re.findall(r"<!-- (\w+) -->", prose(PAGE)) == list(PARTS)
    assert prose(rewritten(PAGE, made_up_runs())) == prose(PAGE)
