import contextlib
import csv
import gzip
import io
import json
import os
import re
import shlex
import signal
import socket
import subprocess
import sys
import time
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

import networkx as nx
import pytest
import typer

import preach_core as pc
from explorer import cli
from explorer.commands import serving
from explorer.files import open_index
from explorer.samples import samples
from explorer.views.ranges.value_table import index_csv

COMMAND = [sys.executable, "-m", "explorer.cli"]
ROOT = Path(cli.__file__).parent.parent
TOUR = str(samples()["tour"].path)
RECIPE = "from,to\nflour,dough\ndough,bread\nyeast,dough\n"


class Result(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def preach(capsys, monkeypatch, tmp_path):
    """Run the command in this process, in a folder that holds recipe.csv."""
    monkeypatch.chdir(tmp_path)
    Path("recipe.csv").write_text(RECIPE)

    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        with pytest.raises(SystemExit) as ending:
            cli.main(list(arguments))
        return Result(ending.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def launches(monkeypatch):
    """What Streamlit is started with, and the index that the app would then open."""
    seen = []

    def record(arguments):
        seen.append((arguments, open_index(arguments[-1]) if "--" in arguments else None))

    monkeypatch.setattr(serving, "_run_streamlit", record)
    return seen


def start(*arguments, **options):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([*COMMAND, *arguments], cwd=ROOT, **pipes | options)


@pytest.mark.parametrize("command", [[], ["explore"], ["info"], ["query"], ["build"], ["bench"]])
def test_help_imports_nothing_heavy(command):
    run = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], *command, "--help"],
        cwd=ROOT,
        capture_output=True,
        text=True,
        check=True,
    )
    imported = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
    assert "Usage: preach" in run.stdout
    assert "typer" in imported
    assert not imported & {"numpy", "numba", "streamlit", "pandas", "plotly", "preach_core"}


def test_a_query_prints_the_answer_and_then_the_path(preach):
    assert preach("query", "recipe.csv", "flour", "bread")[:2] == (0, "yes\nflour -> dough -> bread\n")
    assert preach("query", "recipe.csv", "flour", "yeast")[:2] == (0, "no\n")


def test_explain_prints_every_step(preach):
    trace = pc.build_index(samples()["tour"].graph()).explain("A", "X")
    lines = preach("query", TOUR, "A", "X", "--explain").out.splitlines()
    assert lines[0] == "yes"
    steps = [line.split(". ", 1)[1] for line in lines if line.startswith(" ")]
    assert steps == trace.to_frame()["sentence"].tolist()
    whole = json.loads(preach("query", TOUR, "A", "X", "--explain", "--json").out)
    assert whole == json.loads(trace.to_json()) | {"shortest_path": lines[1].split(" -> "), "titles": {}}


def test_a_query_answers_with_a_shortest_path_and_explains_preachs_own(preach):
    def ask(*options):
        return preach("query", "-", "a", "c", *options, stdin=b"a -> b -> c\na -> c").out

    assert (ask(), json.loads(ask("--json"))["path"]) == ("yes\na -> c\n", ["a", "c"])
    assert ask("--explain").endswith("\nThe path that PReaCH found is a -> b -> c\n")


def test_lists_agree_with_networkx_and_say_their_size(preach):
    path, truth = str(samples()["git"].path), samples()["git"].graph().to_networkx()
    needs, needed_by = nx.descendants(truth, "perl"), nx.ancestors(truth, "libc6")
    for arguments, nodes, summary in (
        (["descendants", path, "perl"], needs, f"perl reaches {len(needs)} other nodes."),
        (["ancestors", path, "libc6"], needed_by, f"libc6 is reached by {len(needed_by)} other nodes."),
        (["between", path, "libc6", "perl"], [], "libc6 does not reach perl."),
        (["cycles", path, "perl"], [], "perl lies on no cycle."),
    ):
        result = preach(*arguments)
        assert (result.code, sorted(result.out.split())) == (0, sorted(nodes))
        assert result.err.endswith(summary + "\n")


def test_an_edit_is_saved_beside_the_file_and_reported_as_json(preach):
    edit = "edit", "recipe.csv", "--add-edge", "bread,toast", "--add-edge", '"toast", bread'
    result = preach(*edit, "--remove-node", "yeast", "--values", "--json", "-o", "new.csv")
    report = json.loads(result.out)
    assert (report["gained"]["count"], report["lost"]["count"]) == (4, 2)
    assert (report["new_cycles"], report["broken_cycles"]) == ([["bread", "toast"]], [])
    assert {"node": "dough", "column": "backward_phi_hat", "before": 4, "after": 3} in report["values"]
    assert "'toast' is a new node" in result.err
    assert preach(*edit, "-o", "new.preach").code == 0
    assert pc.load_index("new.preach").reachable("yeast", "toast")
    assert set(pc.read_graph("new.csv").labels) == {"flour", "dough", "bread", "toast"}
    assert Path("recipe.csv").read_text() == RECIPE


def test_check_takes_the_apps_table_and_fails_on_a_wrong_value(preach):
    table = index_csv(pc.build_index(pc.read_graph("recipe.csv")))
    assert preach("check", "recipe.csv", "-", stdin=table.encode()).code == 0
    levels = b"node,level\nflour,0\nyeast,0\ndough,1\nbread,1"
    result = preach("check", "recipe.csv", "-", stdin=levels)
    assert (result.code, "1. forward_level of bread is 1, but should be 2" in result.out) == (1, True)
    report = json.loads(preach("check", "recipe.csv", "-", "--json", stdin=levels).out)
    assert (report["ok"], report["columns"]) == (False, {"forward_level": 1})
    assert (report["faults"][0]["expected"], report["faults"][0]["query"]) == (2, ["dough", "bread"])


def test_flags_settle_a_list_in_a_cell_and_the_encoding_of_pairs(preach):
    Path("jobs.csv").write_text('from,to\nмост,"a, b"\n', encoding="utf-8")
    assert preach("descendants", "jobs.csv", "мост", "--split").out == "a\nb\n"
    assert preach("descendants", "jobs.csv", "мост", "--no-split").out == "a, b\n"
    asked = "query", "jobs.csv", "--split", "--pairs", "-", "--pairs-encoding", "koi8-r"
    assert "1,мост,a,yes" in preach(*asked, stdin="мост a".encode("koi8-r")).out


def test_a_saved_index_can_be_tuned_and_then_stays_so(preach):
    preach("build", "recipe.csv", "-o", "plain")
    preach("build", "plain", "-o", "tuned", "--tuned")
    preach("build", "tuned", "-o", "hubs", "--hubs", "1")
    assert ["tuned" in repr(pc.load_index(name)) for name in ("plain", "tuned", "hubs")] == [
        False,
        True,
        True,
    ]


def test_on_windows_a_name_is_no_pattern_of_files(preach, monkeypatch):
    pc.build_index(pc.Graph.from_edges([("*", "~")])).save("stars")
    monkeypatch.setattr(sys, "argv", ["preach", "query", "stars", "*", "~"])
    monkeypatch.setattr(typer.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    with contextlib.redirect_stdout(io.StringIO()) as output, pytest.raises(SystemExit):
        cli.main()
    assert output.getvalue() == "yes\n* -> ~\n"


def test_json_gives_a_real_path(preach):
    result = json.loads(preach("query", TOUR, "A", "X", "--json").out)
    assert (result["reachable"], result["path"][0], result["path"][-1]) == (True, "A", "X")
    assert set(pairwise(result["path"])) <= set(samples()["tour"].graph().edges())


def test_info_agrees_with_networkx(preach):
    truth = samples()["git"].graph().to_networkx()
    dag = nx.condensation(truth)
    figures = json.loads(preach("info", str(samples()["git"].path), "--json").out)
    names = ("nodes", "edges", "components", "levels", "merged_cycles", "largest_component")
    assert [figures[name] for name in names] == [
        len(truth),
        truth.size(),
        len(dag),
        len(nx.dag_longest_path(dag)),
        1,
        2,
    ]


def test_info_shows_how_the_file_was_read(preach):
    lines = [
        " ".join(line.split())
        for line in preach("info", "-", stdin=b"source,target\na,b\na,a\n").out.splitlines()
    ]
    assert {"Format csv", "Nodes 2", "Edges 1", "First edges a -> b"} <= set(lines)
    assert any(line.startswith("Note Dropped 1 self-loop") for line in lines)


def test_reading_options_reach_the_reader(preach):
    def figures(*options, stdin=RECIPE):
        return json.loads(preach("info", "-", "--json", *options, stdin=stdin.encode("cp1251")).out)

    assert figures("--direction", "reverse")["first_edges"][0] == ["dough", "flour"]
    assert figures("--no-header")["first_edges"][0] == ["from", "to"]
    assert figures("--columns", "to", "0")["first_edges"][0] == ["dough", "flour"]
    assert figures("--encoding", "cp1251", "--format", "arrows", stdin="я -> ю")["first_edges"] == [
        ["я", "ю"]
    ]
    assert figures("--hubs", "2")["hubs"] == 2
    assert figures("--hubs", "auto")["hubs"] == 0


def test_a_saved_index_is_known_by_its_content(preach):
    assert preach("build", "recipe.csv", "-o", "saved.csv", "--hubs", "1")[:2] == (0, "")
    assert preach("query", "saved.csv", "yeast", "bread").out == "yes\nyeast -> dough -> bread\n"
    assert json.loads(preach("info", "saved.csv", "--json").out)["hubs"] == 1
    assert json.loads(preach("build", "saved.csv", "-o", "more", "--hubs", "3", "--json").out)["hubs"] == 3
    assert pc.load_index("more").reachable("flour", "bread")


def test_a_saved_index_may_have_labels_that_are_not_text(preach):
    pc.build_index(pc.Graph.from_edges([(7, (1, 2))])).save("numbers.preach")
    assert json.loads(preach("query", "numbers.preach", "7", "(1, 2)", "--json").out)["path"] == [7, [1, 2]]


@pytest.mark.slow
def test_an_index_travels_through_a_pipe():
    saved, _ = start("build", "-", "-o", "-").communicate(gzip.compress("from,to\né,ж\n".encode()))
    in_ascii = os.environ | {"PYTHONIOENCODING": "ascii"}
    assert start("query", "-", "é", "ж", env=in_ascii).communicate(saved)[0].decode().split() == [
        "yes",
        "é",
        "->",
        "ж",
    ]


def test_names_stay_literal_and_cannot_steer_the_terminal(preach):
    names = ["-x", "[bold]a[/bold]", ":smile:", "[/]", "\x1b[2J\nb"]
    pc.build_index(pc.Graph.from_edges(pairwise(names))).save("odd")
    result = preach("query", "odd", "--explain", "--", names[0], names[-1])
    assert result.out.splitlines()[1] == r"-x -> [bold]a[/bold] -> :smile: -> [/] -> \x1b[2J\nb"
    assert "\x1b" not in result.out
    assert "'[/red]'" in preach("query", "odd", "[/red]", "[/]").err


def test_pairs_are_answered_as_csv_with_mismatches_on_standard_error(preach):
    result = preach("query", "recipe.csv", "--pairs", "-", stdin=b"flour bread 0\nbread flour 0\n")
    assert result.code == 0
    assert [row["reachable"] for row in csv.DictReader(io.StringIO(result.out))] == ["yes", "no"]
    assert "line 1: mismatch, flour reaches bread. flour → dough → bread" in result.err
    assert "1 mismatch among 2" in result.err


def test_a_bad_pair_fails_the_command_but_not_the_other_pairs(preach):
    Path("q.txt").write_text("flor bread\nflour bread\n")
    result = preach("query", "recipe.csv", "--pairs", "q.txt", "--json")
    report = json.loads(result.out)
    assert result.code == 2
    assert "q.txt, line 1: The graph has no node named 'flor'. Did you mean 'flour'?" in result.err
    assert [(row["line"], row["reachable"], row["expected"]) for row in report["answers"]] == [
        (2, True, None)
    ]
    assert [problem["line"] for problem in report["problems"]] == [1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["info", "absent.csv"], "absent.csv: No such file"),
        (["info", "~$absent.xlsx"], "No such file"),
        (["info", "."], "Error: .: "),
        (["info", ""], "name of a file is empty"),
        (["info", "-"], "empty"),
        (["info", "image.png"], "image.png: The file is an image"),
        (["info", "cut.preach"], "cut short"),
        (["info", "cut.preach", "--direction", "reverse"], "saved index"),
        (["info", "recipe.csv", "--format", "tiff"], "format must be one of"),
        (["info", "recipe.csv", "--encoding", "morse"], "not a text encoding"),
        (["info", "recipe.csv", "--direction", "up"], "'reverse'"),
        (["info", "recipe.csv", "--hubs", "-1"], "--hubs"),
        (["query", "recipe.csv", "flor", "bread"], "Did you mean 'flour'?"),
        (["query", "recipe.csv", "flour"], "Give two nodes"),
        (["query", "recipe.csv", "flour", "--pairs", "-"], "--pairs goes with"),
        (["query", "recipe.csv", "--pairs", "absent.txt"], "absent.txt: No such file"),
        (["query", "recipe.csv", "--pairs", "image.png"], "not a query file"),
        (["query", "-", "--pairs", "-"], "Only one"),
        (["build", "recipe.csv"], "--output"),
        (["build", "recipe.csv", "-o", "./recipe.csv"], "would be overwritten"),
        (["build", "recipe.csv", "-o", "."], "is a folder"),
        (["build", "recipe.csv", "-o", "absent/x"], "no folder"),
        (["build", "recipe.csv", "-o", "-", "--json"], "--json"),
        (["descendants", "recipe.csv", "flor"], "Did you mean 'flour'?"),
        (["edit", "recipe.csv"], "at least one of"),
        (["edit", "recipe.csv", "--add-edge", "flour"], "as FROM,TO"),
        (["edit", "recipe.csv", "--remove-edge", "dough,flour"], "no edge from 'dough' to 'flour'"),
        (["edit", "recipe.csv", "--add-node", "x", "-o", "recipe.csv"], "would be overwritten"),
        (["bench", "recipe.csv", "--method", "magic"], "'GRAIL5'"),
        (["bench", "recipe.csv", "--seconds", "nan"], "seconds must"),
        (["bench", "recipe.csv", "--seconds", "-1"], "seconds must"),
        (["explore", "absent.csv"], "No such file"),
        (["explore", "void.gra"], "no nodes"),
        (["explore", "image.png"], "is an image"),
        (["explore", "--format", "csv"], "need a FILE"),
        (["explore", "--port", "70000"], "--port"),
    ],
)
def test_bad_input_exits_2_with_one_message(preach, launches, arguments, cause):
    Path("image.png").write_bytes(b"\x89PNG\r\n")
    Path("void.gra").write_text("graph_for_greach\n0\n")
    Path("cut.preach").write_bytes(b"\x89PREACH\n\x01")
    result = preach(*arguments)
    assert (result.code, result.out, launches) == (2, "", [])
    assert result.err.count("Error: ") == 1
    assert cause in result.err
    assert Path("recipe.csv").read_text() == RECIPE


def test_bench_times_the_chosen_methods(preach):
    options = "--method", "preach", "--method", "rch", "--queries", "50", "--seconds", "0.2", "--seed", "7"
    result = json.loads(preach("bench", TOUR, *options, "--json").out)
    assert result["methods"] == ["RCH", "PReaCH"]
    assert (result["settings"]["seed"], result["settings"]["seconds"]) == (7, 0.2)
    assert {timing["kind"] for timing in result["timings"]} == {"random", "positive", "negative"}
    assert max(timing["queries"] for timing in result["timings"]) == 50
    assert "\nPReaCH " in preach("bench", TOUR, *options).out


def test_the_manuals_examples_print_what_they_show(preach):
    page = (ROOT / "docs" / "command.md").read_text(encoding="utf-8")
    examples = re.findall(r"^\$ (\w+) (.*)\n((?:(?![$`]).*\n)*)", page, re.MULTILINE)
    assert len(examples) >= 6
    for program, arguments, shown in examples:
        if program == "cat":
            Path(arguments).write_text(shown)
        else:
            result = preach(*shlex.split(arguments))
            assert (result.code, result.out) == (0, shown)


def test_the_manual_names_every_option():
    page = (ROOT / "docs" / "command.md").read_text(encoding="utf-8")
    commands = typer.main.get_command(cli.app).commands.values()
    flags = {
        flag for command in commands for option in command.params for flag in option.opts if flag[0] == "-"
    }
    assert {flag for flag in flags if not re.search(f"[` ]{flag}[` ]", page)} == set()


def test_explore_hands_the_file_to_the_app(preach, launches):
    assert preach("explore").code == preach("explore", "recipe.csv", "--no-browser").code == 0
    (bare, _), (arguments, _) = launches
    assert bare == ["run", str(ROOT / "explorer" / "app.py")]
    assert arguments[-2:] == ["--", str(Path("recipe.csv").absolute())]
    assert "--server.headless=true" in arguments


def test_explore_keeps_standard_input_and_options_in_a_file_that_it_removes(preach, launches):
    assert preach("explore", "-", "--direction", "reverse", stdin=RECIPE.encode()).code == 0
    [(arguments, index)] = launches
    assert index.reachable("bread", "flour")
    assert not Path(arguments[-1]).exists()


def test_explore_refuses_a_port_in_use_and_takes_a_free_one(preach, launches):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        place = "--address", "127.0.0.1", "--port", str(port := taken.getsockname()[1])
        refused = preach("explore", *place)
    assert (refused.code, launches) == (2, [])
    assert f"port {port}" in refused.err
    assert preach("explore", *place).code == 0
    assert {f"--server.port={port}", "--server.address=127.0.0.1"} <= set(launches[0][0])


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")
class TestAsAProcess:
    def test_a_closed_pipe_is_quiet(self):
        reader, writer = os.pipe()
        os.close(reader)
        process = start("info", TOUR, stdout=writer)
        os.close(writer)
        assert process.communicate()[1] == b""

    @pytest.mark.parametrize("unbuffered", ["1", ""])
    def test_output_that_does_not_fit_fails_the_command(self, tmp_path, unbuffered):
        import resource

        def limit_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (4_000_000, 4_000_000))

        with (tmp_path / "out").open("wb") as out:
            out.seek(4_000_000 - 10)
            settings = {"env": os.environ | {"PYTHONUNBUFFERED": unbuffered}, "preexec_fn": limit_files}
            process = start("find", TOUR, "", stdout=out, **settings)
            assert (process.communicate()[1], process.returncode) == (b"Error: File too large.\n", 2)

    def test_ctrl_c_is_quiet(self):
        process = start("info", "-")
        process.stdin.write(
            b"a b\n" * 100_000
        )  # More than a pipe holds, so this returns once it is being read.
        time.sleep(0.2)
        process.send_signal(signal.SIGINT)
        assert process.communicate() == (b"", b"")
        assert process.returncode == 130

    def test_a_terminal_shows_progress_and_the_output_stays_clean(self):
        screen, terminal = os.openpty()
        process = start("query", TOUR, "A", "B", stderr=terminal, env=os.environ | {"TERM": "xterm"})
        os.close(terminal)
        shown = b""
        with contextlib.suppress(OSError), os.fdopen(screen, "rb", 0) as file:
            while piece := file.read(4096):
                shown += piece
        assert process.communicate()[0] == b"no\n"
        assert b"Opening" in shown
