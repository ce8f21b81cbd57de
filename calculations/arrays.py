"""Array shapes used throughout: V variants, R roofs, Y operating years, M = 12 Y months.

A variant axis of length 1 broadcasts: what no variant changes is computed once.
"""

import math
from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Record = TypeVar("Record", bound=Any)

DAYS_IN_MONTH = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH_OF_DAY = np.repeat(np.arange(12), DAYS_IN_MONTH)


def by_year(monthly: Floats) -> Floats:
    """(V, M) summed to (V, Y), with no copy whichever way the array lies in memory."""
    return monthly.T.reshape(-1, 12, len(monthly)).sum(axis=1).T


def by_month(yearly: Floats) -> Floats:
    """(V, Y) repeated to (V, M)."""
    return np.repeat(yearly, 12, axis=-1)


def compounded(rate: float | Floats, years: int) -> Floats:
    """(1 + rate)^y as (V, Y), for one rate or one for each variant."""
    return (1 + np.reshape(rate, (-1, 1))) ** np.arange(years, dtype=float)


def defined(value: float) -> float | None:
    """NaN stands for "undefined" inside the engine, null outside."""
    return float(value) if math.isfinite(value) else None


def some_variants(record: Record, rows: slice) -> Record:
    """A dataclass with these rows of each array that has several."""
    values = {field.name: getattr(record, field.name) for field in fields(record)}
    varied = {name: value for name, value in values.items() if np.ndim(value) and len(value) > 1}
    return replace(record, **{name: value[rows] for name, value in varied.items()})
