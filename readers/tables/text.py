"""Delimited text: its encoding, its separator and its rows."""

import codecs
import csv
import io
import re
import zlib
from collections.abc import Iterator
from gzip import BadGzipFile, GzipFile
from itertools import chain, islice
from typing import Any, BinaryIO, cast

import numpy as np

from calculations.errors import InputError, refusal
from readers.tables.base import Cells, Limits, Table, rectangle
from readers.tables.packed import PADDING, split

BLOCK = 2**18
LONGEST_LINE = 2**20
BATCH = 500
SEPARATORS = "\t;,|"
SPACES = " "
_STRAY = re.compile("[\ufeff\0\x1a]")
_QUOTED = re.compile(r'"[^"]*"')


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


# A stream may be plain ASCII for a gigabyte before its first accent, so the choice is made byte by byte.
codecs.register_error("windows-1252", _as_windows)


def _decoder(head: bytes) -> codecs.IncrementalDecoder:
    encoding = "utf-8-sig"
    sample = head[:2000]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif max(even, odd) > len(sample) / 4 > 5 * min(even, odd):
        encoding = "utf-16-le" if odd > even else "utf-16-be"
    elif head.startswith(b"%PDF") or len(re.findall(rb"[\x00-\x08\x0e-\x19]", sample)) > len(sample) / 50:
        raise refusal("", "The file is not a table. Send it as CSV, TXT, XLSX, XLS, ODS or JSON.")
    return codecs.getincrementaldecoder(encoding)("windows-1252" if encoding == "utf-8-sig" else "replace")


def decode(content: bytes) -> str:
    """UTF-8, UTF-16, UTF-32 or Windows-1252 text, with plain line ends."""
    return "".join(decoded(iter([content])))


def decoded(blocks: Iterator[bytes]) -> Iterator[str]:
    head = next(blocks, b"")
    decoder = io.IncrementalNewlineDecoder(_decoder(head), translate=True)
    for block in chain([head], blocks):
        text = decoder.decode(block)
        yield _STRAY.sub("", text) if "\ufeff" in text or "\0" in text or "\x1a" in text else text
    yield decoder.decode(b"", final=True)


class _Counted:
    """Refuses to give more of a source than the limit, and can show its start without seeking."""

    def __init__(self, source: BinaryIO, limits: Limits) -> None:
        self.source, self.limits = source, limits
        self.head = source.read(BLOCK)
        self.count = len(self.head)
        limits.check_bytes(self.count)

    def read(self, size: int = BLOCK) -> bytes:
        if self.head:
            block, self.head = self.head[:size], self.head[size:]
            return block
        block = self.source.read(size)
        self.count += len(block)
        self.limits.check_bytes(self.count)
        return block


def blocks_of(source: bytes | BinaryIO, limits: Limits) -> Iterator[bytes]:
    """The content, unpacked if it is gzip. The first block is never empty."""
    if isinstance(source, bytes):
        limits.check_bytes(len(source))
        source = io.BytesIO(source)
    counted: Any = _Counted(source, limits)
    if not counted.head:
        raise empty_file()
    if not counted.head.startswith(b"\x1f\x8b"):
        yield from iter(counted.read, b"")
        return
    unpacked = 0
    try:
        with GzipFile(fileobj=counted, mode="rb") as file:
            while block := file.read(BLOCK):
                unpacked += len(block)
                limits.check_unpacked(unpacked)
                yield block
    except (BadGzipFile, EOFError, zlib.error):
        raise damaged_file() from None
    if not unpacked:
        raise empty_file()


def empty_file() -> InputError:
    return refusal("", "The file is empty.")


def damaged_file() -> InputError:
    return refusal("", "The file is damaged or protected by a password. Export it again.")


def _line_batches(texts: Iterator[str]) -> Iterator[list[str]]:
    rest, count = "", 0
    for text in texts:
        lines = io.StringIO(rest + text).readlines()
        rest = lines.pop() if lines and not lines[-1].endswith("\n") else ""
        count += len(lines)
        if len(rest) > LONGEST_LINE:
            raise refusal("", "Line {line} is too long for a row of a table.", line=str(count + 1))
        yield lines
    if rest:
        yield [rest]


def _separator(lines: list[str]) -> str:
    bare = [_QUOTED.sub("x", line) if '"' in line else line for line in lines if line.strip()]
    scores = {separator: sum(separator in line for line in bare) for separator in SEPARATORS}
    # Decimal commas can be on every line too, so a comma wins only where nothing else comes close.
    best = max(scores.values())
    if best * 4 > len(bare):
        return next(separator for separator in "\t;|," if scores[separator] >= 0.6 * best)
    if sum(len(line.split()) > 1 for line in bare) * 2 > len(bare) and _mostly_digits(bare):
        return SPACES
    return max(scores, key=scores.__getitem__) if best else ";"


def _mostly_digits(lines: list[str]) -> bool:
    text = "".join("".join(lines).split())
    return sum(map(str.isdigit, text)) * 2 > len(text)


class TextRows:
    """Rows in batches, with the line on which each starts."""

    def __init__(self, blocks: Iterator[bytes], limits: Limits) -> None:
        self.limits = limits
        lines = chain.from_iterable(_line_batches(decoded(blocks)))
        head, size = [], 0
        for line in islice(lines, 400):
            head.append("\n" if line.startswith("```") else line)
            if (size := size + len(line)) > LONGEST_LINE:
                break
        declared = re.fullmatch(r'"?sep=(.)"?[;,\t]*\n', head[0], re.IGNORECASE) if head else None
        if declared:
            head[0] = "\n"
        # A file that was saved again may keep a declaration that is no longer true.
        believed = declared and sum(declared[1] in line for line in head) * 2 > len(head)
        self.separator = _separator(head)
        if declared and believed and self.separator in ",  " and declared[1] not in '" ':
            self.separator = declared[1]
        source = chain(head, lines)
        if self.separator == SPACES:
            source = chain(line.strip() + "\n" for line in source)
        self.reader = csv.reader(self._bounded(source), delimiter=self.separator, skipinitialspace=True)

    def _bounded(self, lines: Iterator[str]) -> Iterator[str]:
        most, separator = self.limits.columns, self.separator
        for line in lines:
            if len(line) > most and separator != SPACES and '"' not in line:
                self.limits.check_columns(line.count(separator))
            yield line

    def batches(self) -> Iterator[tuple[list[int] | range, list[list[str]]]]:
        count = 0
        while True:
            first = self.reader.line_num + 1
            try:
                rows = list(islice(self.reader, BATCH))
            except csv.Error:
                line = str(self.reader.line_num)
                raise refusal(
                    "", "A quotation mark opened before line {line} is never closed.", line=line
                ) from None
            if not rows:
                return
            count += len(rows)
            self.limits.check_rows(count)
            self.limits.check_columns(max(map(len, rows)))
            one_line_each = self.reader.line_num - first + 1 == len(rows)
            yield (range(first, first + len(rows)) if one_line_each else self._starts(first, rows)), rows

    def _starts(self, line: int, rows: list[list[str]]) -> list[int]:
        starts = []
        for row in rows:
            starts.append(line)
            text = "".join(row)
            breaks = text.count("\n")
            if breaks > 1 and text.count(self.separator) >= breaks - 1 and text.endswith("\n"):
                raise refusal("", "A quotation mark opened on line {line} is never closed.", line=str(line))
            line += 1 + breaks
        return starts


def packed_table(blocks: Iterator[bytes], limits: Limits) -> Table:
    parts, count = [], 0
    for text in decoded(blocks):
        parts.append(text.encode())
        limits.check_rows(
            count := count + int(np.count_nonzero(np.frombuffer(parts[-1], np.uint8) == ord("\n")))
        )
    separator = TextRows(iter([parts[0][:16_000].rpartition(b"\n")[0] or parts[0]]), limits).separator
    # Blanking a line keeps the numbers of the others.
    parts[0] = re.sub(rb'(?i)\A(?:"?sep=."?[;,\t]*|```\w*)\n', b"\n", parts[0])
    ending = b"" if next(filter(None, reversed(parts)), b"").endswith(b"\n") else b"\n"
    content = b"".join([*parts, ending, PADDING])
    del parts
    if separator != SPACES and (found := split(content, separator, limits)):
        return Table("", cast(Cells, found[0]), found[1], separator)
    pieces = (content[start : start + BLOCK] for start in range(0, len(content), BLOCK))
    return text_table(chain([codecs.BOM_UTF8], pieces), limits)


def text_table(blocks: Iterator[bytes], limits: Limits) -> Table:
    text = TextRows(blocks, limits)
    parts: list[Cells] = []
    numbers = []
    count = width = 0
    for lines, rows in text.batches():
        count, width = count + len(rows), max(width, *map(len, rows))
        limits.check_size(count, width)
        part = rectangle(rows, width, trim=True)
        filled = part.astype(bool).any(axis=1)
        parts.append(part[filled])
        numbers.append(np.array(lines, np.int64)[filled])
    if not parts:
        raise empty_file()
    parts = [
        part
        if part.shape[1] == width
        else np.hstack([part, np.full((len(part), width - part.shape[1]), "", object)])
        for part in parts
    ]
    return Table("", np.concatenate(parts), np.concatenate(numbers), text.separator)
