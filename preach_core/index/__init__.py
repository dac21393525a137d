"""The index, one module per step of the paper.

    Graph ─ condense → Dag ─┬ contract → each edge, stored once, on its side
                            ├ levels   → L, L′ and the size of each root's tree
                            ├ ranges   → φ, φ̂, φ_min, φ_gap and p_tree, per side
                            └ hubs     → bit masks (an extension)

`build/` runs these steps and returns the `Tables`, which `query/` reads and `storage/` saves. From
`condense` on, a "node" is a strongly connected component of the input. Every kernel takes a `log`: given
None, numba compiles the recording away, so the code that is watched is the code that is timed.

To follow the algorithm, skip `batch`, `prefetching` and `signals`, and read `natural(x)` and `shaped(x, …)`
as x: they serve speed and progress reports, and change no result.
"""
