"""The accepted quote again with measured production, through the whole pipeline.

Yields always scale the original forecast, so reviews never compound.
"""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property

import numpy as np

from calculations import result
from calculations.arrays import Floats, defined
from calculations.balance import Balance
from calculations.design import design
from calculations.document.quote import parse_quote
from calculations.errors import refusal
from calculations.indicators import appraisal, irr_by_year
from calculations.notes import Json, Remarks
from calculations.offers.base import Contract, Deal, Offer
from calculations.offers.ppa import Ppa
from calculations.offers.report import buy_out_values, customer_years
from calculations.pipeline import evaluate

USUAL_IRR_FLOOR = 0.1


def yearly_normals(yields: Sequence[float | None], years: int) -> Floats:
    """A reviewed year's yield holds until the next reviewed year. None marks a year without a review."""
    normals = np.ones(years)
    for year, measured in enumerate(yields[:years]):
        if measured is not None:
            normals[year:] = measured
    return normals


class Forecast:
    """A self-contained quote document and the offer that was accepted."""

    def __init__(self, document: Mapping, offer_index: int = 0) -> None:
        self.quote = parse_quote(document)
        self.design = design(self.quote, Remarks())
        self.offer_index = offer_index

    @cached_property
    def promised(self) -> Deal:
        return evaluate(self.design.project, self.design.variants).deal

    @cached_property
    def signed(self) -> Offer:
        return self.quote.offers[self.offer_index].settled(self.promised)

    def starting(self, start: str) -> "Forecast":
        """From the month in which the plant really started. Only the calendar moves: nothing is sized again."""
        moved, quote = copy(self), self.quote.model_copy(update={"start": start})
        moved.design = replace(self.design, project=replace(self.design.project, quote=quote))
        return moved

    def review(self, yields: Sequence[float | None], irr_floor: float = USUAL_IRR_FLOOR) -> Json:
        """`yields` runs from the first operating year to the one under review. `investor` keys are confidential."""
        if not 1 <= len(yields) <= self.quote.years:
            raise refusal("year", "The forecast covers {years} years.", years=self.quote.years)
        variants = self.design.variants
        production = variants.production * yearly_normals(yields, self.quote.years)
        revised = evaluate(self.design.project, replace(variants, production=production)).deal
        sides = {
            name: self._side(deal, len(yields))
            for name, deal in (("promised", self.promised), ("revised", revised))
        }
        if self.signed.OWNER == "investor":
            investor = sides["revised"]["contract"]["investor"]
            investor |= {
                "irr_floor": irr_floor,
                "below_floor": investor["irr"] is None or investor["irr"] < irr_floor,
            }
        kind = self.quote.offers[self.offer_index].kind
        return {"year": len(yields), "currency": self.quote.tariff.currency_code, "kind": kind, **sides}

    def _side(self, deal: Deal, year: int) -> Json:
        offer, flows = self.signed, self.signed.flows(deal)
        payments = np.zeros(deal.years) if flows.payments is None else flows.payments[0]
        insurance = self.quote.economics.insurance_share_of_savings * deal.savings[0]
        contract: Json = {
            "customer": appraisal(flows.customer[0], deal.discount_rate),
            "years": customer_years(deal, payments, flows.customer[0]),
            "owed": _owed(float(payments[year - 1]), "investor" if flows.lender is None else "lender"),
        }
        if isinstance(offer, Contract) and flows.investor is not None:
            rate = offer.rate_for("investor", deal)
            upkeep = np.zeros(deal.years) if flows.upkeep is None else flows.upkeep[0]
            # A PPA's own OPEX stands in for all of the quote's costs.
            insured = insurance * (upkeep != 0) * (not isinstance(offer, Ppa))
            buy_out = buy_out_values(flows.investor[0], rate, offer.term_years)
            contract["investor"] = _books(flows.investor[0], rate, payments, upkeep, insured) | {
                "buy_out": buy_out[min(year, offer.term_years)]
            }
        owner = _books(deal.owners_flows[0], deal.discount_rate, deal.savings[0], deal.costs[0], insurance)
        return {"savings": deal.savings[0].tolist(), "contract": contract, "self_financed": owner}

    def statement(self, measured_kwh: Sequence[float | None]) -> list[Json]:
        """The result's months, from the first, with these productions. None keeps a month's forecast."""
        project, variants = self.design.project, self.design.variants
        count = min(len(measured_kwh), 12 * self.quote.years)
        expected = project.balance(variants).production[0]
        measured = np.array(measured_kwh[:count], dtype=float)
        factors = np.ones(len(expected))
        factors[:count] = np.where(np.isnan(measured), 1, measured / np.maximum(expected[:count], 1e-12))
        # Variants scale whole years, so each month of the year gets a variant, and keeps only its own column.
        twelve = replace(variants, production=variants.production * factors.reshape(-1, 12).T)
        outcome = evaluate(project, variants, _own_months(project.balance(twelve)))
        return result.months(project, outcome)[:count]


def _own_months(balance: Balance) -> Balance:
    def diagonal(kwh: Floats) -> Floats:
        months = np.arange(kwh.shape[1])
        return np.broadcast_to(kwh, (12, len(months)))[months % 12, months][None]

    return replace(
        balance,
        production=diagonal(balance.production),
        consumption=diagonal(balance.consumption),
        self_consumed=diagonal(balance.self_consumed),
        periods={name: _own_months(part) for name, part in balance.periods.items()},
    )


def _owed(payment: float, other: str) -> Json | None:
    """For the year under review."""
    if abs(payment) < 0.005:
        return None
    payer, payee = ("customer", other) if payment > 0 else (other, "customer")
    return {"payer": payer, "payee": payee, "amount": abs(payment)}


def _books(flows: Floats, rate: float, revenue: Floats, upkeep: Floats, insurance: Floats) -> Json:
    columns = {
        "revenue": revenue,
        "insurance": insurance,
        "om": upkeep - insurance,
        "cash_flow": flows[1:],
        "running_total": np.cumsum(flows)[1:],
        "irr_to_date": irr_by_year(flows),
    }
    years = [
        {"year": y + 1} | {key: defined(column[y]) for key, column in columns.items()}
        for y in range(len(revenue))
    ]
    return appraisal(flows, rate) | {"years": years}
