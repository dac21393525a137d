"""Input past a limit is refused, before it takes the memory that it asks for."""

import gzip
import subprocess
import sys
from pathlib import Path

import pytest

import preach_core as pc
from tests.core.formats.reading_aids import edges, graphml, read, sample_files, workbook
from tests.core.formats.test_read import zipped

HUGE, DEEP = 10**12, 100_000
FAN = " ".join(f"n{node}" for node in range(30_000))
PAST_A_LIMIT = {
    "nodes.gra": f"graph_for_greach\n{HUGE}\n0: #\n",
    "nodes.graph": f"{HUGE} 1\n2\n1\n",
    "edges.graph": f"2 {HUGE}\n2\n1\n",
    "nodes.gr": f"p sp {HUGE} 1\na 1 2 1\n",
    "edges.gr": f"p sp 2 {HUGE}\na 1 2 1\n",
    "nodes.mtx": f"%%MatrixMarket matrix coordinate real general\n{HUGE} {HUGE} 1\n1 2 1\n",
    "edges.mtx": f"%%MatrixMarket matrix coordinate real general\n2 2 {HUGE}\n1 2 1\n",
    "nodes.net": f"*Vertices {HUGE}\n",
    "deep.json": '{"a":' + "[" * DEEP + "]" * DEEP + "}",
    "deep.graphml": "<graphml>" + "<graph><node id='a'>" * DEEP,
    "deep.gml": "graph [ " + "a [ " * DEEP,
    "deep.dot": "digraph " + "{" * DEEP + "}" * DEEP,
    "deep.mmd": "flowchart TD\n" + "subgraph a\n" * DEEP,
    "fan.mmd": "flowchart TD\n{0} --> {0}".format(FAN.replace(" ", " & ")),
    "smaller_fan.mmd": "flowchart TD\n{0} --> {0}".format(" & ".join(FAN.split()[:20_000])),
    "fan.dot": f"digraph {{ {{{FAN}}} -> {{{FAN}}} }}",
    "corners.xlsx": workbook(("Sheet", {"A1": "a", "XFD1048576": "b"})),
    "unpacks.gz": gzip.compress(b"\n" * 2**24) * 129,
}
MEASURE = """
import pathlib, resource, sys
import preach_core as pc
for path in pathlib.Path(sys.argv[1]).iterdir():
    try:
        pc.read_graph(path)
    except pc.LimitError as error:
        print(path.name, "limit" in str(error))
print(max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="measures memory as Linux reports it")
@pytest.mark.slow
def test_input_past_each_default_limit_is_refused_in_under_a_gigabyte(tmp_path):
    for name, content in PAST_A_LIMIT.items():
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    command = [sys.executable, "-c", MEASURE, str(tmp_path)]
    run = subprocess.run(
        command, capture_output=True, text=True, timeout=300, cwd=Path(pc.__file__).parents[1]
    )
    *refused, kilobytes = run.stdout.splitlines()
    assert sorted(refused) == sorted(f"{name} True" for name in PAST_A_LIMIT), run.stderr
    assert int(kilobytes) < 2**20


ONE_OF_EACH = {format: text for format, text, edges in reversed(list(sample_files())) if edges}
ONE_OF_EACH |= {"csv": "from,to\na,b\n", "adjlist": "a b c\nb c\nc\n", "matrix": ",a,b\na,0,1\nb,0,0\n"}


@pytest.mark.parametrize("format", ONE_OF_EACH)
def test_every_format_obeys_the_limits_that_it_is_given(format):
    text = ONE_OF_EACH[format]
    n_nodes = read(text).graph.n_nodes
    assert (
        read(text, limits=pc.Limits(nodes=n_nodes, unpacked_bytes=len(text.encode()))).graph.n_nodes
        == n_nodes
    )
    for limit, value in {"nodes": n_nodes - 1, "edges": 0, "unpacked_bytes": len(text) - 1}.items():
        with pytest.raises(pc.LimitError, match=limit):
            read(text, limits=pc.Limits(**{limit: value}))


@pytest.mark.parametrize("data", [zipped(x="a b\n" * 9_999), zipped(x=gzip.compress(b"a b\n" * 9_999))])
def test_an_archive_may_not_unpack_past_the_limit(data):
    with pytest.raises(pc.LimitError, match="unpacked"):
        read(data, limits=pc.Limits(unpacked_bytes=9_999))


def test_nesting_up_to_the_limit_is_read():
    assert edges("digraph " + "{" * 200 + "a -> b" + "}" * 200) == {"a>b"}
    assert edges('{"links": [["a", "b"]], "x": ' + "[" * 199 + '"[[["' + "]" * 199 + "}") == {"a>b"}


def test_the_upload_limit_is_not_for_the_library():
    assert edges("a b", limits=pc.Limits(upload_bytes=1)) == {"a>b"}


@pytest.mark.parametrize(
    "doctype",
    ['[<!ENTITY x "text">]', '[<!ENTITY x SYSTEM "{}">]', 'SYSTEM "{}"', '[<!ENTITY % p SYSTEM "{}"> %p;]'],
)
def test_xml_entities_are_never_expanded(doctype, tmp_path):
    (other := tmp_path / "other.dtd").write_text('<!ENTITY x "text">')
    text = f"<!DOCTYPE graphml {doctype.format(other.as_uri())}>" + graphml('<node id="&x;"/>')
    with pytest.raises(pc.GraphFormatError, match="never expanded"):
        read(text)
