"""The index, one module per step of the paper.

    Graph ─ condense → Dag ─┬ contract → each edge, stored once, on its side
                            ├ levels   → L, L′ and the size of each root's tree
                            ├ ranges   → φ, φ̂, φ_min, φ_gap and p_tree, per side
                            └ hubs, filters, tuning → bit masks (extensions, not in the paper)

`build/` runs these steps and returns the `Tables`, which `query/` reads and `storage/` saves. From
`condense` on, a "node" is a strongly connected component of the input. Every kernel takes a `log`: given
None, numba compiles the recording away, so the code that is watched is the code that is timed.

These arguments mean the same in every kernel, and each kernel describes its others:

    records      `records[node, side, column]`: the numbers that a query compares (`records.py`)
    first, head  The adjacency of one side: v's neighbours are `head[first[v]:first[v + 1]]`
    masks        `masks[node, side]`: a bit for each hub that the node reaches on that side (`build/hubs.py`)
    filters      The same for the Bloom filters of a tuned index (`build/filters.py`)
    scratch      The queues and marks of one search (`query/search.py`)
    switches     The value of a `Heuristics`: the rules that are on, and whether to use the hierarchy
    log          Receives the decisions, or is None (`log.py`)
    signals      Counts the nodes done, and says when to stop (`support/progress.py`)

To follow the algorithm, skip `batch`, `prefetching` and `signals`, and read `natural(x)` and `shaped(x, …)`
as x: they serve speed and progress reports, and change no result. docs/plain_preach.py is the same
algorithm without any of that.
"""
