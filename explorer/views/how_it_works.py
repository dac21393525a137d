"""The text of each page's "How it works", in Markdown."""

LESSONS = {
    "graph": """
**The problem.** Is there a path from *s* to *t*? A fresh search may walk the whole graph, and a table of all
answers needs n² bits. PReaCH (Merz and Sanders, 2014) lies in between: it stores 16 numbers per node, which
settle most questions at once and steer a short search for the rest.

**Cycles go first.** Nodes that lie on a common cycle reach exactly the same nodes, so each such group is
merged into one node, drawn with a double outline. What remains has no cycle.

**Then come three ideas, one per page.** *Hierarchy* shares the edges out between a forward and a backward
search. *Levels* and *Ranges* give each node numbers that prove a "no" or a "yes" by one comparison. *Query*
shows all three at work.
""",
    "hierarchy": """
**Contraction** takes the nodes out of the graph one by one, and a node's *order* is its turn. An edge is
stored with the end that went first: for the forward search if that was its tail, for the backward search if
it was its head. So both searches only ever move to higher orders, and each edge is stored once.

**No path is lost (Theorem 1).** Only a *source* (no edge enters it) or a *sink* (no edge leaves it) of the
remaining graph is taken. A path can therefore lose nodes only at its two ends, and its orders first rise and
then fall. The forward search from *s* climbs the rising half, the backward search from *t* climbs the
falling half, and they meet at the top. Since neither sees the whole path, "no" needs both to run dry.

**Why not any node?** Taking a node from the middle cuts the paths through it, and *shortcuts* must replace
them. There can be quadratically many. Try it under "Any order".

**Why small degrees first?** Well-connected nodes then go last, when few of their edges are left, so a search
that reaches one does not fan out.
""",
    "levels": """
A node's **level** L counts the edges of the longest path that arrives there from a source. Its **backward
level** L′ counts those of the longest path from there to a sink.

**Lemma 2.** Every edge leads to a higher level and to a lower backward level, and so does every path. A node
*v* other than *t* therefore cannot reach *t* if L(v) ≥ L(t), nor if L′(v) ≤ L′(t).

Levels can only say "no". A node that passes both tests may still miss *t*: it *slips through*, and is left to
the ranges or to the search.

**Computing them** takes one pass. Each node counts the edges that it still waits for, and hands its level on
once the last has arrived.
""",
    "ranges": """
A depth-first search numbers the nodes as it first meets them: that is φ. The numbers that a node *v* reaches
then come in runs. A *full* range holds only nodes that *v* reaches, and an *empty* range holds none.

| Range | Numbers | Says | Why |
|---|---|---|---|
| own | φ to φ̂ | yes | They are the subtree of *v* (Lemma 3). |
| p_tree | the subtree of p_tree | yes | *v* reaches that node, which was numbered earlier (Lemma 5). |
| above | after φ̂ | no | The search left *v* only when all that it reaches had a number (Lemma 4). |
| below | before φ_min | no | φ_min is the smallest number that *v* reaches (Lemma 6). |
| gap | between φ_gap and φ | no | No earlier number that *v* reaches exceeds φ_gap (Lemma 7). |

When the search leaves *v*, its neighbours are finished, and *v* takes φ_min, φ_gap and p_tree from what they
offer. A neighbour may offer a φ_gap at or above φ(v). Then *v* has no gap: ignoring that offer could hide a
node that *v* does reach.

The backward side does all this again from the sinks, against the edges, with numbers of its own.
""",
    "query": """
**The first test** tries seven rules on the pair, from *s* and then from *t*. Two of them can prove "yes" and
five can prove "no". On most pairs one of them holds, and there is no search at all.

| Rule | Holds for a node *v* on the forward side if | Says |
|---|---|---|
| level | L(v) ≥ L(t) | no |
| backward level | L′(v) ≤ L′(t) | no |
| own range | φ(v) ≤ φ(t) ≤ φ̂(v) | yes |
| p_tree range | φ(t) lies in the subtree of p_tree(v) | yes |
| above | φ(t) > φ̂(v) | no |
| below | φ(t) < φ_min(v) | no |
| gap | φ_gap(v) < φ(t) < φ(v) | no |

The backward side mirrors these, with *s* as its goal and with the numbers of the backward DFS.

**Otherwise a search runs** from both ends, which take turns. Each neighbour faces the same rules before it is
queued: a "no" drops that node, and a "yes" ends the whole query. So does a meeting of the two sides.

With RCH on, each side follows only its own edges, and "no" needs both queues empty. With it off, each side
follows all edges, and one empty queue is enough.

**Hubs** are an extension that the paper does not have; add them under "Build". The answer is "yes" if *v*
reaches a hub that reaches *t*. It is "no" if *t* reaches a hub that *v* does not, or if a hub reaches *v* but
not *t*.
""",
    "coverage": """
Each cell is one query, from its row to its column. Both are sorted by DFS number, so a node's own range is
the run that starts on the diagonal, and its "above" range is all that lies to the right of that.

Several rules often hold for the same pair. **Decides** credits the first of them, in the order of the table,
trying *s* before *t*. **Holds** counts every pair for which the rule is true, from either end. **Only it**
counts the pairs that would need a search if that rule were gone.
""",
    "practice": """
Each question stops a real recording, and the answer is whatever the index did next. Where it had a tie to
break, or where several rules hold, each of them counts as right.

The same graph and the same seed give the same questions, so a link to this page sets a quiz for a class.

| Rule | Forward: *v* against *t* | Backward: *v* against *s* |
|---|---|---|
| level | L(v) ≥ L(t) | L(s) ≥ L(v) |
| backward level | L′(v) ≤ L′(t) | L′(s) ≤ L′(v) |
| own range | φ(v) ≤ φ(t) ≤ φ̂(v) | φ(v) ≤ φ(s) ≤ φ̂(v) |
| p_tree range | φ(t) lies in it | φ(s) lies in it |
| above | φ(t) > φ̂(v) | φ(s) > φ̂(v) |
| below | φ(t) < φ_min(v) | φ(s) < φ_min(v) |
| gap | φ_gap(v) < φ(t) < φ(v) | φ_gap(v) < φ(s) < φ(v) |
""",
}
