"""A column's cells fall into a few shapes, such as `99/99/9999`. Each is studied once, and converted in bulk."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from readers.tables.base import Ints
from readers.tables.packed import Packed

NINES = str.maketrans("012345678", "999999999")
LONGEST_CELL = 64
CHUNK = 20_000
"""Rows converted at a time, so that the work stays in the processor's cache."""
_MASKS = np.array([2 ** (8 * count) - 1 for count in range(9)], np.uint64)


@dataclass(frozen=True)
class Group:
    shape: str
    rows: Ints
    characters: NDArray[np.uint8]
    """A row for each cell, and a byte for each character of the shape."""

    def number(self, places: range | list[int]) -> NDArray[Any]:
        """The whole number that the digits at these places spell."""
        total: NDArray[Any] = self.characters[:, places[0]].astype(np.int32 if len(places) < 8 else np.int64)
        for place in places[1:]:
            total *= 10
            total += self.characters[:, place]
        total -= int("1" * len(places)) * ord("0")
        return total

    def texts(self, span: slice) -> list[str]:
        return [row.tobytes().decode("ascii") for row in self.characters[:, span]]


def plain(text: str) -> str:
    """Makes full-width digits, and unusual spaces and minus signs, plain."""
    if text.isascii():
        return text
    return (
        unicodedata.normalize("NFKC", text)
        .replace("−", "-")
        .replace("\u200b", "")
        .replace("\u200e", "")
        .strip()
    )


def by_shape(cells: Packed) -> Iterator[Group]:
    """A shape may come more than once."""
    bounds = np.linspace(0, len(cells), len(cells) // CHUNK + 2).astype(int)
    for start, end in pairwise(bounds.tolist()):
        for shape, rows, characters in _groups(cells[start:end]):
            rows = rows + start
            if shape.isascii():
                yield Group(shape.decode(), rows, characters)
                continue
            for again, members, letters in _groups(Packed.of([plain(text[:200]) for text in cells[rows]])):
                leading = [place for place, byte in enumerate(again) if byte & 0xC0 != 0x80]
                yield Group(again.decode(errors="replace"), rows[members], letters[:, leading])


def _groups(cells: Packed) -> Iterator[tuple[bytes, Ints, NDArray[np.uint8]]]:
    if not len(cells):
        return
    lengths = np.minimum(cells.lengths, LONGEST_CELL + 8)
    shortest, longest = int(lengths.min()), int(lengths.max())
    count = longest // 8 + bool(longest % 8) or 1
    windows = np.ndarray(len(cells.content) - 8 * count, f"V{8 * count}", cells.content, strides=(1,))
    words = windows[cells.starts].view("<u8").reshape(len(cells), count)
    for word in range(shortest // 8, count):
        words[:, word] &= _MASKS.take(lengths - 8 * word, mode="clip")
    characters = words.view(np.uint8)
    shapes = np.maximum(
        characters, (characters - np.uint8(ord("0")) < 10).view(np.uint8) * np.uint8(ord("9"))
    )
    keys = shapes.view("<u8")[:, 0].copy()
    for word in range(1, count):
        keys = (keys ^ (keys >> np.uint64(29))) * np.uint64(0x9E3779B97F4A7C15) + shapes.view("<u8")[:, word]
    for rows in _alike(keys):
        members = words if len(rows) == len(words) else words.take(rows, axis=0)
        yield shapes[rows[0], : lengths[rows[0]]].tobytes(), rows, members.view(np.uint8)


def _alike(keys: NDArray[np.uint64]) -> Iterator[Ints]:
    """Peeling off the few common keys is quicker than sorting them all."""
    left = np.ones(len(keys), bool)
    for _ in range(10):
        same = keys == keys[left.argmax()]
        yield np.flatnonzero(same)
        left &= ~same
        if not left.any():
            return
    rows = np.flatnonzero(left)
    rows = rows[np.argsort(keys[rows], kind="stable")]
    yield from np.split(rows, np.flatnonzero(np.diff(keys[rows])) + 1)
