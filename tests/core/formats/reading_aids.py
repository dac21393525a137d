"""Short ways to read a file that is spelled out in a test."""

import importlib
import io
from pathlib import Path

import pytest

from preach_core import GraphFormatError
from preach_core.formats import read_file

CASES = Path(__file__).parents[2] / "cases"


def read(content, name="", **options):
    data = content.encode() if isinstance(content, str) else content
    return read_file(io.BytesIO(data), name=name, **options)


def edges(content, name="", **options):
    """The edges of a file as a set of "tail>head"."""
    return {f"{tail}>{head}" for tail, head in read(content, name, **options).graph.edges()}


def notes(content, name="", **options):
    return " ".join(read(content, name, **options).graph.notes)


def assert_read(text, format, expected, lone):
    """The text is found to be in this format. `expected` has its edges and `lone` its other nodes, joined by |."""
    reading = read(text)
    assert reading.format == format, reading.format
    found = edges(text)
    assert found == edges(text, format=format) == set(filter(None, expected.split("|"))), found
    ends = {end for edge in reading.graph.edges() for end in edge}
    assert "|".join(label for label in reading.graph.labels if label not in ends) == lone, (
        reading.graph.labels
    )


def assert_refused(text, name, line, cause):
    with pytest.raises(GraphFormatError, match=cause) as caught:
        read(text, name)
    assert caught.value.line == line, caught.value
    assert caught.value.remedy, caught.value


def sample_files():
    """The format, text and edges of each entry of `FILES` in each `readers/**/test_<format>.py`."""
    here = Path(__file__).parent
    for path in sorted((here / "readers").rglob("test_*.py")):
        module = importlib.import_module(".".join(path.relative_to(here.parents[2]).with_suffix("").parts))
        for text, expected, _ in getattr(module, "FILES", ()):
            yield path.stem.removeprefix("test_"), text, expected


def graphml(body, default="directed", keys=""):
    return f'<graphml xmlns:y="y">{keys}<graph edgedefault="{default}">{body}</graph></graphml>'


def shape(graph):
    """What makes two graphs the same, whatever the order of their nodes."""
    return sorted(graph.labels), sorted(graph.edges())


def workbook(*sheets):
    """An xlsx file of sheets, each a name and a dict from cell references to text or numbers."""
    import zipfile
    from itertools import groupby
    from xml.sax.saxutils import escape

    def cell(reference, value):
        if isinstance(value, str):
            return (
                f'<c r="{reference}" t="inlineStr"><is><t xml:space="preserve">{escape(value)}</t></is></c>'
            )
        return f'<c r="{reference}"><v>{value}</v></c>'

    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    listed = "".join(
        f'<sheet name="{name}" sheetId="{i + 1}" r:id="r{i}"/>' for i, (name, _) in enumerate(sheets)
    )
    links = "".join(
        f'<Relationship Id="r{i}" Type="{kinds}/worksheet" Target="worksheets/s{i}.xml"/>'
        for i in range(len(sheets))
    )
    root = f'<Relationship Id="r" Type="{kinds}/officeDocument" Target="xl/workbook.xml"/>'
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:

        def add(name, text):
            archive.writestr(zipfile.ZipInfo(name), text)

        add("_rels/.rels", f"<Relationships>{root}</Relationships>")
        add("xl/workbook.xml", f'<workbook xmlns:r="{kinds}"><sheets>{listed}</sheets></workbook>')
        add("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        for i, (_, cells) in enumerate(sheets):
            by_row = groupby(cells.items(), lambda item: item[0].lstrip("ABCDFX"))
            rows = "".join(
                f'<row r="{row}">{"".join(cell(*item) for item in items)}</row>' for row, items in by_row
            )
            add(f"xl/worksheets/s{i}.xml", f"<worksheet><sheetData>{rows}</sheetData></worksheet>")
    return file.getvalue()
