import collections
import enum
import io
import json
import struct
from pathlib import Path

import networkx as nx
import numpy as np
import pyarrow as pa
import pytest
import xxhash

import preach_core as pc
from preach_core.api import is_saved_index
from preach_core.graph.graph import assemble
from preach_core.graph.labels import NumberLabels, TextLabels
from preach_core.heuristics import SETTINGS
from preach_core.index.storage import store
from preach_core.inspection import inspect
from preach_core.support.arrays import owners
from tests.graphs import all_pairs, is_path, random_graph, truth

EDGES = [("a", "b"), ("b", "a"), ("b", (1, 2.5)), ((1, 2.5), 7), ("a", 7), ("é", 7), ("é", "z")]
INDEX = pc.build_index(pc.Graph.from_edges(EDGES, nodes=[b"alone"]), hubs=2)


def saved(index):
    file = io.BytesIO()
    index.save(file)
    return file.getvalue()


def loaded(data):
    return pc.load_index(io.BytesIO(data))


def resealed(data, header=None, body=None):
    """A file with other contents, but right checksums."""
    length = struct.unpack_from("<I", data, 12)[0]
    text = json.dumps(json.loads(data[16 : 16 + length]) | (header or {})).encode()
    start = data[:12] + struct.pack("<I", len(text)) + text
    arrays = bytearray(data[24 + length : -8])
    if body:
        body(arrays)
    return start + xxhash.xxh3_64_digest(start) + arrays + xxhash.xxh3_64_digest(start + arrays)


@pytest.mark.parametrize("seed", range(6))
def test_a_loaded_index_holds_and_explains_the_same(seed, tmp_path):
    graph = random_graph(seed, most=20)
    index = pc.build_index(graph, hubs=seed, priority="random", seed=seed)
    index.save(tmp_path / "x.preach")
    again = pc.load_index(tmp_path / "x.preach")
    assert again.to_frame().equals(index.to_frame())
    assert (again.graph.edges(), again._tables.options) == (index.graph.edges(), index._tables.options)
    assert all(again.explain(s, t) == index.explain(s, t) for s in graph for t in graph)
    assert saved(again) == saved(index)


def test_labels_come_back_with_their_types():
    labels = ["1", 1, 2.0, float("inf"), False, None, b"\xff", (), (1, ("a", frozenset({3}))), 10**5000, -5]
    labels += [
        np.int64(8),
        np.uint8(9),
        np.float32(0.1),
        np.str_("n"),
        np.bytes_(b"n"),
        "\ud83d\ude00",
        "😀",
        "",
    ]
    again = loaded(saved(pc.build_index(pc.Graph.from_edges([], nodes=labels)))).graph.labels
    assert [(type(label), label) for label in again] == [(type(label), label) for label in labels]


@pytest.mark.parametrize(
    "labels",
    [
        NumberLabels(3),
        NumberLabels(3, start=1, text=True),
        TextLabels(pa.array(["skipped", "é", "", "c\0"])[1:]),
        TextLabels(pa.chunked_array([["a"], ["b", "c"]], pa.large_string())),
    ],
)
def test_compact_labels_stay_compact_and_notes_are_kept(labels):
    graph = assemble(labels, [0, 1], [1, 1])
    again = loaded(saved(pc.build_index(graph))).graph
    assert (type(again.labels), again.labels, again.notes) == (type(labels), list(labels), graph.notes)
    assert "self-loop" in again.notes[0]


def test_the_empty_index_can_be_saved():
    assert loaded(saved(pc.build_index(pc.Graph.from_edges([])))).graph.n_nodes == 0


@pytest.mark.parametrize(
    "label",
    [
        object(),
        (1, range(2)),
        collections.namedtuple("Point", "x")(1),
        enum.IntEnum("E", "a").a,
        float("nan"),
    ],
)
def test_a_label_that_cannot_be_kept_is_refused_and_the_old_file_stays(label, tmp_path):
    path = tmp_path / "x.preach"
    INDEX.save(path)
    with pytest.raises(pc.PreachError, match="Cannot save the label"):
        pc.build_index(nx.DiGraph([("a", label)])).save(path)
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], saved(INDEX))


def test_an_interrupted_save_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def interrupt(array):
        raise KeyboardInterrupt

    path = tmp_path / "x.preach"
    path.write_bytes(b"old")
    monkeypatch.setattr(store, "_in_pieces", interrupt)
    with pytest.raises(KeyboardInterrupt):
        INDEX.save(path)
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"old")


def test_a_file_cut_anywhere_says_so():
    data = saved(INDEX)
    for length in range(1, len(data)):
        with pytest.raises(pc.GraphFormatError, match="cut short"):
            loaded(data[:length])


def test_damage_to_any_byte_is_noticed():
    data = saved(INDEX)
    for place in range(len(data)):
        with pytest.raises(pc.GraphFormatError):
            loaded(data[:place] + bytes([data[place] ^ 1 << place % 8]) + data[place + 1 :])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda data: b"", "is empty"),
        (lambda data: b"a,b\n", "not a saved index"),
        (lambda data: data + b"\n", "more bytes follow"),
        (lambda data: data[:8] + b"\4" + data[9:], "version 4, which is newer.*Upgrade"),
        (lambda data: resealed(data, {"hubs": -1}), "header makes no sense"),
        (lambda data: resealed(data, {"nodes": "7"}), "header makes no sense"),
        (lambda data: resealed(data, {"options": []}), "header makes no sense"),
        (lambda data: resealed(data, {"labels": {"kind": "text"}}), "labels cannot be read"),
        (lambda data: resealed(data, {"optional": {"colours": [0]}}), "header makes no sense"),
        (lambda data: resealed(data, {"optional": {"titles": [-1]}}), "header makes no sense"),
        (lambda data: resealed(data, {"optional": {"titles": [0]}}), "titles cannot be read"),
        (lambda data: resealed(data, {"optional": {"priorities": [0]}}), "priorities point outside"),
        (lambda data: resealed(data, {"optional": {"filters": [0]}}), "Bloom filters point outside"),
        (lambda data: resealed(data, {"optional": {"byte_levels": [0]}}), "byte levels point outside"),
        (lambda data: resealed(data, {"options": {"tuned": "yes"}}), "header makes no sense"),
        (lambda data: resealed(data, {"labels": None}), "labels cannot be read"),
        (lambda data: resealed(data, {"label_bytes": 2**70}), "no room in memory"),
    ],
)
def test_each_kind_of_bad_file_is_named(change, words):
    with pytest.raises(pc.PreachError, match=words):
        loaded(change(saved(INDEX)))


def test_an_error_names_the_file(tmp_path):
    (tmp_path / "x.preach").write_bytes(saved(INDEX)[:-1])
    with pytest.raises(pc.GraphFormatError, match=r"^x\.preach: "):
        pc.load_index(tmp_path / "x.preach")


@pytest.mark.parametrize("value", [-2, 1000])
def test_right_checksums_do_not_let_a_position_outside_the_index_through(value):
    graph = nx.path_graph(70, nx.DiGraph)
    graph.add_edge(1, 0)
    data = saved(pc.build_index(pc.Graph.from_arrays(*np.array(graph.edges).T, 70)))
    for offset in range(0, len(data) - 32 - struct.unpack_from("<I", data, 12)[0], 4):
        with pytest.raises(pc.GraphFormatError, match="point outside"):
            loaded(resealed(data, body=lambda arrays, at=offset: struct.pack_into("<i", arrays, at, value)))


@pytest.mark.parametrize("value", [0, 1, 4])
def test_a_file_rewritten_within_bounds_neither_hangs_nor_crashes(value):
    data, outcomes = saved(INDEX), collections.Counter()
    for offset in range(0, len(data) - 35 - struct.unpack_from("<I", data, 12)[0], 4):
        try:
            index = loaded(
                resealed(data, body=lambda arrays, at=offset: struct.pack_into("<i", arrays, at, value))
            )
            index.reachable_ids(*all_pairs(7), heuristics=pc.Heuristics.NONE)
            for source, target in zip(*all_pairs(7), strict=True):
                inspect(index).explain(source, target, None, 9)
                inspect(index).explain(source, target, pc.Heuristics.HUBS, 9)
            outcomes["answered"] += 1
        except pc.GraphFormatError as error:
            outcomes["contradicts" in str(error)] += 1
    assert outcomes["answered"] and outcomes[True] and outcomes[False]


def test_a_pipe_that_delivers_little_at_a_time_can_be_loaded():
    class Trickle(io.BytesIO):
        def readinto(self, buffer):
            return super().readinto(buffer[:3])

    assert pc.load_index(Trickle(saved(INDEX))).reachable("b", 7)


def test_a_saved_index_is_told_by_its_first_bytes():
    assert is_saved_index(saved(INDEX)[:8])
    assert not is_saved_index(b"PREACH,index\n")


@pytest.mark.parametrize("call", [INDEX.save, pc.load_index])
def test_a_text_file_is_refused(call):
    with pytest.raises(pc.PreachError, match="Expected a path or a file opened with"):
        call(io.StringIO())


def with_optional_arrays():
    """The index in version2.preach."""
    graph = INDEX.graph
    titled = assemble(graph.labels, owners(graph.first_out), graph.head, titles={"a": "Ångström", 7: "seven"})
    return pc.build_index(titled, hubs=2, priority=lambda label: -len(str(label)))


def test_titles_and_given_priorities_are_kept_and_only_they_need_version_2():
    index = with_optional_arrays()
    assert (saved(INDEX)[8], saved(index)[8]) == (1, 2)
    for again in (loaded(saved(index)), pc.load_index(Path(__file__).with_name("version2.preach"))):
        assert again.graph.titles == {"a": "Ångström", 7: "seven"}
        assert again.to_frame().equals(index.to_frame())
        replays = [inspect(one).replay(range(6), 999, merging=False) for one in (index, again)]
        assert replays[0] == replays[1]


def test_a_tuned_index_is_kept_whole_as_version_3():
    index = pc.build_index(INDEX.graph, tuned=True, hubs=2)  # The index in version3.preach.
    assert saved(index)[8] == 3
    for again in (loaded(saved(index)), pc.load_index(Path(__file__).with_name("version3.preach"))):
        assert inspect(again).options.tuned and pc.Heuristics.FILTERS in inspect(again).heuristics
        assert again.nbytes == index.nbytes
        assert again.explain(7, "z", heuristics=pc.Heuristics.FILTERS).steps[-1].rule is pc.Heuristics.FILTERS
    assert saved(loaded(saved(index))) == saved(index)


@pytest.mark.parametrize("name", ["version1.preach", "version2.preach", "version3.preach"])
def test_a_file_of_each_version_loads_for_good(name):
    index = pc.load_index(Path(__file__).with_name(name))
    graph = nx.empty_graph([b"alone"], nx.DiGraph)
    graph.add_edges_from(EDGES)
    assert (index.graph.labels, set(index.graph.edges())) == (list(graph), set(EDGES))
    for setting in [*SETTINGS.values(), None]:
        assert np.array_equal(index.reachable_ids(*all_pairs(7), heuristics=setting), truth(graph).ravel())
    assert is_path(graph, index.path("b", 7), "b", 7)
