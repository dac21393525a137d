"""The rules as the lessons print them, evaluated on an index."""

import itertools
import operator
import re

import pytest

import preach_core as pc
from explorer.views.how_it_works import LESSONS
from preach_core.heuristics import FULL_RANGES, RULES
from preach_core.inspection import BACKWARD, FORWARD, RULE_NAMES, inspect
from tests.graphs import random_graph

SIGNS = {"<": operator.lt, ">": operator.gt, "≤": operator.le, "≥": operator.ge}


def table_of(lesson):
    """Each rule's cells, without the first."""
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in LESSONS[lesson].splitlines()]
    cells = {row[0]: row[1:] for row in rows if row}
    return {rule: cells.get(RULE_NAMES[rule]) or cells.get(RULE_NAMES[rule].split()[0]) for rule in RULES}


def holds(condition, inside, side, nodes):
    """Evaluate a chain such as `φ(v) ≤ φ(t) ≤ φ̂(v)`, where `nodes` says who v, s and t are."""
    own = inside.values(side)
    arrays = {"φ": own.phi, "φ̂": own.phi_hat, "φ_min": own.phi_min, "φ_gap": own.phi_gap}
    arrays |= {"L": inside.levels(FORWARD), "L′": inside.levels(BACKWARD)}
    numbers = [arrays[name][nodes[node]] for name, node in re.findall(r"(\S+)\((\w)\)", condition)]
    signs = condition.split()[1::2]
    return all(SIGNS[sign](*pair) for sign, pair in zip(signs, itertools.pairwise(numbers), strict=True))


@pytest.mark.parametrize(
    ("lesson", "column", "side"), [("query", 0, FORWARD), ("practice", 0, FORWARD), ("practice", 1, BACKWARD)]
)
def test_a_printed_condition_holds_exactly_where_its_rule_does(lesson, column, side):
    inside = inspect(pc.build_index(random_graph(9, most=25)))
    pairs = list(itertools.permutations(range(inside.dag.n_nodes), 2))
    tests = inside.first_tests(*zip(*pairs, strict=True))
    for rule, cells in table_of(lesson).items():
        if rule is not pc.Heuristics.PTREE_RANGE:  # Its condition is put in words.
            nodes = [{"v": s, "t": t} if side == FORWARD else {"s": s, "v": t} for s, t in pairs]
            printed = [holds(cells[column], inside, side, who) for who in nodes]
            assert printed == tests.holds(rule)[:, side].tolist(), cells[column]


@pytest.mark.parametrize("lesson", ["query", "ranges"])
def test_only_the_full_ranges_are_printed_as_saying_yes(lesson):
    says = {rule: cells[1] for rule, cells in table_of(lesson).items() if cells}
    rules = RULES if lesson == "query" else pc.Heuristics.DFS
    assert says == {rule: "yes" if rule in FULL_RANGES else "no" for rule in rules}
