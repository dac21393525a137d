"""A query on the map, where each tick is one scanned edge."""

import numpy as np

from explorer.scene.map import Band, Map, Spots, places
from explorer.scene.model import Panel
from explorer.scene.names import Names
from explorer.scene.styles import SIDE_NAMES
from explorer.views.query.wording import setting_name
from preach_core import Heuristics, Index, QueryTrace
from preach_core.inspection import FORWARD, SIDES, Kind, inspect, sentence, step_nodes

MOST_STEPS = 3_000_000
_TOLD_STEPS, _LONGEST_PATH = 700, 1000
_ALONG_AN_EDGE = (Kind.QUEUE, Kind.PRUNE, Kind.SEEN, Kind.MEET, Kind.ACCEPT)


def search_panel(
    index: Index, source: int, target: int, heuristics: Heuristics | None
) -> tuple[Panel, QueryTrace]:
    """Every dot comes from the recording. The trace holds the steps that get a sentence."""
    inside, bold = inspect(index), Names(index).bold_label
    trace, path = inside.explain(source, target, heuristics, _TOLD_STEPS)
    ends = inside.dag.component[[source, target]].tolist()
    steps = inside.recording(ends[0], ends[1], heuristics, min(trace.n_steps, MOST_STEPS))
    scans = steps.of_kind(*_ALONG_AN_EDGE) & (steps.via >= 0)
    ticks = np.cumsum(scans, dtype=np.int32)
    ticks[-1] = trace.scanned  # A recording that is full still ends with the last step.
    queued = steps.of_kind(Kind.QUEUE)
    groups = {f"{SIDE_NAMES[side]}-dot": queued & (steps.side == side) for side in SIDES}
    groups |= {
        "pruned-dot": steps.of_kind(Kind.PRUNE),
        "decisive-dot": scans & steps.of_kind(Kind.MEET, Kind.ACCEPT),
    }
    told = []
    for step in trace.steps[:-1]:
        if step.kind in _ALONG_AN_EDGE:
            node, via = step_nodes(step)
            tail, head = (via, node) if step.side.number == FORWARD else (node, via)
            told.append((sentence(trace, step, bold), tail, head))
    drawn = Map(
        [Spots(style, steps.node[chosen], ticks[chosen]) for style, chosen in groups.items()],
        [(ends[0], "s"), (ends[1], "t")] if ends[0] != ends[1] else [(ends[0], "s")],
        _outside(index, *ends) if Heuristics.LEVEL in trace.heuristics and trace.expanded else [],
        path if path and len(path) <= _LONGEST_PATH else (),
        told,
        sentence(trace, trace.steps[-1], bold),
    )
    return Panel([], title=setting_name(trace.heuristics), map=drawn, work=trace.scanned), trace


def _outside(index: Index, source: int, target: int) -> list[Band]:
    """The level rule keeps both searches strictly between the levels of s and t."""
    borders, levels = places(index, FORWARD, True).borders, inspect(index).levels(FORWARD)
    return [
        Band("level-band", right=borders[levels[source] + 1]),
        Band("level-band", left=borders[levels[target]]),
    ]


def unrecorded(*traces: QueryTrace) -> str:
    """A remark for the caption, if a search was too long to record."""
    full = any(trace.n_steps > MOST_STEPS for trace in traces)
    return f" Only the first {MOST_STEPS:,} steps of a search leave dots. The counts are exact." * full
