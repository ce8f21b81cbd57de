"""The one pipeline: balance, bills, savings and what there is to share, for any number of variants."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calculations.arrays import Floats, by_month, by_year
from calculations.balance import Balance, monthly_balance, without_solar
from calculations.billing.base import Bill, Context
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
    monthly_consumption: Floats
    dc_ac_ratio: float

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline(self.quote.start, self.quote.years)


@dataclass(frozen=True)
class Outcome:
    balance: Balance
    before: Bill
    after: Bill
    deal: Deal


def evaluate(project: Project, variants: Variants) -> Outcome:
    quote, months = project.quote, project.timeline.month_of_year
    production = (variants.panels @ project.panel_yield.monthly)[:, months] * by_month(variants.production)
    consumption = project.monthly_consumption[months] * by_month(variants.consumption)
    balance = monthly_balance(production, consumption, quote.consumption.simultaneity)

    kwp = variants.panels.sum(axis=1, keepdims=True) * quote.system.panel.power_w / 1000
    context = Context(
        project.timeline,
        by_month(variants.tariff),
        by_month(variants.export_price),
        kwp / project.dc_ac_ratio,
    )
    before = quote.tariff.bill(without_solar(consumption), context)
    after = quote.tariff.bill(balance, context)

    price = quote.price.of(np.asarray(kwp, dtype=float)) * variants.price
    bill_before = by_year(before.total)
    savings = bill_before - by_year(after.total)
    deal = Deal(
        price=price,
        production=by_year(production),
        bill_before=bill_before,
        savings=savings,
        export_revenue=by_year(after.export_revenue),
        costs=running_costs(quote.economics, price, savings, variants.costs),
        relief=tax_relief(quote.economics, price, quote.years),
        discount_rate=quote.economics.discount_rate,
        tariff_escalation=quote.economics.tariff_escalation,
    )
    return Outcome(balance, before, after, deal)
