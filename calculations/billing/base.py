"""What every billing rule takes and gives."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import ClassVar, Self

import numpy as np

from calculations.arrays import Floats
from calculations.balance import Balance
from calculations.billing.periods import Schedule
from calculations.document.base import Name, Section
from calculations.notes import Note, Remarks
from calculations.timeline import Timeline

SALES = "export_revenue"


@dataclass(frozen=True)
class Context:
    timeline: Timeline
    tariff_index: Floats
    """(V, M) multiples of the tariff's money."""
    export_index: Floats
    ac_kw: Floats
    """(V, 1)."""


@dataclass(frozen=True)
class Bill:
    lines: dict[str, Floats]
    """Money as (V, M). The lines add up to the bill; sales are a negative line."""
    energy: dict[str, Floats] = field(default_factory=dict)
    """Further kWh that the rule tracks, such as credits."""

    @cached_property
    def total(self) -> Floats:
        return reduce(np.add, self.lines.values())

    @property
    def export_revenue(self) -> Floats:
        return 0 - self.lines[SALES] if SALES in self.lines else np.zeros((1, self.total.shape[1]))


class Rule(Section):
    """A tariff's keys and the formula that bills by them."""

    name: Name | None = None

    LINES: ClassVar[Mapping[str, str]]
    """The label of each bill line, in the bill's order."""
    ZONE: ClassVar[str | None] = None
    """The market's time zone, where it has one."""

    @property
    @abstractmethod
    def currency_code(self) -> str: ...

    @abstractmethod
    def bill(self, balance: Balance, context: Context) -> Bill: ...

    @abstractmethod
    def explain(self, timeline: Timeline, bill: Bill, remarks: Remarks) -> None:
        """Adds the rule's assumptions, and warnings about this bill after solar."""

    def scenarios(self) -> list[tuple[Note, Self]]:
        """Other ways in which the rule itself may turn out."""
        return []

    def other_methods(self) -> list[tuple[Note, Self]]:
        """Ways in which others work out the savings, to show beside ours."""
        return []

    def time_of_use(self) -> list[Schedule]:
        """The schedules by which the balance must be split; none if the hour does not matter."""
        return []

    def check_size(self, ac_kw: float, remarks: Remarks) -> None:
        """Warns if the rule does not hold for a system this large."""
