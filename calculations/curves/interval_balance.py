"""The energy balance from curves: in each quarter hour, self-consumed = min(production, consumption)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from calculations.arrays import Floats, Ints, by_month
from calculations.balance import Balance, summed
from calculations.billing.periods import PeriodPlan
from calculations.curves.calendar import STEP_HOURS, Calendar
from calculations.curves.overlap import Overlap
from calculations.timeline import Timeline
from calculations.variants import Variants


@dataclass(frozen=True)
class _Group:
    """The intervals of one period in one month under one schedule, and the years that use that schedule."""

    period: int
    position: int
    """The month's place in the operating year."""
    years: slice
    intervals: Ints


class IntervalBalance:
    """`production` is (R, N) kWh of one panel and `consumption` (N,), both on the calendar's intervals."""

    def __init__(
        self,
        calendar: Calendar,
        production: Floats,
        consumption: Floats,
        plan: PeriodPlan,
        timeline: Timeline,
    ) -> None:
        self.production, self.consumption, self.names = production, consumption, plan.names
        self.shape = (timeline.years, 12)
        self.days = calendar.days_in_month[timeline.month_of_year]
        self.groups = list(self._groups(calendar, plan, timeline))
        self.hours = self._totals(np.full((1, len(consumption)), STEP_HOURS))[:, 0]
        self.panel_kwh, self.consumed_kwh = self._totals(production), self._totals(consumption[None])
        self._overlaps: dict[tuple, Overlap] = {}

    def _groups(self, calendar: Calendar, plan: PeriodPlan, timeline: Timeline) -> Iterator[_Group]:
        schedule_of = plan.schedule_of_month.reshape(self.shape)
        for position, month in enumerate(timeline.month_of_year[:12]):
            intervals = np.flatnonzero(calendar.month == month)
            for schedule in np.unique(schedule_of[:, position]):
                years, labels = (
                    slice(*np.searchsorted(schedule_of[:, position], [schedule, schedule + 1])),
                    plan.labels[schedule, intervals],
                )
                for period in np.unique(labels).tolist():
                    yield _Group(period, position, years, intervals[labels == period])

    def _totals(self, curves: Floats) -> Floats:
        """(periods, curves, M)."""
        totals = np.zeros((len(self.names), len(curves), *self.shape))
        for group in self.groups:
            totals[group.period][:, group.years, group.position] = curves[:, group.intervals].sum(axis=1)[
                :, None
            ]
        return totals.reshape(len(self.names), len(curves), len(self.days))

    def without_solar(self, growth: Floats) -> Balance:
        """`growth` is (V, M) multiples of the curve."""
        nothing = np.zeros((len(self.names), 1, growth.shape[1]))
        return self._balance(nothing, self.consumed_kwh * growth, nothing)

    def of(self, variants: Variants) -> Balance:
        # Variants lie innermost in memory throughout, so that each lookup writes a contiguous row.
        production = self.panel_kwh.transpose(0, 2, 1) @ variants.panels.T.astype(float)
        production = (production * by_month(variants.production).T).transpose(0, 2, 1)
        consumption = self.consumed_kwh * by_month(variants.consumption)
        own = self._self_consumed(variants)
        # Rounding must not leave a remainder below zero.
        np.minimum(own, production, out=own)
        return self._balance(production, consumption, np.minimum(own, consumption, out=own))

    def _balance(self, production: Floats, consumption: Floats, own: Floats) -> Balance:
        periods = {
            name: Balance(production[index], consumption[index], own[index], hours=self.hours[index])
            for index, name in enumerate(self.names)
        }
        return summed(periods, self.days)

    def _self_consumed(self, variants: Variants) -> Floats:
        """(periods, V, M)."""
        ratio = variants.production / np.maximum(variants.consumption, 1e-12)
        count = max(len(variants.panels), len(ratio))
        panels = np.broadcast_to(variants.panels, (count, variants.panels.shape[1]))
        ratio = np.broadcast_to(ratio, (count, self.shape[0])).T
        own = np.zeros((len(self.names), *self.shape, count))
        for rows, fixed, added, units in _runs(panels, ratio):
            scaled, beside_others = units * ratio[:, rows], fixed.any()
            for index, group in enumerate(self.groups):
                years = group.years
                if beside_others:
                    kwh = np.array(
                        [self._beside(index, fixed, added, year, units) for year in ratio[years, rows.start]]
                    )
                else:
                    kwh = self._overlap(index, fixed, added, 1).at(scaled[years])
                own[group.period, years, group.position, rows] = kwh
        if (variants.consumption != 1).any():
            own *= variants.consumption.T[:, None]
        return own.reshape(len(self.names), -1, count).transpose(0, 2, 1)

    def _beside(self, index: int, fixed: Ints, added: Ints, ratio: float, units: Floats) -> Floats:
        """With other roofs already full, the added panels meet the demand that those leave in that year."""
        already = (fixed @ self.production[:, self.groups[index].intervals]).sum()
        return ratio * (already + self._overlap(index, fixed, added, max(ratio, 1e-12)).at(units))

    def _overlap(self, index: int, fixed: Ints, added: Ints, ratio: float) -> Overlap:
        key = (index, fixed.tobytes(), added.tobytes(), ratio)
        if key not in self._overlaps:
            intervals = self.groups[index].intervals
            production = self.production[:, intervals]
            self._overlaps[key] = Overlap(
                added @ production, self.consumption[intervals] / ratio - fixed @ production
            )
        return self._overlaps[key]


def _runs(panels: Ints, ratio: Floats) -> Iterator[tuple[slice, Ints, Ints, Floats]]:
    """Splits the variants into runs whose layouts are `fixed + units × added`."""
    count, roofs = panels.shape
    steps = np.diff(panels, axis=0) != 0
    if not steps.any():
        # In lowest terms, so that the chosen design finds the lookups that the search has built.
        common = max(int(np.gcd.reduce(panels[0])), 1)
        yield (
            slice(0, count),
            np.zeros(roofs, dtype=np.int64),
            panels[0] // common,
            np.full(count, float(common)),
        )
        return
    one_roof = (steps.sum(axis=1) == 1) & (np.diff(ratio, axis=1) == 0).all(axis=0)
    growing = np.where(one_roof, steps.argmax(axis=1), -1)
    first = 0
    while first < count:
        roof = growing[first] if first < count - 1 else -1
        if roof < 0:
            rows = slice(first, first + 1)
            yield rows, np.zeros(roofs, dtype=np.int64), panels[first], np.ones(1)
        else:
            rows = slice(first, first + 1 + int(np.append(growing[first:] != roof, True).argmax()))
            added = np.eye(roofs, dtype=np.int64)[roof]
            yield rows, panels[first] * (1 - added), added, panels[rows, roof].astype(float)
        first = rows.stop
