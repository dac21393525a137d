import gzip
import io
import itertools
from pathlib import Path
from random import Random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import preach_core as pc
from docs import plain_preach
from docs.plain_preach import RULES, PlainIndex
from preach_core.checking.own_index.table import COLUMNS
from tests.graphs import all_dags, random_graph

NUMBERED = [name for name in COLUMNS if name.endswith(("order", "number", "hat", "min", "gap"))]
TRAP = nx.DiGraph([(1, 2), (1, 3), (3, 4), (3, 5), (5, 4), (5, 2)])


def frame_of(plain):
    return pd.DataFrame(plain.rows(), dtype=object)


def as_file(frame, **options):
    return io.BytesIO(frame.to_csv(index=False, **options).encode())


def check(graph, **columns):
    return pc.check_index(graph, pd.DataFrame({"node": list(graph), **columns}, dtype=object))


def assert_queries_go_wrong(graph, plain, faults):
    """With all rules on, or else, where the sentence allows for that, with one of them or none."""
    for fault in faults:
        assert (fault.kind == "unsound") == (fault.query is not None)
        if fault.query:
            truth, hidden = nx.has_path(graph, *fault.query), "Another rule may" in str(fault)
            assert ("it does not." in str(fault)) != truth
            choices = [[], *([rule] for rule in RULES)] if hidden else [RULES]
            endings = [list(plain.query(*fault.query, rules))[-1].kind for rules in choices]
            assert any((ending in ("same", "meet", "accept")) != truth for ending in endings), str(fault)


@pytest.mark.parametrize("seed", range(24))
def test_the_plain_version_passes_however_it_breaks_ties(seed):
    graph = random_graph(seed)
    frame = frame_of(PlainIndex(graph, Random(seed))).sample(frac=1, random_state=seed)
    if from_zero := seed % 4 >= 2:
        frame[NUMBERED] -= 1
    report = pc.check_index(graph, as_file(frame) if seed % 2 else frame)
    assert (report.faults, list(report.columns)) == ((), list(COLUMNS))
    assert ["counts from 0" in note for note in report.notes] == [True, True] * from_zero


def plant(plain, column, rng):
    """Change one value of the plain index, and return its node."""
    node = rng.choice(plain.nodes)
    side, _, name = column.partition("_")
    if column == "component":
        node = rng.choice(list(plain.component))
        plain.component[node] = rng.choice([v for v in plain.nodes if v != plain.component[node]])
    elif column == "order":
        node = rng.choice([v for v in plain.nodes if all(plain.neighbours[side][v] for side in plain.upward)])
        plain.order[node] = 0
        for side, v in itertools.product(plain.upward, plain.nodes):
            plain.upward[side][v] = [w for w in plain.neighbours[side][v] if plain.order[w] > plain.order[v]]
    else:
        old = getattr(own := plain.values[side][node], name)
        others = [None, *plain.nodes] if name == "p_tree" else range(max(old - 4, 0), old + 5)
        setattr(own, name, rng.choice([value for value in others if value != old]))
    return node


@pytest.mark.parametrize("column", COLUMNS)
def test_a_planted_fault_is_named_first_and_its_kind_is_true(column):
    kinds = []
    for seed in range(12):
        graph, rng = nx.gnp_random_graph(14, 0.3, seed), Random(seed)
        graph = nx.DiGraph([*graph.edges, *([max(graph.edges)[::-1]] * (seed % 2))])
        plain = PlainIndex(graph, rng)
        right, node = frame_of(plain).set_index("node"), plant(plain, column, rng)
        report = pc.check_index(graph, frame_of(plain))
        if report.faults:
            first = report.faults[0]
            assert (first.node, first.column, first.inherited) == (node, column, False)
            assert column.endswith(("order", "p_tree", "component")) or first.expected == right[column][node]
            assert_queries_go_wrong(graph, plain, report.faults)
            kinds.append(first.kind)
        else:  # Only these two allow more than one right value.
            assert column.endswith(("phi_gap", "p_tree"))
        if all(fault.kind == "weaker" for fault in report.faults):
            pairs = itertools.product(graph, graph)
            assert all(plain.reachable(s, t) == nx.has_path(graph, s, t) for s, t in pairs)
    assert "unsound" in kinds


def mutated(old, new):
    source, names = (
        Path(plain_preach.__file__).read_text(encoding="utf-8"),
        {"__name__": plain_preach.__name__},
    )
    assert source.count(old) == 1
    exec(source.replace(old, new), names)
    return names["PlainIndex"]


@pytest.mark.parametrize(
    ("old", "new", "ending", "kind"),
    [
        ("max(at[w].level, at[v].level + 1)", "at[v].level + 1", "level", "unsound"),
        ("at[v].phi_hat = number", "at[v].phi_hat = number + 1", "phi_hat", "unsound"),
        ("[at[w].phi_min for w in neighbours]", "[at[w].number for w in neighbours]", "phi_min", "unsound"),
        (
            "{w: max(at[w].phi_gap, ",
            "{w: max(at[w].phi_gap * (at[w].phi_gap < own.number), ",
            "phi_gap",
            "unsound",
        ),
        ("if at[w].number < own.number else 0", "", "phi_gap", "weaker"),
        ("own.p_tree = max(", "own.p_tree = min(", "p_tree", "weaker"),
    ],
)
def test_a_bug_in_the_code_is_traced_to_its_column_and_causes_come_first(old, new, ending, kind):
    graph = nx.DiGraph(nx.gnm_random_graph(60, 130, 1).edges)
    plain = mutated(old, new)(graph, Random(1))
    report = pc.check_index(graph, frame_of(plain))
    assert (report.faults[0].column.endswith(ending), report.faults[0].kind) == (True, kind)
    assert ("answers are right" in report.summary()) == (kind == "weaker")
    inherited = [fault.inherited for fault in report.faults]
    assert inherited == sorted(inherited) and not inherited[0]
    assert_queries_go_wrong(graph, plain, report.faults)


def all_searches(graph, order=(), stack=()):
    """The order of the nodes in each depth-first search, from any roots."""
    fresh = [w for w in (graph[stack[-1]] if stack else graph) if w not in order]
    if not fresh:
        return all_searches(graph, order, stack[:-1]) if stack else {order}
    return set().union(*(all_searches(graph, (*order, w), (*stack, w)) for w in fresh))


@pytest.mark.parametrize("graph", list(all_dags(4))[3::6])
def test_exactly_the_valid_orders_and_searches_pass(graph):
    index, searches = pc.build_index(graph), all_searches(graph)
    for order in itertools.permutations(graph):
        frame = pd.DataFrame({"node": order, "order": range(4), "forward_number": range(1, 5)})
        wrong = pc.check_index(index, frame).columns
        rests = [(v, graph.subgraph(order[place:])) for place, v in enumerate(order)]
        assert (not wrong["order"]) == all(0 in (rest.in_degree(v), rest.out_degree(v)) for v, rest in rests)
        assert (not wrong["forward_number"]) == (order in searches)


@pytest.mark.parametrize("seed", range(0, 30, 3))
def test_the_widest_sound_gaps_pass_and_none_wider(seed):
    graph = random_graph(seed, most=20)
    number = {v: own.number for v, own in PlainIndex(graph, Random(seed)).values["forward"].items()}
    reached = [[number[w] for w in nx.descendants(graph, v) if number[w] < number[v]] for v in graph]
    widest, numbers = np.array([max(each, default=0) for each in reached]), [number[v] for v in graph]
    assert check(graph, number=numbers, phi_gap=widest).ok
    faults = check(graph, number=numbers, phi_gap=widest - 1).faults
    assert {f.node: f.kind for f in faults} == dict.fromkeys(np.flatnonzero(widest), "unsound")


def test_a_report_says_what_is_wrong_why_and_what_follows():
    graph = nx.DiGraph([*TRAP.edges, (6, 5)])
    report = check(graph, phi=range(1, 7), phi_min=[1, 2, 3, 4, 4, 4], phi_gap=[4, 0, 0, 0, 4, 5], colour=0)
    assert report.lines() == [
        "Found 4 wrong values, in forward_phi_min and forward_phi_gap. The index is unsound.",
        "1. forward_phi_min of 5 is 4, but should be 2: its successor 2 has φ_min 2, and none has less (Lemma 6). "
        "This is unsound: the rule “below” denies that 5 reaches 2, though it does.",
        "2. forward_phi_gap of 3 is 0, but should be 4: its successor 5 has φ_gap 4, and none offers more (Lemma 7). "
        "An offer counts even where it is not below the node's own number. This is unsound: the rule “gap” denies "
        "that 3 reaches 2, though it does. Another rule may decide that query first, and hide the fault.",
        "3. forward_phi_min of 3 is 3, but should be 2: its successor 5 has φ_min 2, and none has less (Lemma 6). "
        "It follows from a wrong value of 5. This is unsound: the rule “below” denies that 3 reaches 2, though it does.",
        "4. forward_phi_min of 6 is 4, but should be 2: its successor 5 has φ_min 2, and none has less (Lemma 6). "
        "It follows from a wrong value of 5. This is unsound: the rule “below” denies that 6 reaches 2, though it does.",
        "Note: Not checked, because the index has no such column: “colour”.",
    ]
    assert report.to_frame().iloc[0].tolist()[:7] == [5, "forward_phi_min", "unsound", 4, 2, 5, 2]


def test_many_harmless_faults_do_not_hide_a_harmful_one():
    graph = nx.DiGraph([("a", "b"), ("b", "c"), *((0, leaf) for leaf in range(1, 31))])
    report = check(graph, level=[-1, 0, 2, 0, *[5] * 30])
    assert (report.n_faults, {fault.kind for fault in report.faults}) == (32, {"weaker"})
    graph.add_edges_from([("x", "y"), ("y", "z")])
    report = check(graph, level=[0, 1, 2, 0, *[5] * 30, 1, 2, 2])
    assert (report.faults[-1].query, report.summary()[-8:]) == (("y", "z"), "unsound.")


def test_the_usual_misreadings_are_recognised():
    assert "times at which nodes are left" in str(check(TRAP, number=[5, 1, 4, 2, 3], phi_hat=5))
    assert "counts from 1" in check(TRAP, level=[1, 4, 2, 4, 3]).notes[0]
    assert "so is that of 1" in str(check(nx.DiGraph([(1, 2)]), order=[7, 7]).faults[0])
    loop = nx.DiGraph([(1, 2), (2, 1)])
    assert "2 and 1 reach each other" in str(check(loop, number=[1, 2]).faults[0])
    assert "2 and 1 reach each other" in str(check(loop, component=[0, 1]).faults[0])


def test_a_search_that_leaves_a_node_too_soon_is_refused_with_all_that_rests_on_it():
    report = check(
        nx.DiGraph([("a", "b"), ("a", "c"), ("b", "d")]), number=[1, 2, 3, 4], phi_hat=[4, 4, 3, 4]
    )
    assert (report.faults[0].node, report.faults[0].query) == ("c", ("b", "c"))
    assert "stands on b, whose successor d has no number yet" in str(report)
    assert report.notes == ("Not checked until the values that they rest on are right: forward_phi_hat.",)


def test_a_table_may_come_in_many_forms(tmp_path):
    edges = [("007", "NA"), ("NA", "007"), ("=x", "NA"), ("a,b", "=x"), ("é", "=x"), ("0", "a,b")]
    index = pc.build_index(pc.Graph.from_edges(edges))
    frame = index.to_frame()
    (tmp_path / "v.csv.gz").write_bytes(gzip.compress(frame.to_csv(sep=";").encode("utf-16")))
    forms = [tmp_path / "v.csv.gz", as_file(frame, sep="\t"), frame.set_index("node"), frame[1:]]
    assert all(len(pc.check_index(index, form).columns) == len(COLUMNS) for form in forms[:1] + forms[2:])
    assert all(pc.check_index(index, form).ok for form in [*forms, *(frame[["node", c]] for c in COLUMNS)])
    for graph in (pc.read_graph(io.BytesIO(b"1 2\n3 2\n")), pc.Graph.from_arrays([0, 2], [1, 1], 3)):
        floats = pd.read_csv(as_file(pc.build_index(graph).to_frame()))
        assert pc.check_index(graph, floats).ok and pc.check_index(graph, as_file(floats)).ok
    assert pc.check_index(pc.Graph.from_edges([]), io.BytesIO(b"node,order,component,phi,phi_gap")).ok


def test_titles_empty_rows_and_spaced_names_do_no_harm():
    text = b"sep=;\nMy node values\n\nForward Level; Node\n0; a\n;\n  \n2; b"
    [fault] = pc.check_index(nx.DiGraph([("a", "b")]), io.BytesIO(text)).faults
    assert (fault.node, fault.column, fault.found) == ("b", "forward_level", 2)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "cannot be read. It is empty"),
        ("node,order\na,1\n,2", "Row 2 of the table names no node"),
        ("node,order\na,1,2\n", "cannot be read.*Expected 2 columns"),
        ("name,order\na,1\nb,2", "needs a column named node.*It has “name” and “order”"),
        ("node,colour\na,1\nb,2", "at least one of"),
        ("node,phi,number\na,1,1\nb,2,2", "more than one column for forward_number"),
        ("node,order\na,1", "no row for 'b'"),
        ("node,order\na,1\nb,2\na,3", "more than one row for 'a'"),
        ("node,order\na,1\nbb,2", "names “bb”, which is no node"),
        ("node,order\na,1\nb,", "order of 'b' is blank"),
        ("node,order\na,1.5\nb,2", "order of 'a' is “1.5”"),
        ("node,component\na,\nb,2", "component of 'a' is blank"),
        ("node,phi,p_tree\na,1,\nb,2,z", "forward_p_tree names “z”"),
        ("node,phi_hat\na,2\nb,1", "Add the column forward_number"),
    ],
)
def test_a_table_that_cannot_be_judged_says_why(text, words):
    with pytest.raises(pc.PreachError, match=words):
        pc.check_index(nx.DiGraph([("a", "b")]), io.BytesIO(text.encode()))
