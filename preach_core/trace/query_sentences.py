"""One sentence for each step of a query, with the numbers that the kernel compared."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeAlias

from preach_core.heuristics import Heuristics
from preach_core.support.text import counted
from preach_core.trace.steps import Kind, Side, Step, step_nodes

Namer: TypeAlias = Callable[[Hashable], str]
"""Writes a label into a sentence."""

RULE_NAMES = {
    Heuristics.LEVEL: "level",
    Heuristics.BACKWARD_LEVEL: "backward level",
    Heuristics.OWN_RANGE: "own range",
    Heuristics.PTREE_RANGE: "p_tree range",
    Heuristics.ABOVE: "above",
    Heuristics.BELOW: "below",
    Heuristics.GAP: "gap",
    Heuristics.HUBS: "hubs",
    Heuristics.FILTERS: "Bloom filters",
}


def span(first: int, last: int) -> str:
    """A range of DFS numbers, both ends included."""
    return f"{first}..{last}"


def reason(rule: Heuristics, values: Mapping[str, Any], side: Side, node: str, goal: str, name: Namer) -> str:
    """Why a rule holds for a node, in a sentence that has just named it."""
    forward = side is Side.FORWARD
    if rule is Heuristics.HUBS:
        return f"{_hub_reason(values['hub_lies'], forward, goal, name(values['hub']))} (hubs, an extension)"
    if rule is Heuristics.FILTERS:
        return f"{_filter_reason(values['bit_lies'], forward, node, goal, values['bit'])} (Bloom filters, an extension)"
    if rule in Heuristics.LEVELS:
        plain = rule is Heuristics.LEVEL
        level = RULE_NAMES[rule]
        return (
            f"its {level}, {values['level']}, is not {'below' if plain == forward else 'above'} the {level} "
            f"of {goal}, {values['goal_level']}, and every edge leads to a "
            f"{'higher' if plain else 'lower'} {level} (Lemma 2)"
        )
    number = f"{goal} has {'' if forward else 'backward '}DFS number {values['goal_number']}"
    reaches = f"that {node} reaches" if forward else f"that reaches {node}"
    match rule:
        case Heuristics.OWN_RANGE:
            own = span(values["first"], values["last"])
            return f"{number}, inside {own}, the own range of {node}: its DFS subtree (Lemma 3)"
        case Heuristics.PTREE_RANGE:
            extra = span(values["first"], values["last"])
            return f"{number}, inside the p_tree range {extra}, an earlier subtree {reaches} (Lemma 5)"
        case Heuristics.ABOVE:
            return f"{number}, above φ̂ = {values['phi_hat']}, the largest number {reaches} (Lemma 4)"
        case Heuristics.BELOW:
            return f"{number}, below φ_min = {values['phi_min']}, the smallest number {reaches} (Lemma 6)"
        case _:
            return (
                f"{number}, in the gap between φ_gap = {values['phi_gap']} and φ = {values['number']}, "
                f"which holds nothing {reaches} (Lemma 7)"
            )


def _hub_reason(lies: str, forward: bool, goal: str, hub: str) -> str:
    if lies == "between":
        first, last = ("it", goal) if forward else (goal, "it")
        return f"{first} reaches the hub {hub}, which reaches {last}"
    has, lacks = (goal, "it") if lies == "ahead" else ("it", goal)
    if (lies == "ahead") == forward:
        return f"{has} reaches the hub {hub}, and {lacks} does not"
    return f"the hub {hub} reaches {has}, but not {lacks}"


def _filter_reason(lies: str, forward: bool, node: str, goal: str, bit: int) -> str:
    has, lacks = (goal, node) if lies == "ahead" else (node, goal)
    if (lies == "ahead") == forward:
        return f"{has} reaches a node whose hash is {bit}, and {lacks} reaches no such node"
    return f"a node whose hash is {bit} reaches {has}, and no such node reaches {lacks}"


def describe_query_step(
    step: Step, source: Hashable, target: Hashable, heuristics: Heuristics, name: Namer
) -> str:
    """The sentence for one step of the query from `source` to `target`."""
    forward = step.side is Side.FORWARD
    search, node = f"{step.side.capitalize()} search", name(step.node)
    s, t = name(source), name(target)
    start, goal = (s, t) if forward else (t, s)
    on_rch, has_rules = Heuristics.RCH in heuristics, bool(heuristics & ~Heuristics.RCH)
    why = (
        reason(step.rule, step.values, step.side, node if step_nodes(step)[1] >= 0 else start, goal, name)
        if step.rule
        else ""
    )
    match step.kind:
        case Kind.SAME if source == target:
            return f"Yes: every node reaches itself, and so does {s}."
        case Kind.SAME:
            return f"Yes: {s} and {t} lie on a common cycle, so the index holds them as one node."
        case Kind.TEST if not has_rules:
            return f"{search} begins with {start} in its queue."
        case Kind.TEST:
            then = "Next comes the same test from the other end." if forward else "So the search begins."
            return f"First test, {step.side} from {start}: no rule decides. {then}"
        case Kind.REJECT:
            return f"No, without any search. Look {step.side} from {start}: {why}."
        case Kind.ACCEPT if step_nodes(step)[1] < 0:
            return f"Yes, without any search. Look {step.side} from {start}: {why}."
        case Kind.ACCEPT:
            return f"Yes. {search} stops at {node}: {why}."
        case Kind.EXPAND:
            sort = step.side if on_rch else "outgoing" if forward else "incoming"
            edges = (
                counted(step.values["edges"], f"{sort} edge") if step.values["edges"] else f"no {sort} edge"
            )
            return f"{search} takes {node} from its queue. It has {edges} to follow."
        case Kind.QUEUE if not has_rules:
            return f"{search} finds {node}, which is new, and queues it."
        case Kind.QUEUE:
            return f"{search} queues {node}: no rule says whether it lies on a path {'to' if forward else 'from'} {goal}."
        case Kind.PRUNE:
            return f"{search} drops {node}: {why}."
        case Kind.SEEN:
            return f"{search} has met {node} before, and skips it."
        case Kind.MEET:
            return f"Yes. {search} arrives at {node}, where the other side has been: the two halves join."
        case _ if on_rch:
            return (
                f"No. Both queues are empty and the sides never met, so {s} does not reach {t} (Theorem 1)."
            )
        case _:
            return f"No. The {step.side} queue is empty and the sides never met, so {s} does not reach {t}."
