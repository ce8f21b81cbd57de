"""A column's cells fall into a few shapes, such as `99/99/9999`. Each is studied once, and converted in bulk."""

import unicodedata
from collections.abc import Iterator

import numpy as np

from readers.tables.base import Ints

NINES = str.maketrans("012345678", "999999999")
LONGEST_CELL = 64


def plain_lines(texts: list[str]) -> str:
    """The cells, one a line, with full-width digits and unusual spaces and minus signs made plain."""
    joined = "\n".join(texts)
    if joined.count("\n") != len(texts) - 1:
        joined = "\n".join(text.replace("\n", " ") for text in texts)
    if not joined.isascii():
        joined = (
            unicodedata.normalize("NFKC", joined)
            .replace("−", "-")
            .replace("\u200b", "")
            .replace("\u200e", "")
        )
    return joined


def by_shape(joined: str) -> Iterator[tuple[str, Ints]]:
    shapes = joined.translate(NINES).split("\n")
    codes = {shape: code for code, shape in enumerate(dict.fromkeys(shapes))}
    if len(codes) == 1:
        yield shapes[0], np.arange(len(shapes))
        return
    coded = np.fromiter(map(codes.__getitem__, shapes), np.int32, len(shapes))
    del shapes
    order = np.argsort(coded, kind="stable")
    yield from zip(codes, np.split(order, np.cumsum(np.bincount(coded))[:-1]), strict=True)
