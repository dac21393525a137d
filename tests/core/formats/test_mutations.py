"""Damaged files give a graph or one of two errors, and nothing else. $MUTATIONS sets how many per sample."""

import faulthandler
import gzip
import json
import os
import random

import pytest

import preach_core as pc
from preach_core.formats import FORMATS
from tests.core.formats.readers.test_parquet import parquet
from tests.core.formats.reading_aids import CASES, read, sample_files, workbook
from tests.core.formats.test_read import zipped

ROUNDS = int(os.environ.get("MUTATIONS", 25))
SAMPLES = [
    path.read_bytes()
    for path in sorted(CASES.glob("**/*"))
    if path.is_file() and path.name != "expected.json"
]
SAMPLES += [text.encode() for _, text, _ in sample_files()]
SAMPLES += [
    b",a,b\na,0,1\nb,1,0\n",
    b"a pp b c\nb pd d\n",
    b"a b c\nb c\nc\n",
    b"% bip\n% 1 1 1\n1 1\n",
    b"a: b, c\n",
]
SAMPLES += [gzip.compress(b"a b\n", mtime=0), zipped(x="a b\n"), "a,é\n".encode("utf-16")]
SAMPLES += [workbook(("Edges", {"A1": "from", "B1": "to", "A2": 1, "B2": "b"}))]
SAMPLES += [parquet(task=["a", "b"], needs=[["b"], []], days=[1.0, None])]
PIECES = [bytes([byte]) for byte in b"\0\t\n\r \"#%&'*,-.0129:;<=>[\\]{|}\x85\xe9\xff"]
PIECES += [
    b"9" * 25,
    b"-1",
    b"1e999",
    b"null",
    b"[]",
    b"{}",
    b'""',
    b"->",
    "²٣\u2028".encode(),
    b"source",
    b"\xef\xbb\xbf",
]
IN_A_CHILD = ("dot", "xlsx")


def mutated(data, rng):
    for _ in range(rng.choice([1, 1, 2, 4])):
        start = rng.randint(0, len(data))
        end = min(start + rng.choice([0, 1, 1, 3, 12]), len(data))
        other = rng.choice(SAMPLES)
        middle = rng.choice(
            [b"", rng.choice(PIECES), rng.choice(PIECES), data[start:end] * 3, other[start:end]]
        )
        data = data[:start] if rng.random() < 0.1 else data[:start] + middle + data[end:]
    return data


def random_options(rng):
    choices = {
        "format": [format for format in FORMATS if format not in IN_A_CHILD],
        "name": ["x.csv", "x.graph", "x.sif", "x.json", "x.mtx", "x.net"],
        "header": [True, False],
        "columns": [(1, 0), (0, 2), ("source", "target")],
        "split": [True, False],
        "direction": ["reverse", "both"],
        "encoding": ["utf-16", "cp1252"],
    }
    return {option: rng.choice(values) for option, values in choices.items() if rng.random() < 0.12}


def check(data, options):
    faulthandler.dump_traceback_later(120, exit=True)  # A hang ends the run, and shows where.
    try:
        graph = read(data, limits=pc.Limits(nodes=10_000), **options).graph
    except (pc.GraphFormatError, pc.LimitError) as error:
        assert 0 < len(str(error).encode()) < 2_000
    except Exception as error:
        error.add_note(f"{data!r} with {options}")
        raise
    else:
        assert len(set(graph.labels)) == graph.n_nodes, data
        assert all(type(label) is str for label in graph.labels), data
    finally:
        faulthandler.cancel_dump_traceback_later()


@pytest.mark.parametrize("seed", range(len(SAMPLES)))
def test_a_damaged_file_gives_a_sound_graph_or_a_clear_error(seed):
    rng, sample = random.Random(seed), SAMPLES[seed]
    is_slow = b"graph {" in sample or b"xl/workbook" in sample
    for _ in range(ROUNDS // 4 if is_slow else ROUNDS):
        check(mutated(sample, rng), random_options(rng))


def random_json(rng):
    keys = [
        "nodes",
        "links",
        "edges",
        "id",
        "name",
        "source",
        "target",
        "data",
        "elements",
        "graph",
        "adjacency",
    ]

    def value(depth):
        kind = rng.randrange(1 if depth == 0 else 0, 3) if depth < 4 else 0
        if kind == 1:
            return [value(depth + 1) for _ in range(rng.randrange(4))]
        if kind == 2:
            return {key: value(depth + 1) for key in rng.sample(keys, rng.randrange(4))}
        return rng.choice([0, 1, 1.0, -1, "", "a", "0", "source", "target", None, True])

    return json.dumps(value(0) if rng.random() < 0.5 else {"nodes": value(1), "links": value(1)})


def random_xml(rng):
    tags = ["graph", "node", "edge", "data", "key", "y:NodeLabel", "y:Label", "y:Arrows", "graphml"]
    attributes = ['id="1"', 'key="name"', 'source="1"', 'target="b"', 'Text="t"', 'edgedefault="undirected"']

    def element(depth):
        tag = rng.choice(tags[: rng.choice([4, len(tags)])])
        inner = "".join(element(depth + 1) for _ in range(rng.randrange(3 if depth < 4 else 1)))
        return f"<{tag} {' '.join(rng.sample(attributes, rng.choice([5, 6])))}>x{inner}</{tag}>"

    return f"<graphml>{element(0)}{element(0)}</graphml>"


def random_table(rng):
    cells = rng.sample(
        ["", "0", "1", "2", "a", "b", "c", "source", "target", "id", "name", "Total", "#a", "type"], 5
    )
    separator, width = rng.choice(",\t "), rng.randint(1, 4)
    rows = (rng.choices(cells, k=width + (rng.random() < 0.2)) for _ in range(rng.randint(1, 5)))
    return "\n".join(map(separator.join, rows))


@pytest.mark.parametrize("make", [random_json, random_xml, random_table])
def test_good_syntax_in_a_senseless_shape_gives_a_sound_graph_or_a_clear_error(make):
    rng = random.Random(1)
    for _ in range(12 * ROUNDS):
        check(make(rng), random_options(rng) if make is random_table else {})
