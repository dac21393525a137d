import pytest

from tests.core.formats.reading_aids import assert_read, assert_refused, read

FILES = [
    (
        "*   aaaaaa1 bbbbbb2 cccccc3 (HEAD -> main) Join\n|\\\n| * cccccc3 bbbbbb2 a -> b\n|/\n* bbbbbb2 20240101 start\n",
        "aaaaaa1>bbbbbb2|aaaaaa1>cccccc3|cccccc3>bbbbbb2",
        "",
    ),
    ("aaaaaa1 bbbbbb2 cccccc3 Cut off by -n 1\n", "aaaaaa1>bbbbbb2|aaaaaa1>cccccc3", ""),
    ("aaaaaa1111|bbbbbb2|Kim|Fix\nbbbbbb2222||Kim|Start\n", "aaaaaa1111>bbbbbb2222", ""),
    (
        "commit aaaaaa1\nparent bbbbbb2\n\n    commit cccccc3 dddddd4\n\ncommit bbbbbb2\n",
        "aaaaaa1>bbbbbb2",
        "",
    ),
]
BROKEN = [
    ("", "aaaaaa1 Fix a typo\nbbbbbb2 Start here\n", None, "git log --parents"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "git", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)


def test_the_subject_of_a_commit_is_its_title():
    assert dict(read(FILES[0][0]).graph.titles) == {
        "aaaaaa1": "Join",
        "cccccc3": "a -> b",
        "bbbbbb2": "20240101 start",
    }
