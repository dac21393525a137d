import pytest

from tests.core.formats.reading_aids import assert_read, assert_refused

FILES = [
    ("graph LR; a-->b; b-.->c-d; c-d == so ==> e & f", "a>b|b>c-d|c-d>e|c-d>f", ""),
    ("flowchart TD\n a --- b\n b <--> c\n c ~~~ d\n c -- no --x e", "a>b|b>a|b>c|c>b|c>e", "d"),
    (
        "Text\n```mermaid\n---\ntitle: T\n---\nflowchart\n%% x --> y\nsubgraph s [S]\ndirection LR\n"
        'n1["a (1) --> #quot;"]:::big -->|"go|on"| n2{{b}}\nend\nn2 e1@--> n3@{ shape: rect, label: "c" }\n'
        "e1@{ animate: true }\nclassDef big fill:#f9f;\nstyle n1 color:red\n```\nu --> v",
        'a (1) --> ">b|b>c',
        "",
    ),
]
BROKEN = [
    ("", "flowchart TD\n a --> b c\n", 2, "Expected a link"),
    ("", "sequenceDiagram\n a->>b: hi\n", 1, "Only flowcharts"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "mermaid", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)
