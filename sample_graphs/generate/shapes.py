"""Regular graphs that each make one point."""

from itertools import pairwise, product

from preach_core import Graph


def tree() -> Graph:
    """A binary tree of four levels, in which a node's name spells the turns that lead to it."""
    names = ["".join(turns) for depth in (1, 2, 3) for turns in product("ab", repeat=depth)]
    return Graph.from_edges((name[:-1] or "root", name) for name in names)


def grid() -> Graph:
    """Five by five squares, named as on a chessboard. Edges lead to the next letter and the next number."""
    letters, numbers = "abcde", "12345"
    edges = [(a + n, b + n) for a, b in pairwise(letters) for n in numbers]
    edges += [(a + m, a + n) for m, n in pairwise(numbers) for a in letters]
    return Graph.from_edges(edges, nodes=map("".join, product(letters, numbers)))


def hub() -> Graph:
    """Four chains of two nodes lead into one node, and four lead out of it."""
    chains = [(f"a{i}", f"b{i}", "hub", f"c{i}", f"d{i}") for i in range(1, 5)]
    return Graph.from_edges(sorted(edge for chain in chains for edge in pairwise(chain)))
