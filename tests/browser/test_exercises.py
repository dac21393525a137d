"""The exercises, with a mouse on a projector and with a finger on a phone."""

import json

import pytest

from explorer.exercises.hand_in import read_work
from explorer.exercises.tasks import TOPICS, task_set
from tests.browser.student import Student
from tests.explorer.exercises.students import by_another_tie, finish, rightly, wrongly

SEED = 21
"""Each of its first six tasks has a tie."""


@pytest.mark.slow
@pytest.mark.parametrize("phone", [False, True], ids=["projector", "phone"])
@pytest.mark.parametrize("way", [rightly, wrongly, by_another_tie])
def test_each_kind_of_exercise_is_finished(new_visitor, phone, way):
    visitor = new_visitor(phone=phone).open("practice", set=SEED)
    student, right = Student(visitor), 0
    for task in task_set(SEED)[: len(TOPICS)]:
        attempt = student.work_through(task, way)
        if way is by_another_tie:
            assert any(step.answer != step.question.right[0] for step in attempt.steps), task
        score = f"{0 if way is wrongly else attempt.n_steps} of {attempt.n_steps} right"
        assert score in student.sheet.locator(".head").inner_text()
        right += attempt.n_right
        student.press("Next task")
    visitor.settle().select("Task", "Summary")
    visitor.page.get_by_role("heading", name=f"{right} of ").wait_for()


def test_work_survives_a_reload_and_is_handed_in(new_visitor):
    visitor = new_visitor(phone=True).open("practice", set=SEED, task=2)
    student, steps = Student(visitor), finish(task_set(SEED)[1], by_another_tie).steps
    student.take(steps[0], 1)
    visitor.settle().page.reload()
    visitor.settle()
    student.take(steps[1], 2)
    visitor.open("practice", set=SEED)  # The lecturer's link again, which holds no answers.
    visitor.page.get_by_role("link", name=f"Go back to your answers to set {SEED}").tap()
    student.sheet.get_by_text("2 of 2 right").wait_for()
    visitor.settle().select("Task", "Summary")
    visitor.page.get_by_text("Levels: 2 of 17 right, 15 not answered yet").wait_for()
    visitor.page.get_by_role("textbox", name="Your name").fill("Zoë")
    visitor.settle()
    handed_in = visitor.download("File to hand in")
    assert json.loads(handed_in)["answers"][1] == f"{steps[0].answer} {steps[1].answer}"
    work = read_work(handed_in)
    assert (work.name, work.seed, work.total.right) == ("Zoë", SEED, 2)


@pytest.mark.slow
def test_the_keyboard_alone_will_do_and_a_double_click_answers_once(visitor):
    task = task_set(SEED)[4]
    sheet, keys = Student(visitor.open("practice", set=SEED, task=5)).sheet, visitor.page.keyboard
    first, side, second = finish(task, rightly).steps[:3]
    sheet.locator(f'[data-name="{first.answer}"]').focus()
    keys.press("Enter")
    sheet.locator(f'[data-answer="{side.answer}"]').press("Enter")
    sheet.get_by_text("2 of 2 right").wait_for()
    sheet.locator(f'[data-name="{second.answer}"]').click()
    sheet.get_by_text("3 of 3 right").wait_for()
    box = sheet.locator(f'[data-name="{second.answer}"]').bounding_box()
    visitor.page.mouse.move(box["x"] + 20, box["y"] + 20)
    visitor.page.mouse.down(click_count=2)
    visitor.page.mouse.up(click_count=2)
    assert visitor.settle().link["x-5"] == ".".join(step.answer for step in (first, side, second))
