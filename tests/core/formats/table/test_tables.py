"""Edge lists, tables, SIF, adjacency lists, matrices and workbooks."""

import csv
import io

import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import preach_core as pc
from preach_core.formats import reader_io
from preach_core.formats.table import arrow_strings, splitting
from tests.core.formats.reading_aids import edges, notes, read, workbook

CHAIN = {"a>b", "b>c"}


@pytest.mark.parametrize(
    "text",
    [
        "a b\nb c",
        "  a \t b  \n\n\nb   c\n",
        "a\tb\nb c\n",
        "a b 0.5\nb c 1\n",
        "a b 0,5\nb c 1,5\n",
        "a b\t0.5\nb c\t1\n",
        "a b # first\nb c\n",
        "% note\n// note\n# it's a \"note\na b\nb c\n",
        '"a" "b"\nb "c"\n',
        "a b {'w': 1, 'k': \"it's\"}\nb c\n",
        "a,b,{'w': 1, 'k': 2}\nb,c,{}\n",
        "a, b\nb, c\n",
        "a ; b ; 1,5\nb ; c ; 2,5\n",
        "a|b\nb|c\n",
        "a,b,\nb,c,\n,,\n",
        ",a,b\n,b,c\n",
        "a,b,x;y\nb,c,z;w\n",
        "a,b,a->b\nb,c,b->c\n",
        "a,b,5\nb,c\n",
        "sep=:\na:b\nb:c\n",
        "sep=;\r\nfrom;to\r\na;b\r\nb;c\r\n",
        "TARGET,Weight,SOURCE\nb,1,a\nc,2,b\n",
        "to from\nb a\nc b\n",
        "FromNodeId\tToNodeId\na\tb\nb\tc\n",
        "# target source\nb a\nc b\n",
        "#Target,Source\nb,a\nc,b\n",
        "Target Node Source Node\nb a\nc b\n",
        "child,parent\nb,a\nc,b\n",
        "id:END_ID(Thing),:TYPE,id:START_ID(Thing)\nb,X,a\nc,X,b\n",
        "source name,source id,target name,target id\nx,a,y,b\ny,b,z,c\n",
        "start date,end date,start station,end station\n1,2,a,b\n3,4,b,c\n",
        "node1,node2\na,b\nb,c\n",
        "Employee,Manager\na,b\nb,c\n",
        "Wer,Wen,Anzahl\na,b,1\nb,c,2\nb,c,3\n",
        "id,name,boss_id\na,Ann,b\nb,Bo,c\n",
        ",source,target\n0,a,b\n1,b,c\n",
        ",0,1\n0,a,b\n1,b,c\n",
        '"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n',
        "source,target\na,b,1\nb,c,2\n",
        "Flights from A to B\nsource,target\na,b\nb,c\n",
        "Plan, spring 2024\n\nsource,target\na,b\nb,c\n",
        "Plan;;\n;;\nsource;target;w\na;b;1\nb;c;1\n",
        "Edges of the plan\nsource target\na b\nb c\n",
        "source,target\na,b\nsource,target\nb,c\n",
        "| from | to |\n|---|---|\n| a | b |\n| b | c |\n",
        'source,target,note\na,b,"two\n# lines, ""quoted"""\nb,c,\n',
        'source , target\n "a" , b\nb,\u00a0c\u00a0\n',
        "SUID,interaction,name\n7,pp,a (pp) b\n8,pd,b (pd) c\n",
        "source,target,Type\na,b,Directed\nb,c,Directed\n",
        "a likes b\nb likes c\n",
        "a\tis part of\tb\nb\tis part of\tc\n",
        "a: b\nb: c\nc:\n",
        ";a;b;c\na;0;1,5;0\nb;0,0;0;1\nc;;;\n",
        "node,c,b,a\na,,x,\nb,x,,\nc,,,\n",
        "a b c\na 0 1 0\nb 0 0 1\nc 0 0 0\n",
        "a,b,c\n0,1,0\n0,0,1\n0,0,0\n",
        "Who helps whom\n,a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,0\n",
        ",b,c\na,1,0\nb,0,1\n",
        "source,b,c,Total\na,1,0,1\nb,0,1,1\nTotal,1,1,2\n",
        "a,b,c\n0,1.5,0\n0,0,2\n0,0,0\n",
        "3\n2\na b\nb c\n",
        "Spring plan\n\na,b\nb,c\n",
        "```csv\nfrom,to\na,b\nb,c\n```\n",
    ],
)
def test_one_chain_reads_the_same_however_it_is_laid_out(text):
    reading = read(text)
    assert sorted(reading.graph.labels) == ["a", "b", "c"]
    assert reading.first_edges[:2] == (("a", "b"), ("b", "c"))
    assert edges(text) == CHAIN
    assert edges(text, format=reading.format, header=reading.header, columns=reading.columns) == CHAIN


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("start end\nend stop\n", {"start>end", "end>stop"}),
        ("node1 node2\nnode3 node4\n", {"node1>node2", "node3>node4"}),
        ("task a,task b\ntask c,task d\n", {"task a>task b", "task c>task d"}),
        ("u v\nv w\n", {"u>v", "v>w"}),
        ("a,b\nfrom,to\nb,to\n", {"a>b", "from>to", "b>to"}),
        ("3 3\n1 2\n2 3\n3 1\n", {"1>2", "2>3", "3>1"}),
        ("0 1 2\n1 2 3\n2 0 4\n", {"0>1", "1>2", "2>0"}),
        ("12345678901234567890 007\n007 -1\n", {"12345678901234567890>007", "007>-1"}),
        ("gi|1 gi|2\ngi|2 gi|3\n", {"gi|1>gi|2", "gi|2>gi|3"}),
        ("Oak, red\tplank\nplank\tstool, tall\n", {"Oak, red>plank", "plank>stool, tall"}),
        ("New York,Los Angeles\nSan Diego,El Paso\n", {"New York>Los Angeles", "San Diego>El Paso"}),
        ('source,target\n" a ",5" nail\n', {' a >5" nail'}),
        ("source,target\n#python,#code\n# note\n", {"#python>#code"}),
        ("#a #b\nc #a\n", {"#a>#b", "c>#a"}),
        ("//src:a //src:b\n", {"//src:a>//src:b"}),
        ("p->next q\nq r\n", {"p->next>q", "q>r"}),
        ("a,hub,red\nb,hub,blue\nc,hub,red\n", {"a>hub", "b>hub", "c>hub"}),
        ("ann,maths,5\nbo,maths,4\ncy,maths,3\n", {"ann>maths", "bo>maths", "cy>maths"}),
        ("a b c\nb c\nc\n", {"a>b", "a>c", "b>c"}),
        ("a;b;c\nb;c\nc\n", {"a>b", "a>c", "b>c"}),
        ("all: b c, d\nd: e\n", {"all>b c", "all>d", "d>e"}),
        ("a pp b c\nb pd d\nlone\n", {"a>b", "a>c", "b>d"}),
        ("0 2.5 0\n0 0 1\n0 0 0\n", {"0>1", "1>2"}),
        ("0 1 0\n0 0 1\n0 0 0\n", {"0>1", "1>2"}),
        ("source,target,Type\na,b,Undirected\nb,c,Directed\n", {"a>b", "b>a", "b>c"}),
        ("# Undirected graph: x.txt\n1 2\n", {"1>2", "2>1"}),
        ("% sym unweighted\n1 2\n", {"1>2", "2>1"}),
        ("% bip unweighted\n1 1\n", {"left 1>right 1", "right 1>left 1"}),
        ("id,name,Depends On\n1,Dig,-\n2,Pour,1\n3,Build,1; 2\n", {"2>1", "3>1", "3>2"}),
        ("Step,Days,Predecessors\nA,1,\nB,2,A\nC,1,A B\n", {"B>A", "C>A", "C>B"}),
        ("module,imports\na,\"['b', 'c']\"\nb,[]\n", {"a>b", "a>c"}),
        ('source,target\na,"b|c"\nb,c\n', {"a>b", "a>c", "b>c"}),
        ('source,target\nOak,"Oak, red"\nlog,Oak\n', {"Oak>Oak, red", "log>Oak"}),
        ('task,needs\n"Oak, red",\nstool,"Oak, red"\n', {"stool>Oak, red"}),
        ("id,name,parent_id\n1,a,\n2,b,1.0\n3,c,2.0\n", {"2>1", "3>2"}),
        ("Parent ID;ID\n;1\n1,0;2\n2,0;3\n", {"1>2", "2>3"}),
        ("parent_id,id\n1,2\n2,3\n", {"1>2", "2>3"}),
        ("source,target\n1,1.0\n1.0,2\n", {"1>1.0", "1.0>2"}),
        ("3 2\n1 2 7\n2 3 9\n2\n1 3\n3 1\n", {"1>2", "2>3"}),
        ("1 2\n2 3\n3 4\n", {"1>2", "2>3", "3>4"}),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", {"(0, 0)>(0, 1)", "(0, 1)>(1, 1)"}),
    ],
)
def test_look_alikes_are_told_apart(text, expected):
    assert edges(text) == expected


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("a b\nNew York b\n", 2, "names with spaces"),
        ("source target\na b\nNew York b\n", 3, "the header has 2"),
        ("source,target\na,b\nOak, red,plank\n", 3, "the header has 2"),
        ("a,b\nb,c\nc;d\n", 3, "another separator"),
        ("a,b\nb,c\nc d\n", 3, "another separator"),
        ('source,target\na,"b\nb,c\n', 2, "not closed"),
        ("(a b) (c d)\n(c d) (e f)\n", 1, "brackets"),
        ("Target,Weight\na,1\n", 1, "other end"),
        ("c,b,a,\n0,1,0,a\n1,0,0,b\n0,0,0,c\n", 1, "head a matrix"),
        (",a,b,c,note\na,0,1,0,first\nb,0,0,1,second\nc,0,0,0,third\n", 1, "head a matrix"),
        ("0 1 1 0\n1 0 0 1\n0 0 1 1\n", 1, "not square"),
        ("Id,Label\n1,Ann\n2,Bo\n", 1, "describe nodes"),
        (",a,b,c\na,0,1,0\nb,0,0,maybe\nc,0,0,0\n", 3, "maybe"),
        (",a,a\na,0,1\na,0,0\n", 1, "two rows or columns"),
    ],
)
def test_a_doubtful_table_is_refused_with_its_line(text, line, cause):
    with pytest.raises(pc.GraphFormatError, match=cause) as caught:
        read(text)
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("a,b\nb,c\n", "Line 1 was read as data"),
        ("Plan\n\nfrom,to\na,b\n", "Line 3 was taken as the header"),
        ("a b 1 x\nb c 2 y\n", "Ignored column 3 and column 4"),
        ("a b c\nb c a\nc a b\n", "choose the format adjacency list"),
        ('source,target\n"a\nb",c\n,d\n', "line 4"),
        ("a b\n#b c\n", "line 2 looks like a row"),
        ("a,Gen\u00e8ve\nGene\u0300ve,b\n", "are different nodes"),
        ("a -> b\nb c\n", "“b c” on line 2"),
        ("graph TD\nA[Start] --> B", "labelled with their ids"),
        ("# Nodes: 3 Edges: 9\n1 2\n", "cut short"),
        ("4 3\n1 2\n2 3\n3 4\n", "taken for the counts: 4 nodes and 3 edges"),
    ],
)
def test_what_was_assumed_is_in_a_note(text, note):
    assert note in notes(text)


def test_one_column_of_a_tsv_keeps_its_spaces_unless_they_plainly_part_edges():
    assert read("Search index\nCart\n", "x.tsv").graph.labels == ["Search index", "Cart"]
    assert read("Search index\nShopping cart\n", "x.tsv").graph.labels == ["Search index", "Shopping cart"]
    assert edges("a b\nb c\n", "x.tsv") == CHAIN


def test_a_line_of_counts_declares_the_nodes_without_edges():
    assert read("4 2\n0 1\n1 2\n").graph.labels == ["0", "1", "2", "3"]


def test_options_override_each_guess():
    table = "from,to,via\na,b,x\nb,c,y\n"
    assert edges(table, header=False) == CHAIN | {"from>to"}
    assert edges("x,y\na,b\nb,c\n", header=True) == CHAIN
    assert edges(table, columns=("VIA", "from")) == edges(table, columns=(2, 0)) == {"x>a", "y>b"}
    assert edges("a b\nb c d\nb e\n", format="edgelist") == CHAIN | {"b>e"}
    assert edges("a b c\n", format="adjlist") == edges("a b c\n", "x.adjlist") == {"a>b", "a>c"}
    assert edges("a b c\n", format="sif") == edges("a b c\n", "x.sif") == {"a>c"}
    assert edges("0 5\n0 0\n", format="matrix") == {"0>1"}


def test_a_reading_names_its_columns():
    with_header, without = read("w,to,from\n1,b,a\n"), read("a b 1\n")
    assert (with_header.header, with_header.column_names, with_header.columns) == (
        True,
        ("w", "to", "from"),
        (2, 1),
    )
    assert (without.header, without.column_names) == (False, ("column 1", "column 2", "column 3"))


@pytest.mark.parametrize("columns", [("from", "nowhere"), (0, 3), (-1, 0), (1, "to")])
def test_impossible_columns_are_refused(columns):
    with pytest.raises(pc.GraphFormatError, match="column"):
        read("from,to,via\na,b,x\n", columns=columns)


def test_a_workbook_keeps_numbers_as_shown_and_picks_the_sheet_of_edges():
    nodes = {"A1": "Id", "B1": "Label", "A2": 17, "B2": "x"}
    links = {
        "B2": "Plan",
        "B4": "To",
        "C4": "From",
        "B5": 17,
        "C5": "007 ",
        "B6": 1.5,
        "C6": 17,
        "B7": "lone",
    }
    reading = read(workbook(("People", nodes), ("Sheet2", links)))
    assert (reading.format, reading.encoding) == ("xlsx", None)
    assert reading.graph.labels == ["007", "17", "1.5", "lone"]
    assert reading.graph.edges() == [("007", "17"), ("17", "1.5")]
    assert "line 7" in " ".join(reading.graph.notes)


@pytest.mark.parametrize("last", ["7", "07", "00", "", "7a", "-7", "999999", "4294967303"])
def test_numbering_keeps_names_apart_that_spell_the_same_number(last):
    names = ["7", "0", "12", "7", last]
    labels, positions = arrow_strings.numbered(pa.array(names, pa.large_string()))
    assert labels.to_pylist() == list(dict.fromkeys(names))
    assert labels.take(positions).to_pylist() == names


CELLS = st.text(st.sampled_from("ab ,;\"\n\t{'é"), max_size=4)


@settings(derandomize=True, deadline=None, max_examples=150)
@given(
    st.lists(st.lists(CELLS, min_size=2, max_size=3), max_size=8), st.sampled_from(",;\t"), st.integers(1, 40)
)
def test_splitting_agrees_with_the_csv_module_wherever_blocks_end(rows, separator, block):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(rows)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reader_io, "BLOCK", block)
        assert splitting.split(text.getvalue().encode(), separator).lists() == [
            row for row in rows if any(row)
        ]


@settings(derandomize=True, deadline=None, max_examples=300)
@given(
    st.lists(st.sampled_from([*"ab ,\t\n#%\u00a0", '"a"', '"a, b"', "{'w': 1, 'k': 2}"]), max_size=14),
    st.sampled_from(", \t"),
)
def test_the_quick_and_the_careful_way_split_alike(pieces, separator):
    data = "".join(pieces).encode()
    quick = splitting._split_at_once(data, separator, splitting.COMMENT, 1)
    if quick is not None:
        careful, _ = splitting._split_with_care(data, 0, len(data), separator, splitting.COMMENT, 1)
        assert (quick.lists(), quick.lines.tolist()) == (careful.lists(), careful.lines.tolist())
