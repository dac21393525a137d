"""Ways to answer: rightly, by the other end of each tie, and wrongly."""

from explorer.exercises.model import Question


def rightly(question):
    return question.right[0]


def by_another_tie(question):
    return question.right[-1]


def mistakes(question):
    """Many wrong answers that the page could send."""
    least = 1 if question.picture.line else 0
    names, numbers = question.picture.board.names, map(str, range(least, (question.most or 0) + 1))
    if question.click == "nodes":
        near = ["".join(sorted(set(question.right[0]) ^ {name})) for name in names]
        answers = [*near, *names, names]
    elif question.most is not None:
        answers = [name + number for number in numbers for name in (names if question.click else [""])]
    else:
        answers = [*(choice.answer for choice in question.choices), *names * bool(question.click)]
    return [answer for answer in answers if answer and answer not in question.right]


def wrongly(question):
    return mistakes(question)[0]


def finish(task, student):
    """The attempt of a student, who is a function from a question to an answer."""
    answers = []
    while isinstance(question := task.attempt(answers).next, Question):
        answers.append(student(question))
        assert question.accepts(answers[-1])
    return task.attempt(answers)
