import numpy as np

import preach_core as pc
from benchmarks.fairness import plain_search
from preach_core.inspection import inspect
from tests.graphs import all_pairs, random_graph, truth


def test_the_plain_bidirectional_search_answers_like_networkx():
    for seed in range(6):
        graph = random_graph(seed)
        inside, answers = inspect(pc.build_index(graph)), np.empty(len(graph) ** 2, np.bool_)
        scratch = np.zeros((3, inside.dag.n_nodes + 1), np.int32)
        plain_search(
            inside.dag.first, inside.dag.head, scratch, *inside.nodes_of(*all_pairs(len(graph))), answers
        )
        assert np.array_equal(answers, truth(graph).ravel())
