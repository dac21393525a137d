"""Who gets memory, who waits and who is refused, on a budget of 1 GB."""

import contextlib
import threading

import pytest

from explorer.hosting import budget
from explorer.hosting.budget import BUDGET, Budget, NoRoomError
from explorer.hosting.work import room_for

MB = 10**6


def take(megabytes, progress=None):
    with room_for("This graph", megabytes * MB, progress):
        return "done"


@pytest.fixture
def busy_with(memory, another_visitor):
    @contextlib.contextmanager
    def hold(megabytes):
        started, done = threading.Event(), threading.Event()

        def work():
            with room_for("Their graph", megabytes * MB):
                started.set()
                done.wait(120)

        theirs = another_visitor(work)
        assert started.wait(120)
        try:
            yield
        finally:
            done.set()
        theirs.result(120)

    return hold


def test_outside_a_server_nothing_is_refused():
    with Budget().claim("This graph") as claim:
        assert claim.need(10**15) == 10**15


@pytest.mark.parametrize(
    ("used", "megabytes", "sentence"),
    [
        (0, 900, "needs about 900 MB of memory, which is too much for the server's budget of 1 GB"),
        (500, 301, "needs about 301 MB of memory, but only 300 MB of the server's budget of 1 GB is free"),
        (850, 60, "needs about 60 MB of memory, but nothing of the server's budget of 1 GB is free"),
        (920, 40, "needs about 40 MB of memory, but only 30 MB"),
    ],
)
def test_a_refusal_gives_the_need_and_what_is_free(memory, used, megabytes, sentence):
    memory.used = used * MB
    with pytest.raises(NoRoomError, match=f"^This graph {sentence}"):
        take(megabytes)
    assert BUDGET.claims == {}


def test_small_work_goes_on_where_large_work_must_stop(memory):
    memory.used = 500 * MB
    assert take(300) == "done"
    memory.used = 850 * MB
    assert take(40) == "done"


def test_garbage_is_freed_before_anybody_is_refused(memory):
    memory.garbage = 700 * MB
    assert (take(300), memory.garbage) == ("done", 0)


def test_large_work_waits_for_its_turn_and_small_work_does_not(busy_with, another_visitor, until):
    said = []
    with busy_with(100):
        second = another_visitor(take, 100, lambda doing, share: said.append(doing))
        until(lambda: said)
        assert (take(10), second.done()) == ("done", False)
    assert (second.result(120), said[0]) == ("done", "waiting for 1 large job of other visitors")


def test_work_that_no_wait_could_help_is_refused_at_once(memory, busy_with):
    said = []
    with busy_with(100), pytest.raises(NoRoomError, match="only 100 MB"):
        memory.used = 600 * MB
        take(400, lambda doing, share: said.append(doing))
    assert said == []


def test_two_pieces_of_work_are_never_promised_the_same_memory(memory, busy_with, another_visitor, until):
    memory.used, said = 890 * MB, []
    with busy_with(40):
        second = another_visitor(take, 40, lambda doing, share: said.append(doing))
        until(lambda: said or second.done())
        assert not second.done()
    assert second.result(120) == "done"


def test_a_wait_has_an_end(busy_with, monkeypatch):
    monkeypatch.setattr(budget, "_PATIENCE_SECONDS", 0)
    with busy_with(100), pytest.raises(NoRoomError, match="busy with 1 large job"):
        take(100)
    assert take(100) == "done"


def test_a_claim_inside_another_does_not_wait_for_it(memory, monkeypatch):
    monkeypatch.setattr(budget, "_PATIENCE_SECONDS", 0)
    with room_for("This edit", 500 * MB):
        assert take(500) == "done"


def test_work_that_can_use_more_gets_half_of_what_is_free(memory):
    memory.used = 400 * MB
    with BUDGET.claim("This run") as claim:
        assert [claim.need(10 * MB, most * MB) for most in (100, 900)] == [100 * MB, 200 * MB]


def test_large_work_that_outgrows_its_estimate_is_stopped_and_small_work_is_not(memory, monkeypatch):
    monkeypatch.setattr(budget, "POLL_SECONDS", -1)
    with room_for("This graph", 100 * MB) as large, room_for("This page", MB) as small:
        large("building", 0.1)
        memory.used = 930 * MB
        small("drawing", 0.5)
        with pytest.raises(NoRoomError, match="This graph was stopped"):
            large("building", 0.2)
