"""What the searched samples should show. Each function counts the goals that an index leaves open."""

from collections import Counter

import numpy as np

from preach_core import Heuristics, Index, QueryTrace
from preach_core.heuristics import RULES
from preach_core.inspection import Kind, Survey, inspect


def tour(index: Index) -> float:
    """Every rule and every ending occurs, many queries search, and one query and one node show it all."""
    survey, labels = _all_pairs(index), index.graph.labels
    longest = np.argsort(-survey.expanded * survey.reachable, kind="stable")[:3]
    traces = [index.explain(*labels.take(np.array(divmod(pair, len(labels))))) for pair in longest]
    return (
        len({rule.value for rule in RULES} - set(survey.rule.tolist()))
        + sum(
            not (survey.ended_with(kind) & survey.searched).any()
            for kind in (Kind.MEET, Kind.EXHAUSTED, Kind.ACCEPT)
        )
        + min(_node_lacks(index, label) for label in labels[2:-4])
        + min((_query_lacks(trace) for trace in traces if trace.reachable), default=9)
        + max(0, 24 - int(np.count_nonzero(survey.expanded > 1))) / 15
    )


def rch_wins(index: Index) -> float:
    """For some query, RCH alone scans far fewer edges than levels alone and DFS ranges alone."""
    rivals = np.minimum(
        _all_pairs(index, Heuristics.LEVELS).scanned, _all_pairs(index, Heuristics.DFS).scanned
    )
    rch = _all_pairs(index, Heuristics.RCH).scanned
    return max(0, 10 - int(((rivals - 2 * rch) * (rch > 1)).max())) / 2


def pruning_fails(index: Index) -> float:
    """Some negative query expands most of the graph, and queues every node that it sees."""
    survey = _all_pairs(index)
    unpruned = survey.ended_with(Kind.EXHAUSTED) & (survey.scanned == survey.expanded - 2)
    return max(0, 12 - int((survey.expanded * unpruned).max())) / 2


def _query_lacks(trace: QueryTrace) -> int:
    expansions = Counter(step.side.value for step in trace.steps if step.kind == "expand")
    prunes = {step.rule for step in trace.steps if step.kind == "prune"}
    return (
        sum(max(0, 2 - expansions[side]) for side in ("forward", "backward"))
        + max(0, 6 - trace.expanded)
        + max(0, 2 - len(prunes))
        + all(rule in Heuristics.LEVELS for rule in prunes if rule)
        + (trace.steps[-1].kind != "meet")
    )


def _node_lacks(index: Index, label: object) -> int:
    """How many of the five forward ranges, and the undecided rest, are void."""
    side = index.node(label).forward
    ranges = side.full + side.empty
    return 5 - len(ranges) + (sum(map(len, ranges)) == index.n_components)


def _all_pairs(index: Index, heuristics: Heuristics = Heuristics.PREACH) -> Survey:
    sources, targets = np.divmod(np.arange(index.graph.n_nodes**2), index.graph.n_nodes)
    return inspect(index).survey(*inspect(index).nodes_of(sources, targets), heuristics)
