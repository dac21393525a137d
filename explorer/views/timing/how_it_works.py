"""What each method is, and the page's "How it works", in Markdown."""

from collections.abc import Iterable

from preach_core.experiments.methods import (
    BFL,
    BIDIRECTIONAL,
    COMPACT,
    EXTENSIONS,
    METHODS,
    NETWORKX,
    PREACH,
    RCH_LABELS,
    TUNED,
    WITH_HUBS,
)

EXPLANATIONS = {
    BIDIRECTIONAL: "No index: it searches from both ends in turns, until the two sides meet or one runs dry.",
    "RCH": "The hierarchy alone. It gives each edge to only one of the two searches.",
    "Levels": "The levels alone. They drop a node that is too far along to reach the other end.",
    "DFS ranges": "The ranges alone. A full range proves a yes, and an empty range drops a node.",
    PREACH: "The hierarchy, the levels and the ranges together, as in the paper.",
    WITH_HUBS: "Each node also notes which of a few well-connected nodes it reaches, and which reach it.",
    "GRAIL": "A rival. Each node has an interval from one random depth-first search, which prunes a query's search.",
    "GRAIL5": "GRAIL with five intervals per node.",
    "PPL": "A rival that never searches. Each node lists paths and landmarks that it reaches, and ones that reach it. "
    "A query compares two such lists.",
    "TF": "A rival with lists like PPL's, which it finds by folding away every other level of the graph.",
    "BFS": "No index: it searches forward from the source.",
    NETWORKX: "No index: the has_path of NetworkX, a bidirectional search in Python.",
    TUNED: "PReaCH with filters like BFL's, and with hubs, each where the graph's shape promises a gain. "
    "It takes at most three times the memory.",
    COMPACT: "The hierarchy and the levels without the ranges, in 2 to 4 bytes per node more than the graph itself.",
    RCH_LABELS: "Each node stores what its two searches in the hierarchy would find, so a query only compares two lists.",
    BFL: "A rival from 2017. Each node has 160 bits that sum up what it reaches, and 160 for what reaches it. "
    "One missing bit proves a no.",
}
HEADINGS = {
    "Random queries": "Any two nodes. The speed-up says how many times as fast as bidirectional BFS a method is.",
    "Positive queries": "A random source, and a random node that it reaches. The answer is always yes.",
    "Negative queries": "A random source, and a random node that it does not reach. The answer is always no.",
    "Nodes": "How many nodes a query takes from its queue, on average. This is the same on any machine.",
    "Edges": "How many edges a query looks at, on average. For a method with lists, it is the entries compared.",
    "Build time": "From the graph to the first query. A part of PReaCH is charged with only the phases that it needs.",
    "Size": "All that a query reads. That includes the edges, for a method that searches them.",
    "99 %": "Only one query in a hundred costs more.",
    "Queries": "How many queries the method had time to answer.",
}
"""What the first line of a panel's heading means, where that is not plain."""


def _listed(methods: Iterable[str]) -> str:
    return "\n".join(f"- **{method}.** {EXPLANATIONS[method]}" for method in methods)


PAST_THE_PAPER = _listed(EXTENSIONS)

LESSON = f"""
**The methods.** The first five are one search with different switches, and each is compiled with only the rules
that it uses. The rivals work on the same merged graph, and are compiled in the same way.

{_listed(METHODS)}

Methods with lists never search, so their "edges scanned" are the list entries compared. Their lists can grow much
faster than the graph, which is why every method has a budget of time and memory. The switch "Past the paper"
shows ideas from the paper's conclusion and a later rival.

**The queries.** A *random* pair is any two nodes. On most graphs nearly all of those are negative, so there are
two more kinds: a random source with a random node that it reaches (*positive*), or does not reach (*negative*).
All methods get the same list, of which a slow one answers only the beginning. Every answer is compared with
PReaCH's, and a single difference ends the run.

**Averages.** The clock is read before and after a whole batch of queries. Compiling and a first batch do not
count. A bar is the median batch, and its whisker runs from the fastest to the slowest. For queries, the clock counts the
thread's own CPU time (on Windows, the time that passes), but a busy machine still shows in the caches.

**Single queries.** Reading the clock takes longer than most queries do. So a query is repeated in a batch of
its own, for about 30 µs, and the cost of the call and the clock, measured on a query from a node to itself, is
subtracted. Repeats find the caches warm, so these times are lower than those behind the averages.

Only about 100 queries are timed so. They are ranked by the edges that they scan, and cut into groups that grow along
the ranking: each of the costliest dozen is a group of its own, and the cheapest tenth is one group. One query is timed
per group, and counts for all its members. *Edges scanned* is exact, covers every query, and is the same on any machine.
"""
