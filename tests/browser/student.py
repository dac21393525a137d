"""Carry out an exercise in the browser: with a mouse, or on a phone with a finger."""

from explorer.exercises.tasks import Task
from explorer.scene.names import unmarked
from tests.explorer.exercises.students import finish, rightly


class Student:
    def __init__(self, visitor):
        self.page, self.sheet = visitor.page, visitor.page.locator(".sheet")
        self.by_finger = self.page.evaluate("matchMedia('(pointer: coarse)').matches")

    def touch(self, target):
        """It must be on the screen without scrolling."""
        box, screen = target.bounding_box(), self.page.viewport_size
        assert 0 <= box["x"] <= screen["width"] - box["width"]
        assert 0 <= box["y"] <= screen["height"] - box["height"]
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        (self.page.touchscreen.tap if self.by_finger else self.page.mouse.click)(x, y)

    def press(self, name):
        self.touch(self.sheet.locator(f'button:text-is("{name}"), button[data-answer="{name}"]'))

    def answer(self, question, answer):
        if any(answer == choice.answer for choice in question.choices):
            self.press(answer)
            return
        number = "".join(filter(str.isdigit, answer))
        for place, name in enumerate(filter(str.isalpha, answer)):
            kind = "cell" if question.picture.line and place % 2 == 0 else "node"
            self.touch(self.sheet.locator(f'[data-kind="{kind}"][data-name="{name}"]'))
        if number and not self.by_finger:
            self.sheet.get_by_role("textbox").fill(number)
            self.page.keyboard.press("Enter")
        elif number or question.click == "nodes":
            if number and question.picture.line:
                self.touch(self.sheet.locator('[data-kind="cell"]').nth(int(number) - 1))
            elif number:
                self.press(number)
            self.press("Check")

    def take(self, step, number):
        """Give the answer of a marked step, which has this number, and check the verdict."""
        self.answer(step.question, step.answer)
        self.sheet.locator(f'.pips i:nth-child({number}):not([data-right=""])').wait_for()
        verdict = "✓ Right. " if step.is_right else "✗ Not quite. "
        said = unmarked(step.feedback.text).replace("φ_", "φ").replace("p_tree", "ptree")
        assert self.sheet.locator(".feedback").text_content() == verdict + said
        if step.feedback.lingers or not step.is_right:
            crossed = self.sheet.locator('[data-kind="node"]', has_text="✗")
            assert crossed.count() == list(step.feedback.picture.tags.values()).count("✗")
            self.press("Go on")

    def work_through(self, task, way=rightly):
        """Finish the task on the screen, in one of the ways of `students.py`, and return the attempt."""
        self.sheet.locator(".pips i:first-child[data-right='']").wait_for()
        attempt = finish(task, way)
        for number, step in enumerate(attempt.steps, 1):
            self.take(step, number)
        assert self.sheet.get_attribute("data-state") == "end"
        return attempt


def finish_exercise(visitor, topic, way=rightly):
    """Finish the exercise with which `explorer.ui.exercise.show(topic)` opens."""
    attempt = Student(visitor).work_through(Task(topic, 1), way)
    visitor.settle()
    return attempt
