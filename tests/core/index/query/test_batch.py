"""A batch that sifts out too few pairs still answers rightly, so its answers cannot show it."""

import numpy as np
import pytest

import preach_core as pc
from preach_core.heuristics import RULES, SETTINGS
from preach_core.index.query import runner
from tests.graphs import all_pairs, random_graph

H = pc.Heuristics


@pytest.mark.parametrize(
    "setting", [*SETTINGS.values(), *RULES, H.HUBS, H.PREACH | H.HUBS], ids=lambda setting: setting.name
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
        index, pairs = pc.build_index(graph, hubs=3), all_pairs(len(graph))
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
