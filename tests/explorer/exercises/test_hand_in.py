"""The file that a student hands in, and `preach mark`."""

import json
from pathlib import Path

import pytest

from explorer.exercises.hand_in import Work, read_work
from explorer.exercises.tasks import task_set
from preach_core.errors import InputError
from tests.explorer.commands.test_cli import preach  # noqa: F401
from tests.explorer.exercises.students import by_another_tie, finish, wrongly

STORED = Path(__file__).with_name("version1.json")
"""Handed in for set 7, with every third answer wrong. It must get the same marks for ever."""


def handed_in(name, way, n_tasks=12):
    done = [[step.answer for step in finish(task, way).steps] for task in task_set(7)[:n_tasks]]
    return Work(name, 7, done + [[]] * (12 - n_tasks))


def test_a_stored_file_keeps_its_marks():
    work = read_work(STORED.read_bytes())
    for attempt in work.attempts:
        assert attempt.is_finished
        assert [step.is_right for step in attempt.steps] == [
            place % 3 != 1 for place in range(attempt.n_steps)
        ]
    assert work.to_json() == STORED.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": "other"}, "not a whole file of answers"),
        ({"version": 2}, "format version 2"),
        ({"name": None}, "“name”"),
        ({"name": "x" * 81}, "at most 80"),
        *(({"set": seed}, "“set”") for seed in ("7", True, -1, 2**31, 7.0)),
        ({"set": 8}, "other tasks than those of set 8"),
        *(({"answers": answers}, "not 12 texts") for answers in (None, [""] * 11, [[]] * 12)),
        ({"answers": ["", "", "?", *[""] * 9]}, r"Answer 1 of task 3, '\?', fits no question"),
    ],
)
def test_a_file_that_cannot_be_marked_says_why(change, cause):
    with pytest.raises(InputError, match=cause):
        read_work(json.dumps(json.loads(STORED.read_bytes()) | change).encode())


@pytest.mark.parametrize("data", [b"", b"[]", b"\xff\xfe\x00", b"[" * 100_000, b'{"format": "preach-exer'])
def test_other_bytes_are_no_file_of_answers(data):
    with pytest.raises(InputError, match="not a whole file of answers"):
        read_work(data)


def test_an_editor_may_save_the_file_in_its_own_way_and_marks_written_into_it_count_for_nothing():
    text = json.dumps(json.loads(STORED.read_bytes()) | {"right": 99}, indent=4).replace("\n", "\r\n")
    for encoding in ("utf-8-sig", "utf-16"):
        assert read_work(text.encode(encoding)).total == read_work(STORED.read_bytes()).total


def test_mark_prints_one_table_and_a_bad_file_does_not_stop_the_rest(preach):  # noqa: F811
    best, worst = handed_in("zed\x1b[2J", by_another_tie), handed_in("Student A", wrongly, n_tasks=1)
    Path("z.json").write_text(best.to_json())
    Path("a.json").write_text(worst.to_json())
    code, out, err = preach("mark", "z.json", "recipe.csv", "gone.json", "a.json")
    head, first, second, whole = (line.replace(" %", "%").split() for line in out.splitlines())
    steps = [score.steps for score in (*best.by_topic().values(), best.total)]
    assert head[2:8] == ["Cycles", "Levels", "DFS", "Ranges", "Contraction", "Query"]
    unanswered = steps[-1] - len(worst.answers[0])
    assert first == ["Student", "A", "7", *(f"0/{n}" for n in steps), "0%", str(unanswered), "a.json"]
    assert second == [r"zed\x1b[2J", "7", *(f"{n}/{n}" for n in steps), "100%", "0", "z.json"]
    assert whole == ["Class", "of", "2", *["50%"] * 7]
    assert code == 2 and "no defence against cheating" in err
    assert "recipe.csv: not marked. This is not" in err and "gone.json: not marked." in err


def test_mark_gives_json_for_a_grade_book(preach):  # noqa: F811
    code, out, _ = preach("mark", "-", "--json", stdin=STORED.read_bytes())
    (student,) = json.loads(out)["students"]
    assert (code, student["set"], student["topics"]["levels"]) == (
        0,
        7,
        {"right": 12, "answered": 17, "steps": 17},
    )
    assert student["right"] == sum(topic["right"] for topic in student["topics"].values())
