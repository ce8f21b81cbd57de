from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calculations.arrays import Ints


def month_number(month: str) -> int:
    """`YYYY-MM` as a count of months, for comparing and stepping."""
    return int(month[:4]) * 12 + int(month[5:7]) - 1


def month_label(number: int) -> str:
    return f"{number // 12:04d}-{number % 12 + 1:02d}"


@dataclass(frozen=True)
class Timeline:
    """The months of the projection. Operating years count from `start`; dated rules follow the calendar."""

    start: str
    years: int

    @cached_property
    def numbers(self) -> Ints:
        return month_number(self.start) + np.arange(12 * self.years)

    @cached_property
    def month_of_year(self) -> Ints:
        """0 for January."""
        return self.numbers % 12

    @cached_property
    def calendar_year(self) -> Ints:
        return self.numbers // 12

    @property
    def labels(self) -> list[str]:
        return [month_label(number) for number in self.numbers.tolist()]
