import pytest

from tests.core.formats.reading_aids import assert_read, assert_refused, read

FILES = [
    ("strict graph { a -- {b c} }", "a>b|b>a|a>c|c>a", ""),
    ("digraph { {a b} -> subgraph s { c:n -> d } /* x -> y */ }", "a>c|a>d|b>c|b>d|c>d", ""),
    ('Building jobs...\ndigraph { "%a" -> "x" + "y" }', "%a>xy", ""),
    ('digraph { 1 [label=<<b>R&amp;D</b>>]; 2 [shape=record label="{<p>x|y\\l}"]; 1 -> 2 }', "R&D>x y", ""),
    (
        'digraph "g:a:jar:1" {\n "g:a:jar:1" -> "g:x:jar:2:compile" ;\n } digraph "g:b:jar:1" {\n'
        ' "g:b:jar:1" -> "g:a:jar:1:compile" ;\n }',
        "g:a>g:x|g:b>g:a",
        "",
    ),
    (
        '[INFO] Building\n[INFO] digraph "g:a:jar:1" {\n[INFO] "g:a:jar:1" -> "g:x:jar:2:test" ;\n[INFO] }',
        "g:a>g:x",
        "",
    ),
]
BROKEN = [
    ("", "digraph {\n task-1 -> b }", 2, "two names"),
    ("", "digraph {\n 2nd -> b }", 2, "two names"),
    ("", 'digraph {\n "a -> b\n}', 2, "never closed"),
    ("", "digraph {\n a -- b }", 2, "needs ->"),
    ("", "digraph { a -> b }\nc -> d", 2, "after the graph"),
    ("x.dot", "diagraph { a -> b }", 1, "syntax error"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "dot", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)


def test_names_never_merge_even_with_a_name_that_looks_like_an_appended_id():
    text = 'digraph { 1 [label=x]; 2 [label=x]; 3 [label="x (1)"]; 4 [label=5]; 5 }'
    assert read(text).graph.labels == ["x (1) (1)", "x (2)", "x (1)", "5 (4)", "5 (5)"]


def test_dot_keeps_a_name_longer_than_the_buffer_of_graphviz():
    assert read('digraph { "' + r"é\"" * 20_000 + '" }').graph.labels == ['é"' * 20_000]


def test_first_edges_of_dot_are_in_the_order_of_the_file():
    assert read("digraph { a; b; c -> a; a -> b; c -> b }").first_edges == (
        ("c", "a"),
        ("a", "b"),
        ("c", "b"),
    )
