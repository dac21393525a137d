import sys

import numpy as np
import pytest

from benchmarks.peers import PeerError, run_bfl, run_oreach, run_peer, run_preach, write_queries

TIMES = "#construction time:12.5 (ms)\n#total query running time:2e-03 (ms)\n"


def printing(text):
    return [sys.executable, "-c", f"print({text!r})"]


def test_a_report_becomes_times():
    assert run_peer(printing(TIMES + "Success Rate 100/100"), 100) == (12.5, 20)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (printing(TIMES + "Success Rate 99/100"), "99 of 100"),
        (printing(TIMES + "Success Rate 50/50"), "had 100"),
        (printing(TIMES), "no full report"),
        (["./no-such-peer"], "did not run"),
    ],
)
def test_times_are_refused_unless_every_answer_is_right(command, words):
    with pytest.raises(PeerError, match=words):
        run_peer(command, 100)


def test_queries_are_written_with_their_answers(tmp_path):
    write_queries(tmp_path / "q", np.array([0, 2]), np.array([1, 0]), np.array([True, False]))
    assert (tmp_path / "q").read_text() == "0 1 1\n2 0 0"


PREACH = TIMES + "reached: 100"
OREACH = "init took 12.5 ms\n## number of successful queries: 100\n   total for queries (µs): 2"


@pytest.mark.parametrize(("run", "report"), [(run_preach, PREACH), (run_oreach, OREACH)])
def test_a_peer_that_only_counts_is_checked_by_its_count(run, report, tmp_path):
    script = tmp_path / "peer.py"  # Python is the program, and this takes the place of the graph.
    script.write_text(f"import sys; sys.stdout.buffer.write({report.encode()!r})")
    assert run(sys.executable, script, tmp_path, np.full(100, True)) == (12.5, 20)
    with pytest.raises(PeerError, match="yes to 100 queries, and should to 0"):
        run(sys.executable, script, tmp_path, np.full(100, False))
    with pytest.raises(PeerError, match="mix"):
        run(sys.executable, script, tmp_path, np.arange(200) < 100)


def test_bfls_report_is_read_in_its_own_units(tmp_path):
    script = tmp_path / "peer.py"
    script.write_text("print('index time: 0.012s, query time: 0.002ms, reachable: 40')")
    assert run_bfl(sys.executable, script, tmp_path, np.arange(100) < 40) == (12, 20)
    with pytest.raises(PeerError, match="yes to 40 queries, and should to 41"):
        run_bfl(sys.executable, script, tmp_path, np.arange(100) < 41)
