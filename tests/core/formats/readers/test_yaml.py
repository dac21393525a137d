import pytest

import preach_core as pc
from tests.core.formats.reading_aids import assert_read, assert_refused, edges, read

FILES = [
    ("---\nno: [null, 007]\n007:\n- 1.0\nlone:\n", "no>null|no>007|007>1.0", "lone"),
    ("a: &both\n\t- x\n\t- y\nb: *both\nx: [y]\n", "a>x|a>y|b>x|b>y|x>y", ""),
    ("- from: a\n  to: b\n- from: b\n  to: c\n", "a>b|b>c", ""),
    ("edges:\n  - [a, b]\n  - [b, c]\n", "a>b|b>c", ""),
    ("- a:\n    - b\n- b:\n    - c\n", "a>b|b>c", ""),
    (
        "services:\n  web:\n    ports: [80]\n    depends_on:\n      db: {condition: up}\n  db:\n    image: x\n  mail:\n",
        "web>db",
        "mail",
    ),
    (
        "on: push\njobs:\n  test:\n    needs: build\n  build:\n    steps:\n      - run: make\n",
        "test>build",
        "",
    ),
]
BROKEN = [
    ("", "a: [b]\nb: [c\n", 3, "not valid"),
    ("", "a: &x [b, *x]\n", 1, "no complete anchor"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "yaml", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)


def test_a_tag_constructs_nothing(tmp_path):
    text = f"a: !!python/object/apply:os.mkdir [{tmp_path / 'ran'}]\n"
    assert edges(text, "x.yaml", format="yaml") == {f"a>{tmp_path / 'ran'}"}
    assert not list(tmp_path.iterdir())


def test_aliases_cannot_blow_up():
    laughs = "a0: &a0 [x, y]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(60))
    with pytest.raises(pc.LimitError, match="aliases"):
        edges(laughs)
    # Joining the lists of a repeated key must not double the list that the alias stands for.
    assert read("a: &x [b]\n" + "a: *x\n" * 20 + "b: [c]\n").graph.notes[-1] == "Dropped 20 repeated edges."
