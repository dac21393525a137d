"""Small graphs to test on, and the truth about them from NetworkX."""

import itertools
import random

import networkx as nx
import numpy as np
from scipy.sparse import csr_array


def all_dags(n):
    """Every DAG on n nodes up to renaming, each under a seeded random naming."""
    pairs = list(itertools.combinations(range(n), 2))
    rng = random.Random(n)
    for mask in range(2 ** len(pairs)):
        names = rng.sample(range(n), n)
        graph = nx.empty_graph(n, create_using=nx.DiGraph)
        graph.add_edges_from((names[u], names[v]) for bit, (u, v) in enumerate(pairs) if mask >> bit & 1)
        yield graph


def random_graph(seed, most=40):
    """A mostly acyclic graph on 0..n-1. Two seeds in three add edges that may close cycles."""
    rng = random.Random(seed)
    n = rng.randint(2, most)
    rank = rng.sample(range(n), n)
    graph = nx.empty_graph(n, create_using=nx.DiGraph)
    for _ in range(int(n * rng.uniform(0.5, 3))):
        u, v = sorted(rng.sample(range(n), 2))
        graph.add_edge(rank[u], rank[v])
    for _ in range(seed % 3 * 2):
        u = rng.randrange(1, n)
        graph.add_edge(rank[u], rank[max(0, u - rng.randint(1, 5))])
    return graph


def truth(graph):
    """The reachability matrix of a NetworkX graph, in the order of its nodes."""
    place = {node: position for position, node in enumerate(graph)}
    matrix = np.eye(len(graph), dtype=bool)
    for node in graph:
        matrix[place[node], [place[other] for other in nx.descendants(graph, node)]] = True
    return matrix


def all_pairs(n):
    """Sources and targets of all ordered pairs, row by row."""
    return np.divmod(np.arange(n * n), max(n, 1))


def count_pairs(index):
    """How many pairs of distinct nodes an index or a rival calls reachable.

    A large graph has too many to ask. It must be a shallow DAG, whose reachable pairs follow from powers of its
    matrix. All of those are asked, and the answer must be no for their reverses and for a sample of the others.
    """
    graph, ask = index.graph, index.reachable_ids
    n, rng = graph.n_nodes, np.random.default_rng(0)
    if n < 20_000:
        ids = np.arange(n, dtype=np.int32)
        parts = np.array_split(ids, 64)
        return sum(np.count_nonzero(ask(part.repeat(n), np.tile(ids, len(part)))) for part in parts) - n
    closure = power = edges = csr_array((np.ones(graph.n_edges, bool), graph.head, graph.first_out), (n, n))
    while (power := power @ edges).nnz:
        closure = closure + power
    sources, targets = closure.nonzero()
    assert not ask(targets, sources).any()
    starts, ends = rng.choice(sources, 20_000), rng.choice(targets, 20_000)
    assert np.array_equal(ask(starts, ends), closure[starts, ends] | (starts == ends))
    return np.count_nonzero(ask(sources, targets))


def is_path(graph, path, source, target):
    ends = (path[0], path[-1]) == (source, target)
    return (
        ends
        and len(set(path)) == len(path)
        and all(graph.has_edge(*edge) for edge in itertools.pairwise(path))
    )
