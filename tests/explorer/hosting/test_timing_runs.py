"""Timing runs take turns, are shared, and stop when nobody waits for them."""

import functools
import gc
import threading
import time
import weakref

import pytest

import preach_core as pc
from explorer.hosting import timing_runs
from explorer.ui.timing.background import BackgroundRun
from explorer.ui.visitors import Visitor
from preach_core.experiments import random_dag, run_experiment, run_scaling


class Experiment:
    """Gives one result, and a second once it may `go_on`."""

    def __init__(self):
        self.calls, self.go_on = 0, threading.Event()

    def __call__(self, *subject, progress, partial):
        self.calls += 1
        partial("first")
        while not self.go_on.wait(0.01):
            progress("measuring", 0.5)
        partial("second")


def start(call, *arguments, before=None, visitor=None, **options):
    return BackgroundRun(functools.partial(call, *arguments, **options), None, before, visitor or Visitor())


def ended(job):
    assert job.shared.ended.wait(300)
    return job


@pytest.fixture
def slow():
    yield (experiment := Experiment())
    experiment.go_on.set()


@pytest.fixture
def quick():
    (experiment := Experiment()).go_on.set()
    return experiment


def test_a_run_waits_for_the_one_before_it_which_keeps_what_it_had_when_cancelled(slow, quick, until):
    first = start(slow)
    until(lambda: first.result)
    second = start(quick)
    until(lambda: second.doing.startswith("waiting for"))
    assert (second.status(), quick.calls) == ((True, None), 0)
    first.cancel()
    assert (ended(second).status(), first.status(), first.error) == ((False, "second"), (False, "first"), "")


def test_visitors_share_a_run_and_one_who_cancels_does_not_stop_it(slow, until):
    jobs = [start(slow) for _ in range(21)]
    until(lambda: jobs[0].result)
    jobs[0].cancel()
    slow.go_on.set()
    assert [ended(job).result for job in jobs] == ["first", *["second"] * 20]
    assert (start(slow).status(), slow.calls) == ((False, "second"), 1)


def test_other_arguments_and_run_again_measure_anew(quick):
    job = ended(start(quick, 1))
    ended(start(quick, 2))
    ended(start(quick, 1, before=job))
    assert quick.calls == 3


def test_a_run_stops_when_its_tab_has_closed_and_its_half_result_is_handed_to_nobody(slow, until):
    job = start(slow)
    until(lambda: job.result)
    job.visitor.missed_since = time.monotonic() - 10
    assert (ended(job).status(), job.cancelled) == ((False, "first"), True)
    slow.go_on.set()
    assert (ended(start(slow)).result, slow.calls) == ("second", 2)


def test_a_long_run_gives_way_only_to_another_visitor(slow, quick, until, monkeypatch):
    monkeypatch.setattr(timing_runs, "LONGEST_TURN_SECONDS", 0)
    long = start(slow)
    until(lambda: long.result)
    own = start(quick, "own", visitor=long.visitor)
    until(lambda: own.doing.startswith("waiting for"))
    assert long.running
    assert ended(start(quick, "another's")).result == "second"
    assert "other visitors are waiting" in ended(long).error


def test_a_failed_run_shows_the_reason_and_no_times():
    def run(progress, partial):
        partial("times")
        raise pc.PreachError("They disagree.")

    job = ended(start(run))
    assert (job.result, job.error) == (None, "They disagree.")


def test_a_kept_result_does_not_keep_its_graph(memory, until):
    index = pc.build_index(random_dag(50, 100))
    job = ended(start(run_experiment, index, methods=["PReaCH"], queries=100, seconds=0.05))
    assert (job.error, job.result.methods) == ("", ("PReaCH",))
    graph = weakref.ref(index.graph)
    del index
    until(lambda: gc.collect() is not None and graph() is None)


def test_a_run_gets_the_memory_that_is_free_or_is_refused(memory):
    index = pc.build_index(random_dag(20_000, 40_000))
    memory.used = 700 * 10**6
    job = ended(start(run_experiment, index, methods=["PReaCH"], queries=100, seconds=0.05))
    assert 20 * 10**6 < job.result.settings.max_bytes <= 25 * 10**6
    assert ended(start(run_scaling, (10**6,), (8,))).error.startswith("This timing run needs about")
