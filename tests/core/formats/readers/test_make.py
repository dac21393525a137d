import pytest

import preach_core as pc
from tests.core.formats.reading_aids import assert_read, assert_refused, read

FILES = [
    (
        "a.o b.o: my\\ file.h \\\n  C:\\x.h # note\nmy\\ file.h:\n",
        "a.o>my file.h|a.o>C:\\x.h|b.o>my file.h|b.o>C:\\x.h",
        "",
    ),
    (
        "SRC = a.c\nSRC += b.c\nOBJ := $(SRC:.c=.o)\n.PHONY: clean\napp: $(OBJ) | out\n\tcc -o $@ $^ # x: y\n"
        "$(OBJ): %.o: %.c\napp: CFLAGS = -g\nclean: ; rm app\n",
        "app>a.o|app>b.o|app>out|a.o>a.c|b.o>b.c",
        "clean",
    ),
    ("all: test\n    echo done\ntest: build\n    pytest -q\n", "all>test|test>build", ""),
]
BROKEN = [
    ("Makefile", "a: b\nwhat is this\n", 2, "neither a rule nor a variable"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "make", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)


def test_what_only_make_can_work_out_is_left_out_with_a_doubt(tmp_path):
    reading = read(f"a: b $(shell touch {tmp_path}/ran)\n%.o: %.c\ninclude more.mk\n", "Makefile")
    assert reading.graph.edges() == [("a", "b")]
    assert [doubt[-7:] for doubt in reading.doubts] == ["line 1.", "line 2.", "line 3."]
    assert not list(tmp_path.iterdir())


def test_variables_cannot_blow_up():
    text = (
        "V0 = x\n"
        + "".join(f"V{i + 1} = $(V{i}) $(V{i}) $(V{i}) $(V{i})\n" for i in range(30))
        + "a: $(V30)\n"
    )
    with pytest.raises(pc.LimitError, match="expand"):
        read(text, "Makefile")
