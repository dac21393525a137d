"""All seven tests of a pair at once, as the kernel evaluates them."""

from explorer.scene.model import Table
from preach_core import Heuristics, Index, Step
from preach_core.heuristics import EXTENSIONS, RULES
from preach_core.inspection import FORWARD, RULE_NAMES, SIDES, inspect, span

_BIT_TESTS = {Heuristics.HUBS: "hub test", Heuristics.FILTERS: "a bit is missing"}
_SYMBOLS = {
    Heuristics.LEVEL: "L(s) ≥ L(t)",
    Heuristics.BACKWARD_LEVEL: "L′(s) ≤ L′(t)",
    Heuristics.OWN_RANGE: "φ({goal}) in φ({v})..φ̂({v})",
    Heuristics.PTREE_RANGE: "φ({goal}) in p_tree({v})",
    Heuristics.ABOVE: "φ({goal}) > φ̂({v})",
    Heuristics.BELOW: "φ({goal}) < φ_min({v})",
    Heuristics.GAP: "φ_gap({v}) < φ({goal}) < φ({v})",
}


def condition(index: Index, rule: Heuristics, node: int, goal: int, side: int) -> str:
    """A rule's condition, with the numbers filled in."""
    number, low, high = inspect(index).compared(rule, node, goal, side)
    first, second = (low, number) if side == FORWARD else (number, low)
    return {
        Heuristics.LEVEL: f"{first} ≥ {second}",
        Heuristics.BACKWARD_LEVEL: f"{first} ≤ {second}",
        Heuristics.OWN_RANGE: f"{number} in {span(low, high)}",
        Heuristics.PTREE_RANGE: f"{number} in {span(low, high)}" if low else f"{number} in ∅",
        Heuristics.ABOVE: f"{number} > {low}",
        Heuristics.BELOW: f"{number} < {low}",
        Heuristics.GAP: f"{low} < {number} < {high}",
    }[rule]


def first_test_table(index: Index, ends: tuple[int, int], heuristics: Heuristics, step: Step) -> Table:
    """Each rule on each side, in symbols and in numbers, with the one that decided at `step` emphasised."""
    tests = inspect(index).first_tests([ends[0]], [ends[1]])
    table = Table(["In order", "First forward from s", "Then backward from t"], [])
    for rule in (*RULES, *(EXTENSIONS & inspect(index).heuristics)):
        row = [
            RULE_NAMES[rule].removesuffix(" range").replace("backward", "backw.")
            + ("" if rule in heuristics else " (off)")
        ]
        for side in SIDES:
            held = tests.holds(rule)[0, side]
            text = _BIT_TESTS.get(rule)
            if not text:
                symbols = _SYMBOLS[rule].format(v="st"[side], goal="ts"[side])
                text = f"{symbols}\n{condition(index, rule, ends[side], ends[1 - side], side)}"
            row.append(
                f"{text} ⇒ {'yes' if tests.says_yes(rule)[0, side] else 'no'}" if held else f"{text}: false"
            )
            if not held:
                table.muted.append((len(table.rows), side + 1))
            if rule is step.rule and side == step.side.number:
                table.stress.append((len(table.rows), side + 1))
        table.rows.append(row)
    return table
