import pytest

from tests.core.formats.reading_aids import assert_read, assert_refused

FILES = [
    ("# mine\ngraph: dict = {'a': {'b'}, 'b': ('c',), 'd': set()}", "a>b|b>c", "d"),
    ('{"a": ["b"],  # first\n}', "a>b", ""),
    ("{'a': [('b', 2)], 'b': {'c': 1.5}}", "a>b|b>c", ""),
    ("const graph = {\n  a: ['b'], // first\n  b: [],\n};", "a>b", ""),
    ("defaultdict(<class 'list'>, {1: [2], 2: [-3]})", "1>2|2>-3", ""),
    ("[('a', 'b', {'weight': 2}), ('b', 'c', 3)]", "a>b|b>c", ""),
    ("n = 4\nadj = [[1, 2], [2], [], []]\ndef dfs(v): pass", "0>1|0>2|1>2", "3"),
    ("(1, 2), (2, 3)", "1>2|2>3", ""),
    ("{(0, 0): [(0, 1)], (0, 1): []}", "(0, 0)>(0, 1)", ""),
    ("nodes = ['a', 'b', 'c']\nedges = [('a', 'b')]\n", "a>b", "c"),
]
BROKEN = [
    ("", "g = {'a': ['b'],\n", 1, "no valid Python"),
    ("", "g = {'a': []}\ng['a'] = ['b']\n", 2, "never run"),
    ("", "g = {'a': ['b']}\nh = {'c': ['d']}\n", None, "2 dicts or lists"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "python", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)


def test_pasted_code_is_never_run(tmp_path):
    assert_refused(f"{{'a': [open({str(tmp_path / 'ran')!r}, 'w').name]}}", "", 1, "never run")
    assert not list(tmp_path.iterdir())
