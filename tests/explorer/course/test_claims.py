"""Each claim of the course, beside its words, against NetworkX or the index."""

import itertools
import random
import re

import networkx as nx
import pytest

import preach_core as pc
from explorer.course.chapters import read_course
from explorer.course.facts import filled, flood_bytes, graph_of, rival_times, scanned
from explorer.course.pictures import picture
from explorer.samples import samples
from explorer.views.ranges.offers import GAP, MIN, TREE, Offers
from preach_core.experiments.published import instances
from preach_core.heuristics import RULES
from preach_core.inspection import FORWARD

COURSE = read_course()


def says(chapter, *phrases):
    text = " ".join(" ".join(filled(screen.text, screen).split()) for screen in COURSE[chapter].screens)
    assert [phrase for phrase in phrases if phrase not in text.replace("*", "")] == []
    return True


def graph(chapter, number=1):
    index = graph_of(COURSE[chapter].screens[number - 1].settings["graph"])
    return index, index.graph.to_networkx()


def random_dags():
    for seed in range(40):
        rng = random.Random(seed)
        pairs = list(itertools.combinations(rng.sample("ABCDEFGHJKMN", 12), 2))
        index = graph_of(" ".join(map("".join, rng.sample(pairs, rng.randint(10, 24)))))
        yield index, index.graph.to_networkx()


def test_the_flood_says_no_and_shrinks_with_each_idea():
    flood = graph_of("flood")
    assert says("problem", "only to say no") and not nx.has_path(
        flood.graph.to_networkx(), *samples()["flood"].query
    )
    plain, levels, ranges, preach = scanned().values()
    assert plain > levels > ranges > preach
    for chapter, before, after in (
        ("levels", plain, levels),
        ("ranges", levels, ranges),
        ("hierarchy", ranges, preach),
    ):
        assert says(chapter, f"flood shrinks from {before:,} edges to {after:,}")
        race = next(screen for screen in COURSE[chapter].screens if "The flood" in screen.title)
        assert [panel.work for panel in picture(race)[0].panels] == [after, before]
    rng = random.Random(0)
    searched = [flood.explain(*rng.sample(flood.graph.labels[:], 2)).expanded > 0 for _ in range(200)]
    assert says("problem", "answer most questions with no search") and sum(searched) < 100


def test_plain_search_says_no_on_one_empty_queue():
    trace = graph("problem", 4)[0].explain("B", "E", heuristics=pc.Heuristics.NONE)
    right = next(choice.text for choice in COURSE["problem"].screens[3].choices if choice.is_right)
    assert "one side has nothing left" in right
    assert not trace.reachable
    queued, expanded = (
        {step.node for step in trace.steps if step.kind == kind} for kind in ("queue", "expand")
    )
    assert queued - expanded, "the other side still had a node to take"


def test_the_cycles_chapter():
    index, digraph = graph("cycles")
    assert sorted(
        "".join(sorted(group)) for group in nx.strongly_connected_components(digraph) if len(group) > 1
    ) == ["BCD", "EF"]
    assert says(
        "cycles",
        "B, C and D lie on a cycle",
        "The same goes for E and F",
        "goes by its alphabetically first letter",
    )
    assert index.to_frame()["component"].tolist() == list("ABBBEEG")


def test_the_levels_chapter():
    index, digraph = graph("levels")
    assert says(
        "levels", f"longest path is {' → '.join(nx.dag_longest_path(digraph))}", "straight from the source A"
    )
    assert digraph.has_edge("A", "H")
    assert index.node("A").forward.level == index.node("C").forward.level
    rules = {name: index.explain(name, "D", heuristics=pc.Heuristics.LEVELS).steps[0].rule for name in "EAC"}
    assert rules == {"E": pc.Heuristics.LEVEL, "A": pc.Heuristics.BACKWARD_LEVEL, "C": None}
    assert not nx.has_path(digraph, "C", "D")
    assert says("levels", "E is ruled out by its level, and A by its backward level. C passes both tests")


def test_the_ranges_chapter():
    index, digraph = graph("ranges")
    at = {name: index.node(name).forward for name in digraph}
    owner = {node: max({"A", "B", "C"} & (nx.ancestors(digraph, node) | {node})) for node in digraph}
    assert ["".join(sorted(node for node in owner if owner[node] == root)) for root in "CBA"] == [
        "CEGH",
        "BDF",
        "A",
    ]
    assert sorted("ABC", key=lambda root: at[root].number) == list("CBA")
    assert len(nx.descendants(digraph, "B")) > len(nx.descendants(digraph, "C"))
    assert says(
        "ranges", "C gets C, E, G and H. B gets B, D and F, and A only itself. So the order is C, B, A"
    )
    assert sorted(digraph["D"]) == list("EFG")
    assert says("ranges", "its gap holds just B") and list(at["D"].empty[2]) == [at["B"].number]
    assert says(
        "ranges",
        "D takes E's subtree, so its p_tree is E",
        "two full ranges and three empty ones, and they settle every",
    )
    assert (len(at["D"].full), sum(map(len, at["D"].full + at["D"].empty))) == (2, len(at))
    assert says("ranges", "Its one neighbour D is later") and list(digraph["B"]) == ["D"]
    assert at["D"].number > at["B"].number
    assert (at["B"].phi_min, at["B"].phi_gap, at["B"].p_tree) == (at["D"].phi_min, at["D"].phi_gap, "E")
    assert says("ranges", "F and G offer equally long ranges, and F comes first", "A reaches G, but not H")
    assert (len(at["F"].full[0]), at["A"].p_tree) == (len(at["G"].full[0]), "F")
    assert not {at["G"].number, at["H"].number} & set().union(*at["A"].full, *at["A"].empty)
    assert (nx.has_path(digraph, "A", "G"), nx.has_path(digraph, "A", "H")) == (True, False)
    small = graph("ranges", 6)[0]
    assert (
        small.node("A").forward.phi_gap == small.node("C").forward.phi_gap >= small.node("A").forward.number
    )


def test_the_hierarchy_and_query_chapters():
    index, digraph = graph("hierarchy")
    assert says("hierarchy", "B → E → G has the orders") and nx.is_path(digraph, "BEG")
    assert index.node("B").order < index.node("E").order > index.node("G").order
    hub = graph("hierarchy", 4)[1]
    assert says("hierarchy", "each of A, B and C to each of E, F and G: more edges than the whole graph had")
    assert (sorted(hub.pred["D"]), sorted(hub["D"])) == (list("ABC"), list("EFG"))
    assert hub.in_degree("D") * hub.out_degree("D") > hub.number_of_edges()
    index = graph("query")[0]
    assert says("query", "A stores the forward edge to F, and G the backward edge from E")
    assert (index.node("A").forward.edges, index.node("G").backward.edges) == (("F",), ("E",))
    endings = [
        index.explain(*screen.settings["picture"].split()[1:3]).steps[-1]
        for screen in COURSE["query"].screens[:4]
    ]
    assert [step.kind for step in endings] == ["reject", "accept", "meet", "exhausted"]
    assert [step.side for step in endings[:2]] == ["forward", "backward"]


def test_the_cost_chapter():
    flood, (_, times) = graph_of("flood"), rival_times()
    assert says("cost", "16 numbers", "64 bytes per node and 4 per edge")
    assert flood_bytes()["index"] == pytest.approx(64 * flood.n_components + 4 * flood.graph.n_edges, abs=200)
    assert says("cost", "Their queries take about as long as PReaCH's, and are far quicker on some graphs")
    assert says("cost", "on some large graphs they did not finish")
    for rival in ("TF", "PPL"):
        assert 0.6 < times["query"][rival] < 1.6
        assert min(paper.figure(f"{rival} +") or 1 for paper in instances().values()) < 0.1
        assert not all(paper.figure(f"{rival} build") for paper in instances().values())
    assert says("cost", "no rule holds at any node")
    assert not any(step.rule for step in graph("cost", 3)[0].explain("B", "V").steps)


@pytest.mark.parametrize("side", ["forward", "backward"])
def test_the_rules_for_working_a_dfs_by_hand_give_the_index(side):
    assert says(
        "ranges",
        "the alphabetically last source that reaches it",
        "Sources with equal counts go in alphabetical order",
        "the alphabetically last sink that it reaches",
        "each neighbour offers its own φ_min. The smallest offer wins",
        "An earlier neighbour, with a smaller number than v, offers its φ̂",
        "A later neighbour hands on its own φ_gap. - The largest offer wins. With no offer, φ_gap is 0",
        "An offer counts only if it starts below φ(v)",
        "The longest wins. In a tie the alphabetically first neighbour wins, and its own range before its p_tree range",
    )
    for index, digraph in random_dags():
        dag = digraph if side == "forward" else digraph.reverse()
        at = {name: getattr(index.node(name), side) for name in dag}
        sources = sorted(node for node in dag if not dag.in_degree(node))
        owners = [max(set(sources) & (nx.ancestors(dag, node) | {node})) for node in dag]
        rooted = nx.DiGraph([("*", root) for root in sorted(sources, key=lambda root: -owners.count(root))])
        rooted.add_edges_from(sorted(dag.edges))
        assert list(nx.dfs_preorder_nodes(rooted, "*"))[1:] == sorted(dag, key=lambda node: at[node].number)
        for node, own in at.items():
            near = [at[other] for other in sorted(dag[node])]
            assert own.phi_min == min([own.number, *(other.phi_min for other in near)])
            assert own.phi_gap == max(
                (w.phi_hat if w.number < own.number else w.phi_gap for w in near), default=0
            )
            trees = [
                p for w in sorted(dag[node]) for p in (w, at[w].p_tree) if p and at[p].number < own.number
            ]
            assert own.p_tree == max(trees, key=lambda p: len(at[p].full[0]), default=None)


def test_the_offers_on_the_number_line_are_won_as_the_course_says():
    for index, _ in random_dags():
        for node in range(index.n_components):
            offers = Offers(index, node, FORWARD)
            for lane, worth in ((MIN, lambda numbers: -numbers[0]), (GAP, max), (TREE, len)):
                made = [offer for offer in offers.all if offer.lane == lane]
                counting = [offer for offer in made if lane == GAP or offer.numbers[0] < offers.own.phi]
                best = max(counting, key=lambda offer: worth(offer.numbers), default=None)
                for offer in made:
                    if offer not in counting:
                        expected = "does not count"
                    else:
                        expected = (
                            "is taken"
                            if offer is best
                            else "ties"
                            if worth(offer.numbers) == worth(best.numbers)
                            else "loses"
                        )
                    assert offer.why.startswith(expected)


def test_the_rules_for_contracting_by_hand_give_the_index():
    assert says(
        "hierarchy",
        "A source's remaining edges become forward edges. - A sink's remaining edges become backward edges",
        "lowest priority goes next. That is its number of edges",
        "in and out, after merging cycles and before any contraction",
        "the node that has waited longest goes. Nodes that join at the same moment line up alphabetically",
    )
    for index, digraph in random_dags():
        left, queue = digraph.copy(), []
        while left:
            queue += sorted(
                v for v in left if v not in queue and not (left.in_degree(v) and left.out_degree(v))
            )
            node = min(queue, key=digraph.degree)
            stored = index.node(node)
            assert stored.order == len(digraph) - len(left) + 1
            assert (stored.forward.edges, stored.backward.edges) == (
                tuple(sorted(left[node])),
                tuple(sorted(left.pred[node])),
            )
            queue.remove(node)
            left.remove_node(node)


@pytest.mark.parametrize(("screen", "side"), [(0, "forward"), (1, "backward")])
def test_the_tables_of_rules_decide_as_the_index_does(screen, side):
    rows = re.findall(r"\| .+? \| (.+?) \| (yes|no) \|", COURSE["query"].screens[screen].text)
    symbols = {"φ_gap": "phi_gap", "φ_min": "phi_min", "φ̂": "phi_hat", "φ": "number"}
    for index, digraph in itertools.islice(random_dags(), 8):
        for s, t in itertools.permutations(digraph, 2):
            nodes = {"s": index.node(s), "t": index.node(t), "v": index.node((s, t)[screen])}
            steps = index.explain(s, t).steps
            if len(steps) > screen:
                held = (
                    (rule, "accept" if answer == "yes" else "reject")
                    for rule, (condition, answer) in zip(RULES, rows, strict=True)
                    if holds(condition, nodes, side, symbols)
                )
                assert (steps[screen].rule, steps[screen].kind) == next(held, (None, "test"))


def holds(condition, nodes, side, symbols):
    def value(symbol, name):
        if symbol.startswith("L"):
            return (nodes[name].forward if symbol == "L" else nodes[name].backward).level
        return getattr(getattr(nodes[name], side), symbols[symbol])

    numbers = [value(*found) for found in re.findall(r"([^ .]+)\((\w)\)", condition)]
    if "its range" in condition:
        return any(numbers[0] in full for full in getattr(nodes["v"], side).full[1:])
    if " in " in condition:
        return numbers[1] <= numbers[0] <= numbers[2]
    signs = zip(re.findall("[<>≤≥]", condition), itertools.pairwise(numbers), strict=True)
    return all({"<": a < b, ">": a > b, "≤": a <= b, "≥": a >= b}[sign] for sign, (a, b) in signs)
