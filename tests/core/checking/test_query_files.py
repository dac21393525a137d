import csv
import gzip
import io
import zipfile
from collections import Counter
from itertools import pairwise

import networkx as nx
import pytest

from preach_core import Graph, GraphFormatError, Heuristics, PreachError, build_index
from preach_core.checking import query_files
from preach_core.checking.query_files import check_queries
from preach_core.trace.query_sentences import RULE_NAMES

CITIES = [("New York", "Genève"), ("Genève", "a,b"), ("#tag", "New York"), ("=1+1", 'say "hi"'), ("001", "1")]


@pytest.fixture(scope="module")
def abc():
    return build_index(Graph.from_edges([("a", "b"), ("b", "c"), ("s", "t")]))


@pytest.fixture(scope="module")
def cities():
    return build_index(Graph.from_edges(CITIES))


@pytest.fixture(scope="module")
def truth():
    edges = nx.gnm_random_graph(60, 130, seed=1).edges
    return nx.DiGraph([*map(sorted, edges), (40, 30), (30, 40)])


def pairs(report):
    return list(zip(report.frame["source"], report.frame["target"], strict=True))


def all_wrong(truth):
    return "".join(f"{s} {t} {int(not nx.has_path(truth, s, t))}\n" for s in truth for t in truth).encode()


@pytest.mark.parametrize(
    "text",
    [
        "a c 1\nc a 1\n",
        "a c 1\r\nc\ta  1",
        "a c 1\rc a 1\r\r",
        "# s t\n\na c yes # sure\n% more\n// more\nc a TRUE\n",
        "a -> c y\nc -> a t",
        "a,c,1\nc,a,1\n,,\n",
        '"a", "c", "1"\n c , a , 1.0 ',
        "a;c;1;\nc;a;1;",
        "a|c|1\nc|a|1",
        "s t expected\na c 1\nc a 1",
        "source\ttarget\texpected\na\tc\t1\nc\ta\t1",
        "Expected,id,To,From\n1,7,c,a\n1,8,a,c",
        "source,target,mine\na,c,1\nc,a,1",
        "package,needs,expected\na,c,1\nc,a,1",
        "source,target,reachable,expected\na,c,0,1\nc,a,0,1",
        "sep=;\nsource;target;expected\na;c;1\nc;a;1",
        "My queries,,\n\nsource,target,expected\na,c,1\nsource,target,expected\nc,a,1",
    ],
)
def test_every_spelling_gives_the_same_queries(abc, text):
    report = check_queries(abc, text.encode())
    assert report.problems == []
    assert pairs(report) == [("a", "c"), ("c", "a")]
    assert report.frame["reachable"].tolist() == [True, False]
    assert report.mismatches["source"].tolist() == ["c"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_names_survive_any_encoding(cities, encoding, pack):
    text = '#tag,Genève\nNew York,"a,b"\n#remark,x\n=1+1,"say ""hi"""\n1,001'
    report = check_queries(cities, pack(text.encode(encoding)))
    assert pairs(report) == [("#tag", "Genève"), ("New York", "a,b"), ("=1+1", 'say "hi"'), ("1", "001")]
    assert report.frame["reachable"].tolist() == [True, True, True, False]
    assert report.frame["expected"].isna().all()
    assert report.mismatches.empty


def test_a_name_that_looks_the_same_is_found_unless_the_graph_holds_both(cities):
    assert pairs(check_queries(cities, "New\u00a0York,Gene\u0300ve".encode())) == [("New York", "Genève")]
    both = build_index(Graph.from_edges([("\u00e8", "e\u0300")]))
    assert pairs(check_queries(both, "e\u0300 \u00e8".encode())) == [("e\u0300", "\u00e8")]


def test_a_comma_in_a_name_does_not_make_the_file_csv(cities):
    assert pairs(check_queries(cities, "Genève a,b".encode())) == [("Genève", "a,b")]


def test_nodes_named_s_and_t_are_not_a_header(abc):
    assert pairs(check_queries(abc, b"s t\na b")) == [("s", "t"), ("a", "b")]


def test_a_column_of_other_values_is_not_taken_for_expected_answers(abc):
    report = check_queries(abc, b"source,target,ms\na,c,0\nc,a,17")
    assert report.frame["expected"].isna().all()
    assert report.problems == []


def test_a_guessed_column_is_noted(abc):
    assert "“mine”" in check_queries(abc, b"source,target,mine\na,c,1").notes[0]


@pytest.mark.parametrize(
    ("graph", "text", "asked"),
    [
        (Graph.from_arrays([0], [1], 2), b"0 1", (0, 1)),
        (Graph.from_edges([((0, 1), 2.5)]), b'"(0, 1)",2.5', ((0, 1), 2.5)),
        (Graph.from_edges([("1", 1), (1, "x")]), b"1 x", ("1", "x")),
    ],
)
def test_labels_that_are_not_text_are_found_by_their_spelling(graph, text, asked):
    assert pairs(check_queries(build_index(graph), text)) == [asked]


def test_bad_lines_are_reported_and_the_rest_is_answered(abc):
    report = check_queries(abc, b'a c\n\naa b\nlonely\n"a b\nx y\nb c maybe\nc a -1\n')
    assert report.frame["line"].tolist() == [1, 7, 8]
    assert report.frame["expected"].isna().all()
    causes = {
        3: "'aa'. Did you mean 'a'?",
        4: "lacks a source or a target",
        5: "not closed",
        6: "'y'",
        7: "maybe",
    }
    assert [line for line, _ in report.problems] == list(causes)
    assert all(causes[line] in message for line, message in report.problems)
    assert report.summary() == "Answered 3 queries: 2 yes and 1 no; 5 lines with a problem."


def test_a_file_for_another_graph_gives_only_problems(abc):
    report = check_queries(abc, b"one,two\n1,2")
    assert report.frame.empty
    assert report.mismatches.empty
    assert report.costliest(3).empty
    assert "header" in report.problems[0][1]
    assert len(report.to_csv().splitlines()) == 3


def workbook():
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("xl/workbook.xml", "")
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "no queries"),
        (b"# nothing\nsource,target\n", "no queries"),
        (b"%PDF-1.4", "not a query file"),
        (gzip.compress(b"a b")[:-6], "damaged"),
        (workbook(), "CSV"),
    ],
    ids=["empty", "header", "pdf", "cut", "xlsx"],
)
def test_a_file_without_queries_is_refused_by_name(abc, data, cause):
    with pytest.raises(GraphFormatError, match=rf"^q\.txt: .*{cause}"):
        check_queries(abc, data, name="q.txt")


def test_wrong_arguments_are_refused(abc):
    with pytest.raises(PreachError, match="bytes"):
        check_queries(abc, "a b")
    with pytest.raises(PreachError, match="k must"):
        check_queries(abc, b"a b").costliest(-1)


@pytest.mark.parametrize("heuristics", [None, Heuristics.NONE, Heuristics.LEVELS])
def test_answers_match_networkx_and_evidence_backs_them(truth, heuristics):
    index = build_index(truth, hubs=1 if heuristics is None else 0)
    report = check_queries(index, all_wrong(truth), heuristics=heuristics)
    assert len(report.mismatches) == len(truth) ** 2
    for row in [*report.mismatches.head(300).itertuples(), *report.costliest(100).itertuples()]:
        trace = index.explain(row.source, row.target, heuristics=heuristics)
        assert (row.expanded, row.scanned) == (trace.expanded, trace.scanned)
        if row.reachable:
            path = list(map(int, row.evidence.split(" → ")))
            assert (path[0], path[-1]) == (row.source, row.target)
            assert all(truth.has_edge(*edge) for edge in pairwise(path))
        elif row.expanded:
            pruned = Counter(RULE_NAMES[step.rule] for step in trace.steps if step.rule)
            told = row.evidence.removeprefix("The search ran dry. Pruned: ").removesuffix(".").split(", ")
            assert set(told) == ({f"{rule} × {count}" for rule, count in pruned.items()} or {"nothing"})
        else:
            assert (
                row.evidence
                == f"Rule “{RULE_NAMES[trace.steps[-1].rule]}”. {trace.to_frame().sentence.iloc[-1]}"
            )


def test_the_costliest_come_first(truth):
    report = check_queries(build_index(truth), all_wrong(truth))
    assert report.costliest(5)["scanned"].tolist() == sorted(report.frame["scanned"], reverse=True)[:5]


def test_evidence_stops_after_the_first_rows(abc, monkeypatch):
    monkeypatch.setattr(query_files, "MOST_EVIDENCE", 2)
    assert check_queries(abc, b"a b 0\n" * 3).mismatches["evidence"].tolist() == ["a → b", "a → b", ""]


def test_the_csv_holds_every_line_runs_no_formula_and_reads_back(cities):
    report = check_queries(cities, '=1+1,"say ""hi""",0\n@x,\nGenève,"a,b",hm\n#tag,1'.encode())
    text = report.to_csv()
    rows = list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))
    assert text.startswith("\ufeff")
    assert [
        (row["line"], row["source"], row["reachable"], row["expected"], bool(row["problem"])) for row in rows
    ] == [
        ("1", "'=1+1", "yes", "no", False),
        ("2", "", "", "", True),
        ("3", "Genève", "yes", "", True),
        ("4", "#tag", "no", "", False),
    ]
    again = check_queries(cities, text.encode())
    assert pairs(again) == pairs(report)
    assert again.frame["expected"].equals(report.frame["expected"])


def test_a_query_file_may_be_fenced_and_be_given_an_encoding():
    index = build_index(Graph.from_edges([("Győr", "Pécs")]))
    report = check_queries(index, "```text\nGyőr Pécs 1\n```\n".encode("cp1250"), encoding="cp1250")
    assert (report.frame[["line", "reachable"]].values.tolist(), report.problems) == ([[2, True]], [])
