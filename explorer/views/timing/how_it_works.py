"""The page's "How it works", in Markdown."""

LESSON = """
**The methods.** The first five rows are one search with different switches: none, each of PReaCH's three
ideas alone, and all together. The rivals work on the same merged graph, and are compiled in the same way.

| Method | Stores | A query |
|---|---|---|
| GRAIL, GRAIL5 | per node, an interval from each of one or five random DFS runs | is a DFS that the intervals prune |
| PPL | per node, a list of paths and landmarks that it reaches, and one of those that reach it | compares two lists |
| TF | such lists too, found by folding away every other level | compares two lists |
| BFS | nothing | searches forward from *s* |
| NetworkX | nothing | calls `has_path`, a bidirectional search in Python |

PPL and TF never search, so their "edges scanned" are the list entries compared. Their lists can grow much
faster than the graph, which is why every method has a budget of time and memory.

**The queries.** A *random* pair is any two nodes. On most graphs nearly all of those are negative, so there are
two more kinds: a random source with a random node that it reaches (*positive*), or does not reach (*negative*).
All methods get the same list, of which a slow one answers only the beginning. Every answer is compared with
PReaCH's, and a single difference ends the run.

**Averages.** The clock is read before and after a whole batch of queries. Compiling and a first batch do not
count. A bar is the median batch, and its whisker runs from the fastest to the slowest. For queries, the clock counts the
thread's own CPU time (on Windows, the time that passes), but a busy machine still shows in the caches.

**Single queries.** Reading the clock takes longer than most queries do. So a query is repeated in a batch of
its own, for about 30 µs, and the cost of the call and the clock, measured on a query from a node to itself, is
subtracted. Repeats find the caches warm, so these times are lower than those behind the averages. About 100
queries are timed so: those that scan most edges, and an ever thinner sample of the rest, weighted to stand for
all. *Edges scanned* is exact, covers every query, and is the same on any machine.
"""
