import re

from benchmarks.paper_tables import PAGE, PARTS, rewritten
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
}
BUILDS = {"PReaCH": 0.002, "GRAIL5": 0.001, "PPL": 0.01}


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
    page = rewritten(PAGE.read_text(encoding="utf-8"), made_up_runs())
    assert "| arxiv | 6,000 (6000) | 66,707 (67K) | 167 (167) | 15.4 (15) |" in page
    assert "| arxiv + | 1,000 (35,000) | 10 (5.23) | 2 (2.17) | 5 (16) | 100 (88) | 100 / 10 |" in page
    assert "| arxiv − | 10 (181) | 4 (3.02) | stopped (2.38) | 2 (0.26) | 1 / 4 |" in page
    assert (
        "| arxiv | 2 (6.08) | 0.5 (2.82) | stopped (1,130) | 5 (5.83) | stopped (23.9) | 1 (0.52) |" in page
    )
    assert "- PReaCH in place of PPL: arxiv +, arxiv −" in page
    assert "- GRAIL5 in place of PReaCH: arxiv\n" in page


def test_the_page_has_a_place_for_every_part_and_keeps_its_prose():
    def prose(text):
        return re.sub(r"(<!-- \w+ -->).*?<!-- end -->", r"\1", text, flags=re.DOTALL)

    page = PAGE.read_text(encoding="utf-8")
    assert re.findall(r"<!-- (\w+) -->", prose(page)) == list(PARTS)
    assert prose(rewritten(page, made_up_runs())) == prose(page)
