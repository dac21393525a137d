"""The course."""

from explorer.course.chapters import read_course
from explorer.ui.course import show_course

show_course(read_course())
