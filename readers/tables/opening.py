import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from typing import BinaryIO

from calculations.errors import InputError
from readers.tables.base import Cell, Doubt, Limits, Table
from readers.tables.green_button import green_button_table
from readers.tables.structured import json_tables, markup_tables
from readers.tables.text import TextRows, blocks_of, decode, empty_file, packed_table, text_table
from readers.tables.workbooks import legacy_tables, zipped_tables

Rows = Iterator[tuple[int, list[Cell]]]
DEFAULT_LIMITS = Limits()
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Puts the file's name on the refusals that have no path yet."""
    try:
        yield
    except Doubt:
        raise
    except InputError as error:
        raise InputError(
            *(replace(problem, path=problem.path or name) for problem in error.problems)
        ) from None


def _format(head: bytes) -> str:
    if head.startswith(b"PK\x03\x04"):
        return "zip"
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        return "xls"
    start = _FENCE.sub("", decode(head[:4000])).lstrip()
    if re.match(r'\{\s*["}]|\[\s*[\[{\]]', start):
        return "json"
    return "markup" if re.match(r"<[?!a-zA-Z]", start) else "text"


def _tables(blocks: Iterator[bytes], form: str, limits: Limits, packed: bool = False) -> list[Table]:
    if form == "text":
        tables = [(packed_table if packed else text_table)(blocks, limits)]
    elif form == "zip":
        tables = zipped_tables(b"".join(blocks), limits)
    elif form == "xls":
        tables = legacy_tables(b"".join(blocks), limits)
    else:
        text = _FENCE.sub("", decode(b"".join(blocks)))
        if form == "json":
            tables = json_tables(text, limits)
        elif "IntervalReading>" in text:
            tables = [green_button_table(text, limits)]
        else:
            tables = markup_tables(text, limits)
    if tables := [table for table in tables if len(table)]:
        return tables
    raise empty_file()


def open_tables(
    source: bytes | BinaryIO, name: str, limits: Limits = DEFAULT_LIMITS, *, packed: bool = False
) -> list[Table]:
    """One table for each sheet that is not empty. The format comes from the content; `name` is for refusals.

    With `packed`, the cells of text may be a `Packed`, which is much quicker to parse but is not a full array.
    """
    with naming(name):
        blocks = blocks_of(source, limits)
        head = next(blocks)
        return _tables(chain([head], blocks), _format(head), limits, packed)


def stream_sheets(source: bytes | BinaryIO, name: str, limits: Limits) -> Iterator[tuple[str, Rows]]:
    """Each sheet's separator (empty unless it is text) and rows."""
    with naming(name):
        blocks = blocks_of(source, limits)
        head = next(blocks)
        blocks, form = chain([head], blocks), _format(head)
        if form == "text":
            text = TextRows(blocks, limits)
            yield text.separator, _text_rows(text, name)
        else:
            for table in _tables(blocks, form, limits):
                yield "", table.rows()


def _text_rows(text: TextRows, name: str) -> Rows:
    with naming(name):
        for lines, rows in text.batches():
            for line, row in zip(lines, rows, strict=True):
                cells: list[Cell] = list(map(str.strip, row))
                if any(cells):
                    yield line, cells


def stream_rows(source: bytes | BinaryIO, name: str, limits: Limits = DEFAULT_LIMITS) -> Rows:
    """(line, cells) for each row that is not empty. Text takes constant memory; sheets follow one another."""
    for _separator, rows in stream_sheets(source, name, limits):
        yield from rows
