from preach_core.experiments import Result
from preach_core.experiments.measurements import Build
from preach_core.experiments.timing import Timing


def summary(times, builds=()):
    """The summary of made-up times: for each method, on positive and on negative queries."""
    timings = [
        Timing(method, kind, 1, (ns,), None, None, None, None)
        for method, pair in times.items()
        for kind, ns in zip(("positive", "negative"), pair, strict=True)
    ]
    return Result(None, None, {}, tuple(times), timings, [Build(m, {"all": s}, 1) for m, s in builds]).summary


def test_the_summary_names_the_gain_the_best_parts_and_the_best_rival():
    times = {
        "Bidirectional BFS": (900, 600),
        "RCH": (90, 300),
        "Levels": (800, 20),
        "DFS ranges": (100, 60),
        "PReaCH": (30, 10),
        "GRAIL5": (60, 9),
        "PPL": (10, 20),
    }
    assert summary(times, [("PReaCH", 1), ("PPL", 6)]) == (
        "Against bidirectional BFS, PReaCH is 30 times as fast on positive queries and 60 times as fast on negative "
        "queries. Alone, what helps most is the hierarchy (RCH) for positive queries, and the levels for negative "
        "queries. PPL is 3 times as fast as PReaCH on positive queries, but takes 6 times as long to build."
    )


def test_the_summary_admits_ties_and_losses():
    times = dict.fromkeys(["Bidirectional BFS", "RCH", "Levels", "DFS ranges"], (10, 10)) | {
        "PReaCH": (11, 20)
    }
    assert summary(times) == (
        "Against bidirectional BFS, PReaCH is about as fast on positive queries and 2 times as slow on negative "
        "queries. None of its parts helps much alone."
    )


def test_the_summary_says_what_the_extensions_gain_and_cost():
    times = {"PReaCH": (30, 10), "Tuned PReaCH": (10, 20), "Compact RCH": (90, 90), "BFL": (60, 5)}
    builds = [("PReaCH", 2), ("Tuned PReaCH", 3), ("Compact RCH", 1), ("BFL", 1)]
    assert summary(times, builds) == (
        "Tuning makes PReaCH 3 times as fast on positive queries and 2 times as slow on negative queries, for 1.5 "
        "times the build time and about the same size. BFL is 2 times as fast as PReaCH on negative queries, and takes "
        "no longer to build."
    )
    assert summary(times | {"BFL": (60, 10)}, builds).endswith(
        "PReaCH is not clearly beaten by Compact RCH or BFL."
    )
