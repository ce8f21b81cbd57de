"""The one pipeline: balance, bills, savings and what there is to share, for any number of variants."""

from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from calculations.arrays import Ints, by_month, by_year, compounded
from calculations.balance import Balance, monthly_balance
from calculations.billing.base import Bill, Context, Rule, added
from calculations.billing.brazil.settlement import Settlement
from calculations.billing.brazil.sharing import shared_bills
from calculations.billing.brazil.tariff import BrazilTariff
from calculations.billing.periods import period_plan
from calculations.curves.interval_balance import IntervalBalance
from calculations.document.quote import Quote
from calculations.economics import running_costs, tax_relief
from calculations.meter import Demand, Meter
from calculations.offers.base import Deal
from calculations.pricing import final_price
from calculations.production import PanelYield
from calculations.timeline import Timeline
from calculations.variants import Variants, as_quoted


@dataclass(frozen=True)
class Project:
    """A quote with its first year's energy worked out. No variant changes any of this."""

    quote: Quote
    panel_yield: PanelYield
    demand: Demand
    dc_ac_ratio: float
    remote_demands: tuple[Demand, ...] = ()

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline(self.quote.start, self.quote.years)

    @property
    def yearly_consumption(self) -> float:
        return float(sum(demand.monthly.sum() for demand in (self.demand, *self.remote_demands)))

    def as_quoted(self, panels: Ints) -> Variants:
        """Shares that are not typed follow consumption, until the system's size allows a better split."""
        typed = [unit.share for unit in self.quote.units]
        kwh = np.array([[demand.monthly.sum() for demand in self.remote_demands]])
        shares = kwh / max(kwh.sum(), 1e-9) if None in typed else np.array([typed], dtype=float)
        return replace(as_quoted(self.quote, panels), shares=shares)

    @cached_property
    def meters(self) -> list[Meter]:
        """Every unit as it is today, the generating one first."""
        rules = [self.quote.tariff, *(unit.tariff for unit in self.quote.units)]
        return [
            Meter(*pair, self.timeline)
            for pair in zip(rules, (self.demand, *self.remote_demands), strict=True)
        ]

    @cached_property
    def _curves(self) -> IntervalBalance | None:
        curve, production = self.demand.curve, self.panel_yield.intervals
        if curve is None or production is None:
            return None
        plan = period_plan(self.quote.solar_tariff.time_of_use(), curve.calendar, self.timeline)
        return IntervalBalance(curve.calendar, production, curve.kwh, plan, self.timeline)

    def under(self, code: str, rule: Rule) -> "Project":
        """With one of the tariff's scenarios, which the other units follow."""
        units = [
            unit.model_copy(update={"tariff": other})
            for unit in self.quote.units
            for name, other in unit.tariff.scenarios()
            if name.code == code
        ]
        return replace(self, quote=self.quote.model_copy(update={"tariff_after": rule, "units": units}))

    def balance(self, variants: Variants) -> Balance:
        """The generating unit's, with solar."""
        if self._curves:
            return self._curves.of(variants)
        months = self.timeline.month_of_year
        production = (variants.panels @ self.panel_yield.monthly)[:, months] * by_month(variants.production)
        consumption = self.demand.monthly[months] * by_month(variants.consumption)
        return monthly_balance(production, consumption, self.quote.consumption.simultaneity)

    def balances_today(self, variants: Variants) -> list[Balance]:
        """Each unit grows at its own rate, and all follow a variant's departure from the quoted growth."""
        quote = self.quote
        departure = variants.consumption / compounded(quote.consumption.growth, quote.years)
        growths = [
            variants.consumption,
            *(departure * compounded(u.consumption.growth, quote.years) for u in quote.units),
        ]
        return [meter.balance(by_month(growth)) for meter, growth in zip(self.meters, growths, strict=True)]

    def contexts(self, variants: Variants) -> tuple[Context, Context]:
        """Without the system, and with it."""
        today = Context(
            self.timeline, by_month(variants.tariff), by_month(variants.export_price), np.zeros((1, 1))
        )
        return today, replace(today, ac_kw=variants.kwp(self.quote) / self.dc_ac_ratio)

    def settlements(
        self, variants: Variants, host: Balance, today: list[Balance]
    ) -> tuple[Settlement, list[Settlement]]:
        rule, (plain, solar) = self.quote.solar_tariff, self.contexts(variants)
        assert isinstance(rule, BrazilTariff)
        others = [
            Settlement(unit.tariff, own, plain) for unit, own in zip(self.quote.units, today[1:], strict=True)
        ]
        return Settlement(rule, host, solar), others


@dataclass(frozen=True)
class UnitOutcome:
    balance: Balance
    before: Bill
    after: Bill


@dataclass(frozen=True)
class Outcome(UnitOutcome):
    """The sums over all units, and each unit's own."""

    deal: Deal
    units: list[UnitOutcome]


def _units(project: Project, variants: Variants, host: Balance) -> list[UnitOutcome]:
    today = project.balances_today(variants)
    plain, solar = project.contexts(variants)
    before = [meter.rule.bill(balance, plain) for meter, balance in zip(project.meters, today, strict=True)]
    if project.quote.units:
        shares = variants.shares if project.quote.allocation == "percent" else None
        after = shared_bills(*project.settlements(variants, host, today), shares)
    else:
        after = [project.quote.solar_tariff.bill(host, solar)]
    return [UnitOutcome(*parts) for parts in zip([host, *today[1:]], before, after, strict=True)]


def evaluate(project: Project, variants: Variants, measured: Balance | None = None) -> Outcome:
    """`measured` takes the place of the generating unit's forecast balance."""
    quote, units = project.quote, _units(project, variants, measured or project.balance(variants))
    balance, before, after = (
        units[0].balance,
        added([u.before for u in units]),
        added([u.after for u in units]),
    )
    if quote.units:
        balance = Balance(
            balance.production, reduce(np.add, (u.balance.consumption for u in units)), balance.self_consumed
        )
    price = final_price(quote.price, quote.system, variants.panels.sum(axis=1))[:, None] * variants.price
    bill_before = by_year(before.total)
    savings = bill_before - by_year(after.total)
    deal = Deal(
        price=price,
        production=by_year(balance.production),
        bill_before=bill_before,
        savings=savings,
        export_revenue=by_year(after.export_revenue),
        costs=running_costs(quote.economics, price, savings, variants.costs),
        relief=tax_relief(quote.economics, price, quote.years),
        discount_rate=quote.economics.discount_rate,
        tariff_escalation=quote.economics.tariff_escalation,
    )
    return Outcome(balance, before, after, deal, units)
