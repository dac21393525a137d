import pytest

from tests.core.formats.reading_aids import assert_read, assert_refused

FILES = [
    ('a → b <- c; d <-> e\n# note\n"x -> y" --> "\\u00e9"', "a>b|c>b|d>e|e>d|x -> y>é", ""),
    ("lone one\nC# => F#;\n", "C#>F#", "lone one"),
    ("a->c, a->d,\nb->d,c->f", "a>c|a>d|b>d|c>f", ""),
    ("a -> [b, c]\nb -> [c]\nd -> []", "a>b|a>c|b>c", "d"),
    ("[a] -> [b]", "[a]>[b]", ""),
    ("a->b b->c c->d", "a>b|b>c|c>d", ""),
    ("a->big cat->c", "a>big cat|big cat>c", ""),
    ("a -> b, c\nb, c -> d\nc -> e", "a>b|a>c|b>d|c>d|c>e", ""),
    ("a -> b, c\nb -> d", "a>b|a>c|b>d", ""),
    ('"a, b" -> "c", "c" -> "d", "e"', "a, b>c|c>d|c>e", ""),
    ("log -> Oak, red -> plank\nOak, red -> chip", "log>Oak, red|Oak, red>plank|Oak, red>chip", ""),
    ("- a -> b: sends x, y\n- b --> c : reads", "a>b|b>c", ""),
    ("1: mix -> 2: bake\n2: bake -> 3: eat", "1: mix>2: bake|2: bake>3: eat", ""),
]
BROKEN = [
    ("", "a -> b\nb ->\n", 2, "lacks a name"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "arrows", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)
