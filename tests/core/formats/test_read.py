"""What all formats share: encodings, line ends, compression, direction, progress and options."""

import bz2
import gzip
import io
import itertools
import lzma
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

import preach_core as pc
from preach_core.formats.source.encodings import read_text
from tests.core.formats.reading_aids import edges, notes, read

TOWNS = {"Zürich>Genève", "Genève>São Paulo"}
SPELLINGS = [
    "source,target\nZürich,Genève\nGenève,São Paulo\n",
    "Zürich -> Genève -> São Paulo\n",
    'digraph {\n"Zürich" -> "Genève" // note\n"Genève" -> "São Paulo"\n}\n',
    '{"Zürich": ["Genève"],\n"Genève": ["São Paulo"]}\n',
    '*Vertices 3\n1 "Zürich"\n2 "Genève"\n3 "São Paulo"\n*Arcs\n1 2\n2 3\n',
    '<?xml version="1.0" encoding="UTF-8"?>\n<graphml><graph>\n<edge source="Zürich" target="Genève"/>\n'
    '<edge source="Genève" target="São Paulo"/></graph></graphml>\n',
]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman"]


def zipped(**members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize("text", SPELLINGS)
def test_encoding_and_line_ends_change_nothing(text):
    for encoding, line_end in zip(ENCODINGS * 2, itertools.cycle(["\n", "\r\n", "\r"])):
        assert edges(text.replace("\n", line_end).encode(encoding)) == TOWNS, (encoding, line_end)


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("case", [str.lower, str.upper, str.title])
def test_separator_letter_case_and_order_of_the_header_change_nothing(separator, case):
    rows = [["source", "target", "weight"], ["Zürich", "Genève", "1"], ["Genève", "São Paulo", "2"]]
    rows[0] = list(map(case, rows[0]))
    for order, quote in itertools.product(itertools.permutations(range(3)), ["", '"']):
        text = "\r\n".join(separator.join(f"{quote}{row[i]}{quote}" for i in order) for row in rows)
        assert edges(text) == TOWNS, text


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1252", "Genève,Besançon"),
        ("cp1252", "l’été – 5 µm,£5"),
        ("cp1250", "Łódź,Wrocław"),
        ("cp1250", "Přerov,Třebíč"),
        ("cp1251", "Москва,Казань"),
        ("cp1253", "Αθήνα,Θεσσαλονίκη"),
        ("cp850", "Köln,München"),
        ("cp932", "東京,さいたま"),
    ],
)
def test_a_legacy_code_page_is_guessed_and_named(page, names):
    data = f"from,to\n{names}\n".encode(page)
    assert read(data).graph.labels == names.split(",")
    assert page in notes(data)


def test_encoding_overrides_the_guess():
    assert read("Győr,Pécs".encode("cp1250"), encoding="windows-1250").graph.labels == ["Győr", "Pécs"]


def test_a_declared_encoding_is_used():
    text = '<?xml version="1.0" encoding="ISO-8859-2"?><gexf><graph><node id="Győr"/></graph></gexf>'
    assert read(text.encode("iso8859-2")).graph.labels == ["Győr"]


def test_one_bad_byte_in_utf8_is_reported_and_does_not_garble_the_rest():
    with pytest.raises(pc.GraphFormatError, match="line 3: The text is not valid utf-8"):
        read("Zürich,Genève\nGenève,Besançon\n".encode() + b"caf\xe9,x\n")


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        bz2.compress,
        lzma.compress,
        lambda data: zipped(**{"d/x": data, "__MACOSX/._x": "junk"}),
    ],
)
def test_compression_changes_nothing_and_damage_is_reported(pack):
    data = pack(SPELLINGS[0].encode("utf-16"))
    assert edges(data) == TOWNS
    assert read_text(data).text == SPELLINGS[0]
    with pytest.raises(pc.GraphFormatError, match="damaged"):
        read(data[:-12])


def test_the_extension_inside_an_archive_breaks_ties():
    assert edges(zipped(**{"x.sif": "a b c"})) == edges(gzip.compress(b"a b c"), "X.SIF.GZ") == {"a>c"}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zipped(nodes="a", edges="a b"), "holds 2 files"),
        (b"%PDF-1.7 a b", "PDF"),
        (b"GI\0\0\x10\x9d\0\0\0\0\0\0", "zero byte"),
        (b"a b\n\0\0\0\0\0\0\0\0", "zero byte"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b"# only a note\n", "empty"),
    ],
)
def test_what_is_no_graph_file_is_called_by_its_name(data, cause):
    with pytest.raises(pc.GraphFormatError, match=cause):
        read(data)


def test_direction_turns_doubles_or_keeps_edges():
    assert edges("a b", direction="reverse") == {"b>a"}
    assert read("a b", direction="reverse").first_edges == (("b", "a"),)
    assert edges("a b", direction="both") == {"a>b", "b>a"}
    assert edges("a -- b", direction="forward") == {"a>b"}
    assert edges("a -- b -> c", direction="reverse") == {"a>b", "b>a", "c>b"}
    assert "repeated" not in notes("a b\nb a", direction="both")


@pytest.mark.parametrize(
    "options",
    [
        {"format": "png"},
        {"encoding": "rot13"},
        {"header": "yes"},
        {"columns": "ab"},
        {"direction": "up"},
        {"limits": 5},
    ],
)
def test_a_senseless_option_is_named(options):
    with pytest.raises(pc.PreachError, match=next(iter(options))):
        read("a b", **options)


def test_a_text_stream_is_refused():
    with pytest.raises(pc.PreachError, match="'rb'"):
        pc.read_graph(io.StringIO("a b"))


LARGE = "".join(f"{node} {node + 1}\n" for node in range(400_000))


def test_a_large_load_reports_rising_progress_and_can_be_cancelled():
    shares = []
    assert read(LARGE, progress=lambda doing, share: shares.append(share)).graph.n_edges == 400_000
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)
    assert len(set(shares)) > 6

    def cancel(doing, share):
        if share > 0:
            raise RuntimeError("stop")

    with pytest.raises(RuntimeError, match="stop"):
        read(gzip.compress(LARGE.encode(), 1), progress=cancel)


def test_threads_read_at_once_without_mixing_graphs():
    moulds = ["digraph {{ a -> x{} }}", "a,x{}", '{{"a": ["x{}"]}}', "a -> x{}"] * 4
    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(edges, (mould.format(i) for i, mould in enumerate(moulds))))
    assert results == [{f"a>x{i}"} for i in range(len(moulds))]
