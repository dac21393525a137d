"""What each term and each of the paper's results means. The player shows it on hover or tap."""

from collections.abc import Iterable

_FULL = "A full range is a run of DFS numbers that the node is known to reach. It proves yes."
_EMPTY = "An empty range is a run of DFS numbers that the node is known not to reach. It proves no."
_HIERARCHY = (
    "The reachability contraction hierarchy (RCH) ranks the nodes, and gives each edge to just one of the "
    "two searches, so that both only climb to higher ranks."
)
_SOURCE, _SINK = "A source is a node that no edge enters.", "A sink is a node that no edge leaves."

GLOSSARY = {
    "PReaCH": "Pruning and Reachability Contraction Hierarchies: the index of Merz and Sanders (2014).",
    "RCH": _HIERARCHY,
    "hierarchy": _HIERARCHY,
    "Bidirectional BFS": "Two breadth-first searches take turns: one from s along the edges, one from t against them.",
    "first test": "Before any search, the rules are tried on s and t themselves.",
    "level": "The level L of a node counts the edges of the longest path that arrives there. It rises along every edge.",
    "backward level": "The backward level L′ counts the edges of the longest path that leaves a node. Each edge lowers it.",
    "source": _SOURCE,
    "sources": _SOURCE,
    "sink": _SINK,
    "sinks": _SINK,
    "order": "A node's order is its turn in the contraction, from 1.",
    "search space": "All nodes that a search from this node could visit, if no rule stopped it.",
    "DFS number": "A depth-first search (DFS) numbers the nodes from 1 as it first meets them. That number is φ (phi).",
    "φ": "φ (phi) is a node's DFS number: its turn in a depth-first search, from 1.",
    "φ̂": "φ̂ (phi hat) is the last DFS number given out before the search left the node.",
    "φ_min": "φ_min is the smallest DFS number that the node reaches, its own included.",
    "φ_gap": "The node reaches no DFS number between φ_gap and its own number φ.",
    "p_tree": "p_tree points to an earlier node that this one reaches. That node's subtree is a second full range.",
    "full range": _FULL,
    "full ranges": _FULL,
    "empty range": _EMPTY,
    "empty ranges": _EMPTY,
    "own range": "The numbers φ to φ̂ are the node's own DFS subtree, all of which it reaches.",
    "gap": "The numbers between φ_gap and φ. The node reaches none of them.",
    "hubs": "Each node notes which of a few well-connected hubs it reaches, and which reach it. The paper has no hubs.",
    "Bloom filter": "Each node notes short hashes of all that it reaches. If t has one that v lacks, v cannot reach t.",
    "merged cycle": "Nodes on a common cycle all reach each other, so the index holds them as one node.",
    "Theorem 1": "Theorem 1 of the paper: if s reaches t, then some path first climbs to higher orders and then descends.",
    "Lemma 2": "Lemma 2 of the paper: a node cannot reach another whose level is the same or lower.",
    "Lemma 3": "Lemma 3 of the paper: a node reaches every node of its own DFS subtree, the numbers φ to φ̂.",
    "Lemma 4": "Lemma 4 of the paper: a node reaches no DFS number above its φ̂.",
    "Lemma 5": "Lemma 5 of the paper: a node reaches all of the subtree of its p_tree.",
    "Lemma 6": "Lemma 6 of the paper: a node reaches no DFS number below its φ_min.",
    "Lemma 7": "Lemma 7 of the paper: a node reaches no DFS number between its φ_gap and its φ.",
}


def terms_in(texts: Iterable[str]) -> dict[str, str]:
    """The part of the glossary that these texts may need."""
    text = " ".join(texts)
    return {term: meaning for term, meaning in GLOSSARY.items() if term in text}
