import io

import pyarrow as pa
import pyarrow.parquet
import pytest

import preach_core as pc
from tests.core.formats.reading_aids import edges, read


def parquet(**columns):
    pyarrow.parquet.write_table(pa.table(columns), file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    "columns",
    [
        {"weight": [0.5, 1.0], "dst": [2, 3], "src": [1, 2]},
        {"id": [1, 2, 3], "parent_id": [2.0, 3.0, None]},
        {"task": ["1", "2", "3"], "depends_on": [["2"], ["3"], []]},
        {"from": pa.array(["1", "2"]).dictionary_encode(), "to": ["2", "3"]},
    ],
)
def test_columns_of_any_type_give_the_same_chain(columns):
    reading = read(parquet(**columns))
    assert (reading.format, reading.graph.edges()) == ("parquet", [("1", "2"), ("2", "3")])
    assert edges(parquet(**columns), format="parquet", columns=reading.columns) == {"1>2", "2>3"}


def test_a_small_file_of_long_repeated_names_is_measured_before_it_is_spelled_out():
    data = parquet(source=["x" * 10_000] * 1_000, target=["y"] * 1_000)
    with pytest.raises(pc.LimitError, match="unpacked"):
        read(data, limits=pc.Limits(unpacked_bytes=10**6))


def test_a_cut_file_is_refused():
    with pytest.raises(pc.GraphFormatError, match="not a sound Parquet"):
        read(parquet(source=["a"], target=["b"])[:-9])
