import pytest

from tests.core.formats.reading_aids import assert_read, assert_refused

FILES = [
    (
        '[[package]]\nname = "a"\nversion = "1.0.0"\ndependencies = ["b 1.0.0", "c"]\n'
        '[[package]]\nname = "b"\nversion = "1.0.0"\n[[package]]\nname = "b"\nversion = "2.0.0"\n'
        '[[package]]\nname = "c"\nversion = "1.0.0"\nsource = "s"\ndependencies = ["b 2.0.0"]\n',
        "a v1.0.0>b v1.0.0|a v1.0.0>c v1.0.0|c v1.0.0>b v2.0.0",
        "",
    ),
    (
        'version = 1\nrequires-python = ">=3.9"\n[[package]]\nname = "a"\ndependencies = [{ name = "b", version = "2" }]\n'
        '[package.dev-dependencies]\ntest = [{ name = "c" }]\n[package.metadata]\nrequires-dist = [{ name = "z" }]\n'
        '[[package]]\nname = "b"\nversion = "1"\n[[package]]\nname = "b"\nversion = "2"\n[[package]]\nname = "c"\n',
        "a>b v2|a>c",
        "b v1",
    ),
    (
        '[[package]]\nname = "a"\n[package.dependencies]\nB_c = {version = "*"}\nabsent = "*"\n[package.extras]\nx = ["d"]\n'
        '[[package]]\nname = "b-c"\n[[package]]\nname = "d"\n[metadata]\ncontent-hash = "0"\n',
        "a>b-c",
        "d",
    ),
]
BROKEN = [
    ("", '[[package]]\nname = "a"\n<<<<<<< HEAD\n', 3, "merge conflict"),
    ("", '[[package]]\nversion = "1"\n', None, "lacks 'name'"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "lock", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)
