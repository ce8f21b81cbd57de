"""What every billing rule takes and gives."""

from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import ConfigDict, Field, model_validator

from calculations.arrays import Floats
from calculations.balance import Balance
from calculations.billing.periods import Schedule
from calculations.document.base import Month, Name, Section
from calculations.document.parsing import parse
from calculations.errors import refusal
from calculations.notes import Note, Remarks, assumption, note
from calculations.timeline import Timeline, month_number

SALES = "export_revenue"
# These decide how the balance is split, which is done once for all years.
UNCHANGEABLE = {"rule", "currency", "changes", "modality", "peak_start", "level", "cycle", "schedules"}
Columns = dict[str, Floats]


@dataclass(frozen=True)
class Context:
    timeline: Timeline
    tariff_index: Floats
    """(V, M) multiples of the tariff's money."""
    export_index: Floats
    ac_kw: Floats
    """(V, 1); zero where there is no system."""


@dataclass(frozen=True)
class Bill:
    amounts: Columns
    energy: Columns = field(default_factory=dict)
    """Further kWh that the rule tracks, such as credits."""
    index: Floats | float = 1
    """Multiplies every amount. Kept apart, since most variants need only the total."""

    @cached_property
    def lines(self) -> Columns:
        """Money as (V, M). The lines add up to the bill; sales are a negative line."""
        return {key: amount * self.index for key, amount in self.amounts.items()}

    @cached_property
    def total(self) -> Floats:
        return reduce(np.add, self.amounts.values()) * self.index

    @property
    def export_revenue(self) -> Floats:
        if SALES in self.amounts:
            return 0 - self.amounts[SALES] * self.index
        return np.zeros((1, self.total.shape[1]))


def added(bills: Sequence[Bill]) -> Bill:
    if len(bills) == 1:
        return bills[0]

    def total(parts: list[Columns]) -> Columns:
        keys = dict.fromkeys(key for part in parts for key in part)
        return {key: reduce(np.add, (part[key] for part in parts if key in part)) for key in keys}

    return Bill(total([bill.lines for bill in bills]), total([bill.energy for bill in bills]))


class Change(Section):
    """From this month on, the other keys here replace the tariff's. Money is at today's prices."""

    model_config = ConfigDict(extra="allow")
    from_month: Month


class Rule(Section):
    """A tariff's keys and the formula that bills by them."""

    name: Name | None = None
    changes: Annotated[list[Change], Field(max_length=40)] = []

    LINES: ClassVar[Mapping[str, str]]
    """The label of each bill line, in the bill's order."""
    ZONE: ClassVar[str | None] = None
    """The market's time zone, where it has one."""

    @property
    @abstractmethod
    def currency_code(self) -> str: ...

    @abstractmethod
    def lines(self, balance: Balance, context: Context) -> Columns:
        """The bill under this one version of the tariff."""

    @abstractmethod
    def explain(self, timeline: Timeline, bill: Bill, remarks: Remarks) -> None:
        """Adds the rule's assumptions, and warnings about this bill after solar."""

    def bill(self, balance: Balance, context: Context) -> Bill:
        return Bill(self.dated(context.timeline, lambda version: version.lines(balance, context)))

    def dated(self, timeline: Timeline, columns_of: Callable[[Self], Columns]) -> Columns:
        """Each month's values from the version of the tariff that then holds."""
        columns = columns_of(self)
        for first_month, version in self.later_versions():
            later, changed = timeline.numbers >= month_number(first_month), columns_of(version)
            columns = {
                key: np.where(later, changed.get(key, 0), columns.get(key, 0)) for key in columns | changed
            }
        return columns

    def later_versions(self) -> list[tuple[str, Self]]:
        if not self.changes:
            return []
        keys: dict[str, Any] = self.model_dump(exclude_unset=True, exclude={"changes"})
        versions = []
        for index, change in sorted(enumerate(self.changes), key=lambda pair: pair[1].from_month):
            if fixed := UNCHANGEABLE & set(change.model_extra or {}):
                raise refusal(f"changes.{index}.{min(fixed)}", "This cannot change during the projection.")
            keys |= change.model_extra or {}
            versions.append((change.from_month, parse(type(self), keys, f"changes.{index}")))
        return versions

    @model_validator(mode="after")
    def _changes_are_sound(self) -> Self:
        self.later_versions()
        return self

    def explain_changes(self, remarks: Remarks) -> None:
        for index, change in enumerate(self.changes):
            keys = note("changed_keys", "New values for {keys}", keys=", ".join(change.model_extra or {}))
            remarks.assume(
                assumption(f"tariff.changes.{index}", "The tariff changes in", change.from_month, "", keys)
            )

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
