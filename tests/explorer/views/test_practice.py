import re

import networkx as nx

import preach_core as pc
from explorer.samples import samples
from explorer.views.practice import question
from preach_core.heuristics import RULES
from tests.core.trace.test_trace import first_rule

TOUR = pc.build_index(samples()["tour"].graph())


def names(frame):
    return re.findall(r"\x02(.*?)\x03", frame.say)


def test_a_seed_gives_everyone_the_same_questions():
    def quiz(seed):
        index = pc.build_index(samples()["tour"].graph())
        return [question(index, seed, number).scene.to_dict()["key"] for number in range(6)]

    assert quiz(7) == quiz(7) != quiz(8)


def test_a_quiz_does_not_repeat_itself():
    scenes = [question(TOUR, 1, number).scene.to_dict()["key"] for number in range(24)]
    assert len(set(scenes)) == len(scenes)


def test_every_source_or_sink_of_smallest_degree_counts_as_right():
    dag = nx.condensation(TOUR.graph.to_networkx())
    part, ties = dag.graph["mapping"], 0
    for seed in range(25):
        asked = question(TOUR, seed, 0)
        looks = asked.scene.looks(-1).items()
        rest = dag.subgraph(
            part[mark.text[0]] for mark, (style, _) in looks if mark.kind == "node" and style != "contracted"
        )
        ready = [v for v in rest if not rest.in_degree(v) or not rest.out_degree(v)]
        best = {v for v in ready if dag.degree(v) == min(map(dag.degree, ready))}
        assert (
            asked.right
            == {place for place, choice in enumerate(asked.choices) if part[choice.text[0]] in best}
            != set()
        )
        assert len(asked.right) == len(best)
        ties += len(asked.right) > 1
    assert ties


def test_an_edge_goes_forward_if_its_tail_went_first():
    answers = set()
    for seed in range(15):
        asked = question(TOUR, seed, 1)
        _, tail, head = names(asked.scene.frames[-1])
        expected = "forward" if TOUR.node(tail).order < TOUR.node(head).order else "backward"
        assert [asked.choices[place].text for place in asked.right] == [f"the {expected} search"]
        answers.add(expected)
    assert len(answers) == 2


def test_every_rule_comes_up_and_the_first_right_one_is_the_one_that_fired():
    fired = set()
    for seed in range(120):
        asked = question(TOUR, seed, 2)
        ask = asked.scene.frames[-1]
        rule, _ = first_rule(TOUR, *names(ask)[2:], "forward" if "forward side" in ask.say else "backward")
        assert min(asked.right) == (RULES.index(rule) if rule else len(RULES))
        fired.add(rule)
    assert fired == {*RULES, None}


def test_a_right_rule_is_explained_even_if_the_index_stopped_at_an_earlier_one():
    asked = next(asked for seed in range(50) if len((asked := question(TOUR, seed, 2)).right) > 1)
    first, *_, last = sorted(asked.right)
    own, index_did = asked.answered(last).frames[-1].say.split("\n", 1)
    assert re.match(f"Right. The rule “{asked.choices[last].text}” needs .*, which is true.", own)
    assert index_did == f"The index itself stops at an earlier rule. {asked.solution.say}"
    assert asked.answered(first).frames[-1].say.endswith(f".\n{asked.solution.say}")
