"""What a student gains by giving the same answer every time. `pytest -m slow -s` prints the figures."""

from collections import Counter, defaultdict
from random import Random

import pytest

from docs.plain_preach import PlainIndex
from explorer.exercises.model import Question
from explorer.exercises.tasks import TOPICS, Task
from tests.explorer.exercises.test_marking import graph_of, names_in

MARGIN = 0.13


def asked_in(task, rng):
    """The questions of a student who is always right, and breaks ties by lot."""
    script = task.script()
    while isinstance(question := next(script), Question):
        yield question
        script.send(rng.choice(question.right))


def as_places(question, answer):
    """The same answer for a student who looks at where nodes are, and not at their names."""
    return tuple(question.picture.board.places.get(letter, letter) for letter in answer)


def chance(questions):
    """The score of a blind guess among the nodes, the choices, and the numbers that are ever right."""
    first, right = questions[0], [answer for question in questions for answer in question.right]
    n_options = len(first.choices) + len(first.picture.board.names) * bool(first.click)
    return len(right) / (len(set(right)) if first.most else n_options) / len(questions)


@pytest.mark.slow
@pytest.mark.parametrize("hard", [False, True], ids=["easy", "hard"])
@pytest.mark.parametrize("topic", TOPICS)
def test_over_200_seeds_no_constant_answer_pays_and_every_query_searches(topic, hard):
    rng, by_kind, answers = Random(0), defaultdict(list), Counter()
    for seed in range(200):
        questions = list(asked_in(Task(topic, seed, hard), rng))
        for question in questions:
            by_kind[question.kind].append(question)
        if topic == "query":
            plain, ends = PlainIndex(graph_of(questions[0])), names_in(questions[0].text)
            expanded = [step.side for step in plain.query(*ends) if step.kind == "expand"]
            assert set(expanded) == {"forward", "backward"} and len(expanded) >= 2 + hard
            answers[plain.reachable(*ends)] += 1
    assert max(answers.values(), default=0) <= 120
    for kind, questions in by_kind.items():
        by_name = Counter(answer for question in questions for answer in question.right)
        by_place = Counter(as_places(question, answer) for question in questions for answer in question.right)
        best = max(*by_name.values(), *by_place.values()) / len(questions)
        print(f"{topic} {kind}: best constant {best:.0%}, chance {chance(questions):.0%}")
        assert best < chance(questions) + MARGIN, (kind, by_name.most_common(2), by_place.most_common(2))
