"""The one pipeline: balance, bills, savings and what there is to share, for any number of variants."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from calculations.arrays import by_month, by_year
from calculations.balance import Balance, monthly_balance, without_solar
from calculations.billing.base import Bill, Context, Rule
from calculations.billing.periods import period_plan
from calculations.curves.interval_balance import IntervalBalance
from calculations.demand import Demand
from calculations.document.quote import Quote
from calculations.economics import running_costs, tax_relief
from calculations.offers.base import Deal
from calculations.production import PanelYield
from calculations.timeline import Timeline
from calculations.variants import Variants


@dataclass(frozen=True)
class Project:
    """A quote with its first year's energy worked out. No variant changes any of this."""

    quote: Quote
    panel_yield: PanelYield
    demand: Demand
    dc_ac_ratio: float

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline(self.quote.start, self.quote.years)

    @cached_property
    def _curves(self) -> IntervalBalance | None:
        curve, production = self.demand.curve, self.panel_yield.intervals
        if curve is None or production is None:
            return None
        plan = period_plan(self.quote.tariff.time_of_use(), curve.calendar, self.timeline)
        return IntervalBalance(curve.calendar, production, curve.kwh, plan, self.timeline)

    def under(self, rule: Rule) -> "Project":
        return replace(self, quote=self.quote.model_copy(update={"tariff": rule}))

    def balances(self, variants: Variants) -> tuple[Balance, Balance]:
        """Without solar and with it."""
        growth, months = by_month(variants.consumption), self.timeline.month_of_year
        if self._curves:
            return self._curves.without_solar(growth), self._curves.of(variants)
        production = (variants.panels @ self.panel_yield.monthly)[:, months] * by_month(variants.production)
        consumption = self.demand.monthly[months] * growth
        return without_solar(consumption), monthly_balance(
            production, consumption, self.quote.consumption.simultaneity
        )


@dataclass(frozen=True)
class Outcome:
    balance: Balance
    before: Bill
    after: Bill
    deal: Deal


def evaluate(project: Project, variants: Variants) -> Outcome:
    quote = project.quote
    unchanged, balance = project.balances(variants)
    kwp = variants.panels.sum(axis=1, keepdims=True) * quote.system.panel.power_w / 1000
    context = Context(
        project.timeline,
        by_month(variants.tariff),
        by_month(variants.export_price),
        kwp / project.dc_ac_ratio,
    )
    before = quote.tariff.bill(unchanged, context)
    after = quote.tariff.bill(balance, context)

    price = quote.price.of(np.asarray(kwp, dtype=float)) * variants.price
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
    return Outcome(balance, before, after, deal)
