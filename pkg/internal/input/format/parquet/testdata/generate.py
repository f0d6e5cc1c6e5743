"""Writes the Parquet files in this folder, each with a real writer.

    micromamba create -y -f environment.yml
    micromamba run -n parquet-fixtures python generate.py

The values are invented. Each follows from its row number by a formula, which
../fixtures_test.go repeats. Those in new_types are for ../../columnar_test.go.
"""

from collections.abc import Callable
from decimal import Decimal
from pathlib import Path

import datafusion
import duckdb
import fastparquet
import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

FOLDER = Path(__file__).parent
ROWS = 140  # more than one block of DELTA_BINARY_PACKED, which pyarrow fills with 128


def column(kind: pa.DataType, value: Callable[[int], object]) -> pa.Array:
    """Return a column with value(i) in row i."""
    return pa.array([value(i) for i in range(ROWS)], kind)


def tissue(i: int) -> str | None:
    """Return labels with a long run, then quick changes and nulls."""
    return "liver" if i < 40 else ["liver", "lung", None, "skin"][i % 4]


def common_table() -> pa.Table:
    """Return a column of each type that every writer has."""
    return pa.table(
        {
            "gene": column(pa.string(), lambda i: f"gene{i * i}"),
            "tissue": column(pa.string(), tissue),
            "double": column(
                pa.float64(), lambda i: None if i % 7 == 3 else (i * i - 900) / 7
            ),
            "float": column(pa.float32(), lambda i: (i - 50) / 3),
            "int32": column(pa.int32(), lambda i: 31 * i**3 - 1_000_000),
            "int64": column(pa.int64(), lambda i: (-1) ** i * 3 * i**8),
            "flag": column(pa.bool_(), lambda i: i % 3 == 0),
        }
    )


def rare_table() -> pa.Table:
    """Return the types of which the decoder has to interpret the bytes."""
    # From the smallest subnormal number to 4096, in both signs.
    halves = [(-1) ** i * (1 + i % 4) * 2.0 ** (i // 4 - 24) for i in range(ROWS)]
    return pa.table(
        {
            "code": column(pa.binary(4), lambda i: f"c{i // 2:03d}".encode()),
            "half": pa.array(np.array(halves, np.float16)),
            "uint32": column(pa.uint32(), lambda i: 2**32 - 1 - i),
            "uint64": column(pa.uint64(), lambda i: 2**64 - 1 - i),
            "decimal9": column(
                pa.decimal128(9, 2), lambda i: Decimal(f"{i * 37 - 999}e-2")
            ),
            "decimal18": column(
                pa.decimal128(18, 3), lambda i: Decimal(f"{i - 70}000000000000001e-3")
            ),
            "decimal38": column(
                pa.decimal128(38, 4), lambda i: Decimal(f"{i - 70}{'0' * 24}1e-4")
            ),
        }
    )


def path(name: str) -> str:
    """Return where the fixture of this name goes."""
    return str(FOLDER / f"{name}.parquet")


def write_lz4(table: pa.Table) -> None:
    """Write the three kinds of LZ4 that all go by that name in their writers."""
    duckdb.from_arrow(table).query(
        "t",
        f"COPY t TO '{path('duckdb_split_lz4_raw')}'"
        " (FORMAT parquet, PARQUET_VERSION v2, COMPRESSION lz4)",
    )
    pl.DataFrame(table).write_parquet(
        path("polars_lz4_raw"), compression="lz4", statistics=False
    )
    session = datafusion.SessionContext()
    session.from_arrow(table, "t")
    session.sql(
        f"COPY t TO '{path('datafusion_lz4_hadoop')}' STORED AS PARQUET"
        " OPTIONS ('format.compression' 'lz4', 'format.statistics_enabled' 'none')"
    ).collect()
    fastparquet.write(
        path("fastparquet_lz4_unframed"),
        table.to_pandas().astype({"gene": object, "tissue": object}),
        compression="LZ4",
    )


def write_pyarrow(name: str, table: pa.Table, **options: object) -> None:
    """Write a file without dictionaries, unless the options ask for them."""
    defaults = {"use_dictionary": False, "store_schema": False}
    pq.write_table(table, path(name), write_statistics=False, **(defaults | options))


def write_new_types() -> None:
    """Write two samples beside columns of types that Arrow Go v17 does not know."""
    folder = FOLDER / "new_types"
    folder.mkdir(exist_ok=True)
    genes = pa.array(["TP53", "MDM2", "ESR1"])
    first = [Decimal("-1.25"), None, Decimal("300.50")]
    second = [Decimal(-7), Decimal(123_456_789_012), Decimal(0)]
    table = pa.table(
        {
            "gene": genes,
            "empty": pa.nulls(3),
            "a": pa.array(first, pa.decimal32(7, 2)),
            "b": pa.array(second, pa.decimal64(15, 0)),
            "list": pa.array([first] * 3, pa.list_(pa.decimal32(7, 2))),
        }
    )
    with pa.ipc.new_file(folder / "pyarrow.arrow", table.schema) as file:
        file.write_table(table)
    with pa.ipc.new_stream(folder / "pyarrow.arrows", table.schema) as stream:
        stream.write_table(table)

    values = pa.table({"gene": genes, "a": first, "b": second})
    pq.write_table(values.add_column(1, "empty", [[None] * 3]), folder / "null.parquet")
    with duckdb.connect() as database:
        database.register("samples", values)
        database.sql(
            "SELECT gene, {'n': 1}::VARIANT AS extra, a,"
            " 'POINT(1 2)'::GEOMETRY AS place, b FROM samples"
        ).write_parquet(str(folder / "duckdb_variant.parquet"))
        database.execute(
            "COPY (SELECT gene, a, 'POINT(1 2)'::GEOMETRY AS place, b FROM samples)"
            " TO ? (GEOPARQUET_VERSION 'NONE')",
            [str(folder / "duckdb_geometry.parquet")],
        )


def main() -> None:
    """Write every fixture."""
    common, rare = common_table(), rare_table()
    write_lz4(common)
    write_new_types()
    write_pyarrow(
        "pyarrow_split",
        common,
        compression="snappy",
        use_byte_stream_split=["double", "float", "int32", "int64"],
        row_group_size=100,
    )
    write_pyarrow(
        "pyarrow_delta",
        common,
        compression="zstd",
        data_page_version="2.0",
        column_encoding={
            "gene": "DELTA_BYTE_ARRAY",
            "tissue": "DELTA_LENGTH_BYTE_ARRAY",
            "int32": "DELTA_BINARY_PACKED",
            "int64": "DELTA_BINARY_PACKED",
            "flag": "RLE",
        },
    )
    write_pyarrow(
        "pyarrow_rare_types",
        rare,
        compression="brotli",
        store_decimal_as_integer=True,
        column_encoding={
            "code": "DELTA_BYTE_ARRAY",
            "half": "BYTE_STREAM_SPLIT",
            "decimal38": "BYTE_STREAM_SPLIT",
        },
    )
    for version, compression in (1, "none"), (2, "gzip"):
        write_pyarrow(
            f"pyarrow_checksums_v{version}",
            common,
            compression=compression,
            data_page_version=f"{version}.0",
            write_page_checksum=True,
            use_dictionary=["tissue"],
            # Several pages in a column.
            data_page_size=256,
            write_batch_size=50,
        )


if __name__ == "__main__":
    main()
