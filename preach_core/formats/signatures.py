"""How files of each format begin. Possessive quantifiers keep the patterns from backtracking far."""

import re


def _pattern(source: str) -> re.Pattern[bytes]:
    return re.compile(source.encode(), re.VERBOSE)


_DOT_GAP = r"(?: \s++ | //.*+ | \#.*+ | /\*(?s:.*?)\*/ )*+"
DOT_START = _pattern(
    rf"""(?i) {_DOT_GAP} (?:strict\s++)? (?:di)?graph\b {_DOT_GAP}
    (?: "(?:[^"\\]++|\\.)*+" | [^\s{{"\[,;/=:]++ )?+ {_DOT_GAP} \{{"""
)
DIGRAPH_LINE = _pattern(
    r"""(?:[^\n"]*+\n){0,30}? [ \t]*+ ( (?:strict\ )?digraph\b [^\n{,;]{0,200}+ \s*+ \{ )"""
)
"""DOT after a few lines that a tool printed first."""

MERMAID_GAP = r"(?: [\s;]++ | %%\{(?s:.{0,5000}?)\}%% | %%.*+ )*+"
MERMAID_PREFACE = rf"\s*+ (?: ---\n (?s:.{{0,5000}}?) \n---\n )?+ {MERMAID_GAP}"
MERMAID_FENCE = r"[ \t]*+ (?:```|~~~) [ \t]*+ mermaid\b .*+ \n"

_MERMAID = rf"""{MERMAID_PREFACE}
    (?: (?:flowchart(?:-elk|-v2)? | graph)
        (?: [ \t]++ (?:TB|TD|BT|RL|LR)\b | [ \t]*+ [\n;] (?=(?s:.{{0,5000}}?)(?:--|==)) )
      | (?: (?:sequence|class|state|er|requirement)Diagram(?:-v2)? | gitGraph | \w+-beta ) [ \t]*+ \n )
    | (?: (?:[^\n"]++|"[^\n"]*+")*+ \n ){{0,500}}? {MERMAID_FENCE}"""
_XML = r"""(?i) \s*+ < (?: \?xml | !-- | !DOCTYPE
    | (?:\w++:)? (?:graphml|gexf|graph|html|svg|mxfile) (?: \s++[\w:]++\s*+= | \s*+>\s*+< ) )"""
_GML = r"""(?i) (?: \s++ | \#.*+ | (?!graph\b)\w++ [ \t]++ (?:"[^"]*+"|[\d.]++) ){0,200}+
    graph \s*+ \[ (?: \s | \] | \w++[\s\[] )"""
_DIMACS = r"""(?: \s++ | [c\#%].*+ )*+ p [ \t]++
    (?: (?:sp|edges?|col|max|min|asn|tw|td|ds|cep|cnf) [ \t]++ \d++ [ \t]++ \d
      | \w++ \ \d++ \ \d++ \s++ [ae] \ \d++ \ \d )"""
_JSON = r"""\s*+ (?: \{ \s*+ (?: ["'] | \}\s*+\Z | \w++\s*+: )
    | \[ \s*+ (?: [{("'] | \]\s*+\Z | \[\s*+["'\[\]] | \[\s*+[-\d.]++\s*+(?:,|\]\s*+[,\]]) )
    | [\[{] [ \t]*+ \n )"""
_OBO = r"""\s*+ format-version:
    | (?: [\w-]++:.*+\n | [ \t]*+(?:!.*+)?\n )*+ [ \t]*+ \[(?:Term|Typedef)\] [ \t]*+\n"""

_PYTHON = r"""(?: \s++ | (?:\#|//\ |import\ |from\ \S++\ import\ ).*+ | [a-zA-Z]\ *+=\ *+\d++ )*+ (?:>>>\ )?+
    (?: (?:(?:export\ )?(?:const|let|var)\ )?+ \w++ (?::[^=\n]++)?+ \ *+=\ *+ (?: (?:[\w.]++\()?+ [\[{] | \(\s*+\( )
      | (?:defaultdict|OrderedDict|OutEdge\w*?View) \(
      | \{ \s*+ (?: ['(] | -?\d++\s*+: ) | \[ \s*+ (?: [(] | [\[{]\s*+' )
      | \( [^()\n,]++ , [^()\n]++ \) [ \t]*+ (?:,\s*+|\n\s*+) \( [^()\n]++ \) [ \t]*+ (?:[,\n]|\Z) )"""
_LOCK = r"""(?> \s*+ (?!\[\[package\]\]) (?: [\#\["\]{] | [\w-]++\ *+= | <<<<<<< ) .*+ ){0,500}+ \s*+ \[\[package\]\]"""
MAVEN_DOT = _pattern(
    r"""(?:.*+\n){0,5000}? (?:.{0,40}?\[INFO\])?+ [ \t]*+ digraph\ "[\w.-]++:[\w.-]++:[a-z][\w-]*+:[^"\s]++"\ *+\{"""
)
_LGL = r"""\s*+ (?: \#\ \S++[ \t]*+\n (?: [ \t]*+ [^\s\#,;|]++ (?:\ \d++\.\d++)?+ [ \t]*+ (?:\n|\Z) )*+ \s*+ ){2,}+ \S*+\Z"""

SIGNATURES = [
    ("gra", _pattern(r"\s*+graph_for_greach\s | \s*+ (?:[^\d\s].*+\s++)? \d++ \s++ \d++: [ \t\d]*+ \#")),
    ("mtx", _pattern(r"(?i) \s*+ %++ \ *MatrixMarket")),
    ("graphml", _pattern(_XML)),  # Its reader tells GraphML from GEXF.
    ("dot", DOT_START),
    ("pajek", _pattern(r"(?i) (?:\s++|[%\#].*+)*+ \*(?:network|vertices|partition|description)(?:\s|\Z)")),
    ("gml", _pattern(_GML)),
    ("mermaid", _pattern(_MERMAID)),
    ("obo", _pattern(_OBO)),
    ("dimacs", _pattern(_DIMACS)),
    ("lock", _pattern(_LOCK)),
    ("python", _pattern(_PYTHON)),
    ("json", _pattern(_JSON)),
    ("dot", DIGRAPH_LINE),
    ("dot", MAVEN_DOT),
    ("lgl", _pattern(_LGL)),
]

BROKEN = [
    ("tgf", ("tgf",), _pattern(r"(?s) .*? \n\s*+\#")),
    ("lgl", ("lgl",), _pattern(r"\s*+\#")),
    ("graphml", ("graphml", "gexf", "xml"), _pattern(r"(?s) \s*+< | .*? <(?:node|edge)\b")),
    ("gml", ("gml",), _pattern(r"(?s) .*? \[\s")),
    ("json", ("json", "cyjs", "jsonl"), _pattern(r"""(?s) \s*+[\[{] | .*? "\s*+:\s*+[\[{"]""")),
    ("dot", ("dot", "gv"), _pattern(r"(?s) .*? [{}]")),
    ("mermaid", ("mmd", "mermaid"), _pattern(r"(?s) .*? (?:-->|---)")),
    ("obo", ("obo",), _pattern(r"(?s) .*? \[Term\]")),
    ("pajek", ("net", "paj"), _pattern(r"(?is) .*? \*(?:vertices|arcs|edges)")),
    ("gra", ("gra",), _pattern(r"(?s) .*? \d:[ \t\d]*+\#")),
    ("dimacs", ("gr", "col", "clq", "dimacs"), _pattern(r"(?s) .*? \n[ae]\ \d++\ \d")),
]
"""A file with such an extension and a trace of the syntax is a broken file of that format, not a table."""

NOT_READ = [
    (_pattern(r"version\ https://git-lfs"), "a Git LFS pointer", "Download the file that it points to."),
    (_pattern(r"\s*+@startuml"), "a PlantUML diagram", "Type its edges as a -> b."),
    (_pattern(r"\s*+ (?: @prefix\s | <\w++:[^>\s]++>\ <.*\.\n )"), "RDF", "Export the triples as CSV."),
    (_pattern(r"(?i) \s*+ dl [ ,\n]++ n\w?\s*+="), "in UCINET’s DL format", "Export it for Pajek."),
    (_pattern(r"(?i) \s*+ nodedef>"), "in GDF", "Export it as GEXF or GraphML."),
    (
        _pattern(r"\s*+ yarn\ list\ v"),
        "Yarn’s list, with ranges for versions",
        "Give the output of “npm ls --all”.",
    ),
    (_pattern(r"\s*+ \(tlp\s"), "in Tulip’s format", "Export it as GML."),
    (_pattern(r"(?i) \s*+ \*node\ data"), "in Netdraw’s VNA format", "Export it for Pajek."),
    (_pattern(r"(?:\s++|\#.*+)*+ LEDA\.GRAPH"), "in LEDA’s format", "Export it as GML."),
    (
        _pattern(r"(?:\s++|\#(?!\ yarn).*+)*+ (?:\#\ yarn\ lockfile|__metadata:)"),
        "a yarn.lock",
        "Give the output of “npm ls --all”, which also works where Yarn has filled node_modules.",
    ),
    (
        _pattern(r"\s*+ lockfileVersion:"),
        "a pnpm-lock.yaml",
        "Give the output of “pnpm ls --depth Infinity”.",
    ),
    (
        _pattern(r"\s*+ (?:GEM|GIT|PATH)\n\s++remote:"),
        "a Gemfile.lock",
        "Give the DOT file of “bundle viz --format dot”.",
    ),
    (
        _pattern(r"\s*+ (?: \S++\ v\d\S*+\ h1: | module\ \S++\s++go\ \d )"),
        "a go.mod or go.sum",
        "Give the output of “go mod graph”.",
    ),
]
"""Files that would pass for tables, and be misread: what each is, and the remedy."""
