"""A batch that sifts out too few pairs still answers rightly, so its answers cannot show it."""

import numpy as np
import pytest

import preach_core as pc
from preach_core.heuristics import RULES, SETTINGS
from preach_core.index.query import rules, runner
from preach_core.support.intrinsics import Constant
from tests.graphs import all_pairs, random_graph

H = pc.Heuristics


@pytest.mark.parametrize(
    "setting",
    [*SETTINGS.values(), *RULES, H.HUBS, H.PREACH | H.HUBS, H.FILTERS, ~H.NONE],
    ids=lambda setting: setting.name,
)
def test_a_batch_searches_for_exactly_the_pairs_that_the_recorded_first_test_leaves_open(
    setting, monkeypatch
):
    searched, search_pairs = [], runner.search_pairs

    def watched(*arguments):
        done = search_pairs(*arguments)
        searched.extend(arguments[-1][:done].tolist())
        return done

    monkeypatch.setattr(runner, "search_pairs", watched)
    deciding_sides = set()
    for seed in (0, 1, 2):
        graph = random_graph(seed, most=30)
        index, pairs = pc.build_index(graph, hubs=3, tuned=H.FILTERS in setting), all_pairs(len(graph))
        traces = [
            index.explain(s, t, heuristics=setting, max_steps=1) for s, t in np.transpose(pairs).tolist()
        ]
        searched.clear()
        assert index.reachable_ids(*pairs, heuristics=setting).tolist() == [
            trace.reachable for trace in traces
        ]
        assert searched == [pair for pair, trace in enumerate(traces) if trace.expanded]
        deciding_sides |= {trace.steps[-1].side for trace in traces if not trace.expanded}
    assert ("backward" in deciding_sides) == bool(setting & H.DFS)


@pytest.mark.parametrize("setting", [H.NONE, H.RCH, H.LEVELS], ids=lambda setting: setting.name)
def test_a_setting_without_ranges_never_compares_them(setting, monkeypatch):
    def compared(*arguments):
        raise AssertionError("The ranges were compared.")

    records = pc.build_index(random_graph(1))._tables.records
    side_rules = getattr(rules.side_rules, "py_func", rules.side_rules)
    monkeypatch.setattr(rules, "natural", int)
    monkeypatch.setattr(rules, "exceeding", compared)
    assert side_rules(records, 0, 0, 0, setting.value) == (setting & H.LEVEL).value
    with pytest.raises(AssertionError, match="were compared"):
        side_rules(records, 0, 0, 0, H.GAP.value)


def test_each_of_the_five_settings_runs_as_a_constant_and_any_other_does_not(monkeypatch):
    given, search_pairs = [], runner.search_pairs
    monkeypatch.setattr(runner, "search_pairs", lambda *call: given.append(call[4]) or search_pairs(*call))
    index = pc.build_index(random_graph(1))
    for setting in [*SETTINGS.values(), H.GAP]:
        index.reachable_ids([0], [1], heuristics=setting)
    assert [isinstance(switches, Constant) for switches in given] == [True] * 5 + [False]
