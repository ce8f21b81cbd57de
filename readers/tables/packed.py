"""Text cells that stay in the file's bytes. A Python string for each of a million cells costs more than reading them."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from readers.tables.base import Flags, Ints, Limits

PADDING = bytes(80)
"""Lets a fixed width be read from the start of any cell."""
_NEWLINE, _QUOTE, _SPACE = b'\n" '
_MOST_SPACES = 40


class Packed:
    """Indexes and compares like an array of strings."""

    def __init__(self, content: bytes, starts: NDArray[Any], lengths: NDArray[Any]) -> None:
        self.content, self.starts, self.lengths = content, starts, lengths
        self.shape, self.size = starts.shape, starts.size

    @classmethod
    def of(cls, texts: list[str]) -> "Packed":
        joined = "\n".join(texts)
        if joined.count("\n") != len(texts) - 1:
            joined = "\n".join(text.replace("\n", " ") for text in texts)
        content = joined.encode(errors="replace") + b"\n" + PADDING
        ends = np.flatnonzero(np.frombuffer(content, np.uint8) == _NEWLINE)[: len(texts)]
        lengths = np.diff(ends, prepend=-1) - 1
        return cls(content, ends - lengths, lengths)

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, index: Any) -> Any:
        starts, lengths = self.starts[index], self.lengths[index]
        if np.ndim(starts):
            return Packed(self.content, starts, lengths)
        return self.content[starts : starts + lengths].decode().strip()

    def __iter__(self) -> Iterator[Any]:
        return iter(self.tolist()) if len(self.shape) == 1 else map(self.__getitem__, range(len(self)))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[np.object_]:
        places = zip(self.starts.ravel().tolist(), self.lengths.ravel().tolist(), strict=True)
        texts = (self.content[start : start + length].decode().strip() for start, length in places)
        return np.fromiter(texts, object, self.size).reshape(self.shape)

    def __eq__(self, other: object) -> Flags:  # type: ignore[override]
        if not isinstance(other, str):
            return np.asarray(self) == np.asarray(other)
        data, equal = np.frombuffer(self.content, np.uint8), self.lengths == len(other.encode())
        for place, byte in enumerate(other.encode()):
            equal[equal] = data[self.starts[equal] + place] == byte
        return equal

    def __ne__(self, other: object) -> Flags:  # type: ignore[override]
        return ~(self == other)

    def tolist(self) -> list[Any]:
        return np.asarray(self).tolist()

    def ravel(self) -> "Packed":
        return Packed(self.content, self.starts.ravel(), self.lengths.ravel())

    def transpose(self) -> "Packed":
        return Packed(self.content, self.starts.T, self.lengths.T)


def split(content: bytes, separator: str, limits: Limits) -> tuple[Packed, Ints] | None:
    """Cells and line numbers of UTF-8 text that ends in a line break and PADDING; None if its quoting is unusual."""
    if len(content) >= 2**31 or not separator.isascii():
        return None
    data = np.frombuffer(content, np.uint8)
    is_mark = data == ord(separator)
    limits.check_size(1, 1, int(np.count_nonzero(is_mark)))
    is_mark |= data == _NEWLINE
    ends = np.flatnonzero(is_mark).astype(np.int32)
    del is_mark
    quotes = np.flatnonzero(data == _QUOTE) if b'"' in content else np.empty(0, int)
    if len(quotes):
        inside = np.searchsorted(quotes, ends) % 2 == 1
        if (data[ends[inside]] == _NEWLINE).any():
            return None
        ends = ends[~inside]
    starts = np.concatenate([np.zeros(1, np.int32), ends[:-1] + 1])
    lasts = np.flatnonzero(data.take(ends) == _NEWLINE)
    counts = np.diff(lasts, prepend=-1)
    limits.check_size(len(counts), int(counts.max()))
    if not _trim(data, starts, ends):
        return None
    if len(quotes):
        quoted = (ends - starts > 1) & (data[starts] == _QUOTE) & (data[ends - 1] == _QUOTE)
        starts, ends = starts + quoted, ends - quoted
        if quoted.sum() * 2 != len(quotes) or not _trim(data, starts, ends):
            return None
    lengths = ends - starts
    filled = lengths.take(lasts) > 0
    if not filled.all():
        filled = np.diff(np.cumsum(lengths, dtype=np.int32).take(lasts), prepend=0) > 0
    rows, width = np.flatnonzero(filled), int(counts.max())
    firsts, counts = (lasts - counts + 1)[rows], counts[rows]
    # Column by column, so that each is contiguous.
    at, sizes = np.empty((2, width, len(rows)), np.int32)
    for place in range(width):
        starts.take(firsts + place, out=at[place], mode="clip")
        lengths.take(firsts + place, out=sizes[place], mode="clip")
        sizes[place][counts <= place] = 0
    return Packed(content, at.T, sizes.T), rows + 1


def _trim(data: NDArray[np.uint8], starts: NDArray[Any], ends: NDArray[Any]) -> bool:
    for edge, look, move in ((starts, 0, 1), (ends, -1, -1)):
        cells = np.flatnonzero((data.take(edge + look) <= _SPACE) & (starts < ends))
        for _ in range(_MOST_SPACES):
            edge[cells] += move
            cells = cells[(data[edge[cells] + look] <= _SPACE) & (starts[cells] < ends[cells])]
        if len(cells):
            return False
    return True
