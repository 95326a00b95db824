"""A batch's tables as files. Those of single runs may be long, so they are written in pieces."""

import codecs
import json
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from cardsim._batch.result import BatchResult
from cardsim._core import formats, frames, service
from cardsim._core.result import Row
from cardsim._core.spreadsheets import csv_bytes, workbook_bytes

_ROWS_AT_A_TIME = 200


def result_bytes(path: str, result: BatchResult) -> Iterator[bytes]:
    """JSON and a workbook can hold all its tables. The other formats hold the main one."""
    if (suffix := formats.suffix_of(path)) == ".json":
        yield result.to_json().encode()
    elif suffix == ".xlsx":
        more = {
            "ranking": result.ranking,
            service.TABLE: result.levels_of_service,
            "failures": result.failures,
        }
        yield workbook_bytes(
            {"table": result.table} | {n: rows for n, rows in more.items() if rows}
        )
    else:
        yield from table_bytes(path, "table", lambda: result.table)


def table_bytes(path: str, name: str, rows: Callable[[], Iterable[Row]]) -> Iterator[bytes]:
    """A table in the format of the path's suffix, or as CSV."""
    suffix = formats.suffix_of(path)
    if suffix == ".xlsx":
        yield workbook_bytes({name: list(rows())})
    elif suffix == ".parquet":
        yield frames.parquet_bytes(list(rows()))
    elif suffix == ".json":
        yield f'{{"format": 1, "{name}": ['.encode()
        for number, row in enumerate(rows()):
            yield b",\n" * bool(number) + json.dumps(row, allow_nan=False).encode()
        yield b"]}\n"
    else:
        yield from _csv(rows)


def _csv(rows: Callable[[], Iterable[Row]]) -> Iterator[bytes]:
    blank: Row = {}
    is_ascii = True
    for row in rows():
        blank |= dict.fromkeys(row)
        is_ascii &= all(cell.isascii() for cell in row.values() if isinstance(cell, str))
    yield b"" if is_ascii else codecs.BOM_UTF8
    waiting, is_first = iter(rows()), True
    while some := [blank | row for row in islice(waiting, _ROWS_AT_A_TIME)]:
        data = csv_bytes(some).removeprefix(codecs.BOM_UTF8)
        yield data if is_first else data.partition(b"\n")[2]
        is_first = False
