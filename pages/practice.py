"""Carry out each phase by hand, or answer the quiz that a link asks for."""

from explorer.ui import exercise_set, quiz
from explorer.ui.state import current_view

if current_view().in_quiz:
    quiz.show()
else:
    exercise_set.show()
