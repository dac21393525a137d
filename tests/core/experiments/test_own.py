import functools
import time

import networkx as nx
import numpy as np
import pytest

import preach_core as pc
from preach_core.baselines import Grail
from preach_core.experiments import random_dag, run_experiment, run_scaling

QUICK = {"methods": ["PReaCH"], "queries": 60, "seconds": 60, "repeats": 2, "max_seconds": 60}
CHAIN = pc.Graph.from_edges([("a", "b"), ("b", "c")])


def search(graph):
    return functools.partial(nx.has_path, graph.to_networkx())


class Closure:
    """Every answer in a matrix, asked by ids."""

    def __init__(self, graph):
        ask = search(graph)
        self.matrix = np.array([[ask(source, target) for target in graph.labels] for source in graph.labels])
        self.nbytes = self.matrix.nbytes

    def reachable_ids(self, sources, targets):
        return self.matrix[sources, targets]


class ByLabel:
    def __init__(self, graph):
        self.reachable = search(graph)


def run(build, graph=CHAIN, **options):
    return run_experiment(graph, own={"Mine": build}, **QUICK | options)


@pytest.mark.parametrize(("build", "nbytes"), [(search, None), (ByLabel, None), (Closure, 16)])
def test_each_form_of_method_is_timed_after_ours(build, nbytes):
    result = run(build, pc.Graph.from_edges([("a", "b"), ("b", "a"), ("b", (1, 2)), ("d", (1, 2))]))
    assert (result.methods, result.stopped) == (("PReaCH", "Mine"), {})
    assert [result.timing("Mine", kind).queries for kind in result.kinds] == [60, 60, 60]
    assert result.build("Mine").nbytes == nbytes
    assert result.summary.startswith("Against PReaCH, Mine is")
    assert "and all answers agree" in str(result)


def test_an_index_or_a_baseline_also_has_its_work_counted():
    own = {
        "Same": pc.build_index,
        "Five": Grail,
        "Shuffled": functools.partial(pc.build_index, priority="random"),
    }
    result = run_experiment(random_dag(80, 300), own=own, **QUICK | {"methods": ["PReaCH", "GRAIL5"]})
    work = {method: result.timing(method, "positive").scanned for method in result.methods}
    assert work["Same"] == work["PReaCH"] != work["Shuffled"]
    assert work["Five"] == work["GRAIL5"]


def test_a_wrong_no_is_shown_with_a_path_and_leaves_no_times():
    result = run(lambda graph: graph.to_networkx().has_edge, kinds=["negative", "positive"])
    assert result.stopped == {
        "Mine": "It gave a wrong answer: it says that 'a' does not reach 'c', but there is the path a → b → c."
    }
    assert (
        {timing.method for timing in result.timings}
        == {build.method for build in result.builds}
        == {"PReaCH"}
    )
    assert result.summary.startswith("Mine gave a wrong answer")
    assert "all other answers agree" in str(result)


def test_a_wrong_yes_is_shown_with_its_pair():
    result = run(lambda graph: lambda source, target: source <= target or source + target == "cb")
    assert result.stopped["Mine"].endswith("it says that 'c' reaches 'b', but there is no such path.")


def test_time_spent_waiting_counts():
    def build(graph):
        time.sleep(0.01)
        ask = search(graph)
        return lambda source, target: time.sleep(0.001) or ask(source, target)

    result = run(build, kinds=["positive"], queries=5)
    assert result.build("Mine").seconds >= 0.01
    assert result.timing("Mine", "positive").ns >= 1e6


def test_a_short_build_is_timed_twice_however_little_time_there_is():
    builds = []
    run(lambda graph: builds.append(graph) or search(graph), seconds=1e-9, repeats=5)
    assert len(builds) == 1 + 2  # The first only warms up.


def test_a_method_sees_no_other_graph_and_cannot_change_the_queries():
    seen = []

    class Watcher(Closure):
        def reachable_ids(self, sources, targets):
            seen.append(sources.flags.writeable or targets.flags.writeable)
            return super().reachable_ids(sources, targets)

    run(lambda graph: seen.append(graph is not CHAIN) or Watcher(graph))
    assert set(seen) == {False}


def test_an_error_of_the_method_is_passed_on_and_its_own_limit_stops_it():
    with pytest.raises(ZeroDivisionError):
        run(lambda graph: lambda source, target: 1 / 0)
    assert "10 B" in run(functools.partial(Grail, max_bytes=10)).stopped["Mine"]


def test_scaling_takes_a_method_too():
    scaling = run_scaling([10, 20], [2], own={"Mine": Closure}, **QUICK)
    assert [result.build("Mine").nbytes for result in scaling.results] == [100, 400]


def answering(answers):
    return lambda graph: type("Batch", (), {"reachable_ids": staticmethod(lambda sources, targets: answers)})


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"own": search}, "must map a name to a function"),
        ({"own": {"": search}}, "line of text"),
        ({"own": {"bfl": search}}, "is taken"),
        ({"own": {"Mine": Closure(CHAIN)}}, "so that the build can be timed"),
        ({"own": {"Mine": lambda graph: None}}, "must return a function .* not None"),
        ({"own": {"Mine": lambda graph: lambda source, target: None}}, "True or False, not None"),
        ({"own": {"Mine": lambda graph: lambda source, target: ["a"]}}, r"True or False, not \['a'\]"),
        ({"own": {"Mine": answering([True, False])}}, "gave 2 answers for 1 pair"),
        ({"own": {"Mine": answering(True)}}, "gave a bool"),
        ({"own": {"Mine": lambda graph: pc.build_index(random_dag(3, 2))}}, "its nodes differ"),
        ({"methods": ["PReaCH", search]}, "own="),
    ],
)
def test_a_method_of_the_wrong_form_is_refused(options, words):
    with pytest.raises(ValueError, match=words):
        run_experiment(CHAIN, **QUICK | options)
