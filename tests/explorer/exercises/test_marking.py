"""The right answers, worked out with NetworkX and the plain version from no more than the student can see."""

import re
from pathlib import Path
from random import Random

import networkx as nx
import pytest

from docs.plain_preach import OTHER, RULES, PlainIndex
from explorer.exercises import sheet
from explorer.exercises.tasks import TOPICS, Task, task_set
from explorer.scene.names import unmarked
from tests.explorer.exercises.students import by_another_tie, finish, mistakes, rightly, wrongly
from tests.transcripts import assert_transcript

SEEDS = range(3)
TASKS = [task for seed in SEEDS for task in task_set(seed)]


def graph_of(question):
    board = question.picture.board
    graph = nx.DiGraph()
    graph.add_nodes_from(board.names)
    graph.add_edges_from(board.edges)
    return graph.reverse() if "backward level" in question.text or "backward DFS" in question.text else graph


def noted(question, prefix):
    notes = question.picture.notes.items()
    return {node: int(note.split()[-1]) for node, note in notes if note.startswith(prefix)}


def names_in(text):
    return re.findall("\x02(.)\x03", text)


def word(nodes):
    return "".join(sorted(nodes))


def cycles(question, _):
    graph = graph_of(question)
    if question.kind == "edges":
        return {nx.condensation(graph).number_of_edges()}
    groups = nx.strongly_connected_components(graph)
    return {word(group) for group in groups if len(group) > 1 and not group & set(question.picture.notes)}


def levels(question, _):
    graph, done = graph_of(question), noted(question, "L")
    level = {v: depth for depth, layer in enumerate(nx.topological_generations(graph)) for v in layer}
    assert done.items() <= level.items()
    return {f"{v}{level[v]}" for v in graph if v not in done and nx.ancestors(graph, v) <= set(done)}


def dfs(question, first):
    graph, phi, trees = graph_of(first), noted(question, "φ"), noted(first, "tree")
    assert trees == PlainIndex(graph).tree_size["forward"]
    owners = [max(root for root in trees if nx.has_path(graph, root, v)) for v in graph]  # As the rule says.
    assert trees == {root: owners.count(root) for root in trees}
    if question.kind == "end":
        v = question.picture.ringed
        return {max(phi[w] for w in nx.descendants(graph, v) | {v})}
    for v in sorted(phi, key=phi.get, reverse=True):
        if new := set(graph[v]) - set(phi):
            return new
    left = {root: size for root, size in trees.items() if root not in phi}
    return {root for root, size in left.items() if size == max(left.values())}


def contraction(question, _):
    graph, order = graph_of(question), noted(question, "order")
    if question.kind == "side":
        _, tail, head = names_in(question.text)
        assert graph.has_edge(tail, head)
        return {"forward" if order.get(tail, 99) < order.get(head, 99) else "backward"}
    rest = graph.subgraph(set(graph) - set(order))
    ready = [v for v in rest if not rest.in_degree(v) or not rest.out_degree(v)]
    return {v for v in ready if graph.degree(v) == min(map(graph.degree, ready))}


def ranges(question, _):
    graph, v = graph_of(question), question.picture.ringed
    plain = PlainIndex(graph)
    at, own = plain.values["forward"], plain.values["forward"][v]
    assert noted(question, "φ") == {w: at[w].number for w in graph}
    if question.kind == "min":
        return {min(at[w].number for w in nx.descendants(graph, v))}
    if question.kind == "gap end":
        offers = [at[w].phi_hat if at[w].number < own.number else at[w].phi_gap for w in graph[v]]
        assert max(offers) == own.phi_gap
        return {own.phi_gap}
    if question.kind != "p_tree":
        return {word(w for w in graph if plain.first_rule("forward", v, w, [question.kind]))}
    offers = [p for w in graph[v] for p in (w, at[w].p_tree) if p and at[p].number < own.number]
    trees = [[w for w in graph if at[w].number in plain.subtree("forward", p)] for p in offers]
    return {word(tree) for tree in trees if len(tree) == max(map(len, trees))}


def query_answers(first):
    plain, (s, t) = PlainIndex(graph_of(first)), names_in(first.text)
    start, answers = {"forward": s, "backward": t}, []
    met = {side: {node} for side, node in start.items()}
    for kind, side, node, *_ in plain.query(s, t):
        if kind == "expand":
            climbs = set(plain.upward[side][node])
            answers += [{node}, *[{word(climbs), word(climbs - met[side])} - {""}] * bool(climbs)]
            met[side] |= climbs
        elif kind in ("prune", "accept"):
            answers.append(
                {rule for rule in RULES if plain.first_rule(side, node, start[OTHER[side]], [rule])}
            )
        elif kind in ("queue", "meet", "exhausted"):
            answers.append({kind.replace("exhausted", "stop")})
    return answers


def careless(seed):
    rng = Random(seed)
    return lambda question: rng.choice(mistakes(question) if rng.random() < 0.4 else question.right)


@pytest.mark.parametrize("topic", TOPICS)
def test_exactly_the_valid_answers_are_right_whatever_came_before(topic):
    for task in (task for task in TASKS if task.topic == topic):
        for student in (by_another_tie, careless(task.seed)):
            questions = [step.question for step in finish(task, student).steps]
            if topic == "query":
                expected = query_answers(questions[0])
            else:
                expected = [set(map(str, globals()[topic](asked, questions[0]))) for asked in questions]
            assert [set(question.right) for question in questions] == expected, task


@pytest.mark.parametrize(
    ("topic", "note"), [("levels", "L = 0"), ("dfs", "φ = 2"), ("contraction", "order 1")]
)
def test_an_exercise_goes_on_from_the_students_own_choice(topic, note):
    task, before = Task(topic, 1), []
    while len((question := task.attempt(before).next).right) == 1:
        before.append(question.right[0])
    note = f"φ = {len(before) + 1}" if topic == "dfs" else note
    for tie in question.right:
        notes = task.attempt([*before, tie]).next.picture.notes
        assert [node for node in notes if notes[node] == note] == [tie[0]]


@pytest.mark.parametrize("topic", TOPICS)
def test_every_answer_gets_feedback_that_can_be_drawn_and_a_mistake_gets_its_own(topic):
    task = Task(topic, 2)
    done = finish(task, rightly)
    assert (done.n_right, finish(task, wrongly).n_right) == (done.n_steps, 0)
    for place, step in enumerate(done.steps):
        before, wrong = [earlier.answer for earlier in done.steps[:place]], mistakes(step.question)
        for answer in wrong[:: len(wrong) // 5 + 1]:
            attempt = task.attempt([*before, answer])
            feedback, data = attempt.steps[-1].feedback, sheet.to_dict(attempt)
            assert feedback.text != step.feedback.text and not attempt.steps[-1].is_right
            drawn = data["feedback"]["picture"]
            assert {mark["style"] for mark in drawn["nodes"] + drawn["edges"]} <= set(data["styles"])
            if step.question.click and answer[0].isupper():
                assert {node for node, tag in feedback.picture.tags.items() if tag in "✓✗"} == set(
                    filter(str.isalpha, answer)
                )


def test_feedback_on_a_test_speaks_of_the_rule_that_the_student_named():
    seen = set()
    for task in (task for task in TASKS if task.topic == "query"):
        steps = finish(task, rightly).steps
        for place, step in enumerate(steps):
            if step.question.kind != "rule" or step.answer == "meet":
                continue
            for answer, title, _ in step.question.choices[1:-1]:
                said = task.attempt([*(s.answer for s in steps[:place]), answer]).steps[-1].feedback
                holds = answer in step.question.right
                assert said.text.startswith(f"The rule “{title}” {'holds' if holds else 'needs'}")
                assert is_true(re.search(r"here (.*?)(, which|\. So)", said.text)[1]) == holds
                if holds and "level" not in answer:
                    assert said.picture.nodes[said.picture.ringed[1]] == answer
                seen.add((holds, answer == step.answer))
    assert seen == {(True, True), (True, False), (False, False)}


def is_true(condition):
    """Evaluate a condition such as "3 ≥ 2", "4 in 2..5" or "1 < 2 < 4"."""
    text = re.sub(r"(\d+)\.\.(\d+)", r"range(\1, \2 + 1)", condition)
    return eval(text.replace("≥", ">=").replace("≤", "<=").replace("∅", "()"))


def test_an_answer_that_no_page_could_send_ends_the_attempt_there():
    task = Task("levels", 1)
    good = task.attempt().next.right[0]
    for bad in ["", "Z0", "A", "0", "A100", "A-1", "A٣", "a0", "A0\n", "stop"]:
        assert [step.answer for step in task.attempt([good, bad, good]).steps] == [good]
    assert [Task("cycles", 1).attempt([bad]).steps for bad in ("", "BA", "AA", "AZ")] == [[]] * 4


def test_a_set_covers_every_topic_twice_and_its_graphs_grow():
    tasks = task_set(1)
    sizes = [len(task.attempt().next.picture.board.names) for task in tasks]
    assert [task.topic for task in tasks] == [*TOPICS, *TOPICS]
    assert all(easy < hard for easy, hard in zip(sizes[:6], sizes[6:], strict=True))


@pytest.mark.parametrize("topic", TOPICS)
def test_the_words_on_right_and_wrong_answers(topic):
    lines = []
    for task in (Task(topic, 1), Task(topic, 1, hard=True)):
        done = finish(task, by_another_tie)
        lines += ["", f"Edges: {' '.join(map(''.join, done.next.picture.board.edges))}"]
        for place, step in enumerate(done.steps):
            asked, before = step.question, [earlier.answer for earlier in done.steps[:place]]
            wrong = Random(place).sample(mistakes(asked), min(2, len(mistakes(asked))))
            if asked.kind not in (earlier.question.kind for earlier in done.steps[:place]):
                lines += [f"Rule: {asked.rule}", f"Notes: {dict(sorted(asked.picture.notes.items()))}"]
            lines += [
                asked.text,
                *(f"  | {' | '.join(row)}" for row in getattr(asked.picture.table, "rows", [])),
            ]
            for answer in [*wrong, step.answer]:
                said = task.attempt([*before, answer]).steps[-1]
                lines.append(f"  {'✓' if said.is_right else '✗'} {answer}: {said.feedback.text}")
        lines.append(done.next.text)
    assert_transcript(Path(__file__).parent / "transcripts" / f"{topic}.txt", map(unmarked, lines[1:]))
