"""Wall-clock time to UTC and back, for whole arrays."""

from datetime import datetime
from itertools import pairwise
from zoneinfo import ZoneInfo

import numpy as np

from readers.tables.base import Flags, Ints
from readers.tables.dates import ABSENT, DAY

_USUAL_ZONES = (
    *(
        "Europe/Lisbon",
        "Europe/Madrid",
        "Atlantic/Azores",
        "America/Sao_Paulo",
        "America/Cuiaba",
        "Europe/Athens",
    ),
    *("America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles", "America/Santiago"),
    *("Australia/Sydney", "Australia/Adelaide", "Pacific/Auckland", "Asia/Kolkata"),
)


class Zone:
    """A zone's clock changes over the span of some moments."""

    def __init__(self, name: str, moments: Ints) -> None:
        self.name, self._info = name, ZoneInfo(name)
        probes = range(int(moments.min()) - 400 * DAY, int(moments.max()) + 400 * DAY, 7 * DAY)
        offsets = [self._offset(probe) for probe in probes]
        changes = [
            self._change(*pair)
            for pair, (a, b) in zip(pairwise(probes), pairwise(offsets), strict=True)
            if a != b
        ]
        self.changes = np.array(changes, np.int64)
        self.offsets = np.array([offsets[0], *map(self._offset, changes)], np.int64)

    def _offset(self, moment: int) -> int:
        offset = datetime.fromtimestamp(moment, self._info).utcoffset()
        return int(offset.total_seconds()) if offset else 0

    def _change(self, before: int, after: int) -> int:
        while after - before > 1:
            middle = (before + after) // 2
            before, after = (
                (middle, after) if self._offset(middle) == self._offset(before) else (before, middle)
            )
        return after

    def offset_at(self, utc: Ints) -> Ints:
        return self._between(self.changes, utc)

    def _either_side(self, local: Ints) -> tuple[Ints, Ints]:
        """The offsets before and after a change; they differ only in a repeated or a skipped hour."""
        sides = self.changes + self.offsets[:-1], self.changes + self.offsets[1:]
        return self._between(np.maximum(*sides), local), self._between(np.minimum(*sides), local)

    def _between(self, bounds: Ints, moments: Ints) -> Ints:
        return self.offsets.take(np.searchsorted(bounds, moments, "right"))

    def midnights(self, days: Ints) -> Ints:
        return days * DAY - self._either_side(days * DAY)[0]

    def to_utc(self, local: Ints) -> tuple[Ints, Flags]:
        """Also marks the times that never were. A repeated hour may come in two runs, or interleaved."""
        before, after = self._either_side(local)
        utc = local - before
        repeated = np.flatnonzero(before > after)
        for day in np.unique((local[repeated] + DAY // 2) // DAY):
            rows = repeated[(local[repeated] + DAY // 2) // DAY == day]
            second = rows[1:][local[rows[1:]] <= np.maximum.accumulate(local[rows])[:-1]]
            utc[second] = local[second] - after[second]
        return utc, before < after


def zone_of_offsets(local: Ints, offsets: Ints) -> str | None:
    """A zone that keeps the offsets written in the file."""
    known = offsets != ABSENT
    if not known.any():
        return None
    local, offsets = local[known], offsets[known]
    hours, rest = divmod(int(offsets[0]), 3600)
    if (offsets == offsets[0]).all() and not rest and -12 <= hours <= 14:
        return f"Etc/GMT{-hours:+d}" if hours else "UTC"
    utc = local - offsets
    return next((name for name in _USUAL_ZONES if (Zone(name, utc).offset_at(utc) == offsets).all()), "UTC")
