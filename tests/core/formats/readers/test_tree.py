import pytest

import preach_core as pc
from tests.core.formats.reading_aids import assert_read, assert_refused, read

FILES = [
    ("a\n\tb\n\t\tc\n\td\ne\n", "a>b|b>c|a>d", "e"),
    (
        "- Living things\n  * Plants\n    1. Oak, red\n  * [x] Fungi\n",
        "Living things>Plants|Plants>Oak, red|Living things>Fungi",
        "",
    ),
    ("# Food\n## Fruit\n- fig\n## Nuts\n- pecan\n", "Food>Fruit|Fruit>fig|Food>Nuts|Nuts>pecan", ""),
    (
        ".\n├── a\n│\u00a0\u00a0 └── x\n└── b\n    └── x\n\n2 directories, 2 files\n",
        ".>./a|./a>./a/x|.>./b|./b>./b/x",
        "",
    ),
    (
        "npm warn old\n@s/app@1.0.0 C:\\app\n+-- \x1b[2ma@1.0.0\x1b[22m\n| +-- UNMET OPTIONAL DEPENDENCY f@^2\n"
        "| `-- b@2.0.0\n`-- b@npm:c@3.0.0 deduped\n",
        "@s/app@1.0.0>a@1.0.0|a@1.0.0>b@2.0.0|@s/app@1.0.0>b@3.0.0",
        "",
    ),
    (
        "   Compiling z v1.0.0\na v0.1.0 (/a)\n└── b v1.0.0 (proc-macro)\n    [build-dependencies]\n    └── c v1.0.0\n"
        "[dev-dependencies]\n└── c v2.0.0 (*)\n\nd v0.1.0 (/d)\n",
        "a v0.1.0>b v1.0.0|b v1.0.0>c v1.0.0|a v0.1.0>c v2.0.0",
        "d v0.1.0",
    ),
    (
        "Warning!!! Conflicts:\n* A==1\n - gone [required: >2, installed: 1]\n------\n"
        "A==1\n└── B_c [required: Any, installed: 1]\nb.C==1\n",
        "a>b-c",
        "",
    ),
    ("1. Why\n   1.1 How\n2. End\n", "Why>How", "End"),
    ("a\n├─ b\n│  └─ c\n└─ d\n   └─ b (*)\n", "a>b|b>c|a>d|d>b", ""),
    ("b==1\n└── a==2 [requires: b>=1]\n", "a>b", ""),
    ("a==1\n  b==2\n    c==3\nd==1\n", "a>b|b>c", "d"),
    (
        "[INFO] Building x\n[INFO] g:a:jar:1\n[INFO] \\- g:b:jar:tests:1:test\n[INFO] -----< g:c >-----\n[INFO] g:c:war:1\n"
        "[WARNING] old\n[INFO] \\- g:a:jar:1:compile\n[INFO]    \\- (g:b:jar:2:compile - omitted for conflict with 1)\n",
        "g:a>g:b|g:c>g:a",
        "",
    ),
    (
        "> Task :dependencies\n\napi\nNo dependencies\n\nrun - Runtime.\n+--- project :core\n|    \\--- g:a -> 2 (*)\n"
        "+--- g:z:1 (c)\n\\--- g:old:1 -> g:new:2\n\nBUILD SUCCESSFUL in 1s\n",
        "run>project :core|project :core>g:a|run>g:new",
        "",
    ),
    (
        "run - Runtime.\nThis POM has moved.\n\tat Resolver.java:1\n+--- g:a:1\nA warning.\nAnother one.\n"
        "|    \\--- g:b:1\n\\--- g:c:1\n\ntest\nThis POM has moved.\n\\--- g:d:1\n\nMy tools\n\\--- g:e:1\n",
        "run>g:a|g:a>g:b|run>g:c|test>g:d|My tools>g:e",
        "",
    ),
    ("app@1.0.0 /app\n\ndependencies:\na 1.0.0\n└── b 2.0.0 peer\n", "app@1.0.0>a@1.0.0|a@1.0.0>b@2.0.0", ""),
    (
        "flask 3.0.0 A web framework\n└── Jinja2 >=3.1\n    └── markupsafe *\n",
        "flask>jinja2|jinja2>markupsafe",
        "",
    ),
]
BROKEN = [
    ("", "a@1.0.0\n├── b@1.0.0\n├── c@1.0.0\n└── ???\n", 4, "names no package"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "tree", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)


@pytest.mark.parametrize(
    ("text", "advice"),
    [("a@1.0.0\n└── b@1.0.0\n", "npm ls --all"), ("g:a:jar:1\n\\- g:b:jar:1:test\n", "-Dverbose")],
)
def test_a_tree_that_omits_edges_names_the_command_that_does_not(text, advice):
    assert advice in read(text).doubts[0]


def test_a_tree_may_not_be_deeper_than_the_limit():
    text = "".join(f"{' ' * depth}n{depth}\n" for depth in range(201))
    assert read(text, limits=pc.Limits(depth=201)).graph.n_edges == 200
    with pytest.raises(pc.LimitError, match="nesting"):
        read(text)
