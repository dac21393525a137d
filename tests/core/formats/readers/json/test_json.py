import pytest

from tests.core.formats.reading_aids import assert_read, assert_refused

FILES = [
    ('{"nodes": [{"id": "x"}, {"id": "y"}], "links": [{"source": 1, "target": 0}]}', "y>x", ""),
    ('{"nodes": [{"id": 1}, {"id": 0}], "links": [{"source": 1, "target": 0}]}', "1>0", ""),
    ('{"nodes": [{"key": "x"}, {"key": "y"}], "edges": [{"from": "x", "to": "y"}]}', "x>y", ""),
    ('{"nodes": [{"name": "x"}, {"name": "y"}], "links": [{"source": "x", "target": "y"}]}', "x>y", ""),
    ('{"nodes": ["x", "y", "z"], "edges": [["x", "y"]]}', "x>y", "z"),
    ('{"nodes": [{"id": "x"}], "links": [{"source": {"id": "x"}, "target": {"id": "y"}}]}', "x>y", ""),
    (
        '{"graph": {"nodes": {"1": {"label": "x"}, "2": {}}, "edges": [{"source": "1", "target": "2"}]}}',
        "x>2",
        "",
    ),
    ('{"elements": [{"data": {"id": "x"}}, {"data": {"id": "e", "source": "x", "target": "y"}}]}', "x>y", ""),
    ("[[1.0, 12345678901234567890], [1, 1.0]]", "1.0>12345678901234567890|1>1.0", ""),
    ('{"Source": "a", "Target": "b"}\n{"Source": "b", "Target": null}\n', "a>b", ""),
    ('{"nodes": ["edges"], "edges": [], "a": ["b"], "a": ["c"]}', "nodes>edges|a>b|a>c", ""),
    ('[["To", "From"], ["b", "a"]]', "a>b", ""),
    ('{"nodes": [{"name": "x"}, {}], "links": [{"source": 0.0, "target": "1"}]}', "x>1", ""),
]
BROKEN = [
    ("x.json", '{"a": ["b"],\n"c": ["d"],}', 2, "not valid"),
    ("", '{"a": ["b",\n', 1, "cut short"),
    ("", '[["a", "likes", "b"]]', None, "no clear source"),
    ("", '{"edges": {"a": ["b", "c"]}}', None, "no clear source"),
    ("", '{"name": "x", "version": "1"}', None, "not a graph"),
    ("", '{"nodes": [{"name": "x"}], "links": [{"source": 0, "target": 1}]}', None, "position"),
    ("", '{"a": ["\\ud800"]}', None, "half a character"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "json", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)
