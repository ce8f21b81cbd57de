"""One offer's part of the result."""

from collections.abc import Sequence

import numpy as np

from calculations.arrays import Floats
from calculations.confidential import CONFIDENTIAL_OFFER_KEYS
from calculations.errors import InputError, Problem
from calculations.indicators import appraisal, npv
from calculations.notes import Json, Remarks, note
from calculations.offers.base import Contract, Deal, Flows, Offer


def check_offers(offers: Sequence[Offer], deal: Deal) -> None:
    problems = []
    for index, offer in enumerate(offers):
        try:
            offer.check(deal)
        except InputError as error:
            problems += [
                Problem(f"offers.{index}.{problem.path}", problem.note) for problem in error.problems
            ]
    if problems:
        raise InputError(*problems)


def parties(flows: Flows, deal: Deal) -> dict[str, Floats]:
    """The flows to appraise. A loan's own IRR and payback flatter it, so the purchase's go with it."""
    found = {"customer": flows.customer, "investor": flows.investor}
    if flows.lender is not None:
        found["as_purchase"] = deal.owners_flows
    return {party: series for party, series in found.items() if series is not None}


def buy_out_values(investor: Floats, rate: float, term: int) -> list[float]:
    """At the end of year 0, 1, … of the term: the present value of the investor's remaining flows."""
    return [float(npv(np.append(0, investor[year + 1 :]), rate)) for year in range(term + 1)]


def offer_report(offer: Offer, deal: Deal, remarks: Remarks) -> Json:
    """For the first variant of the deal."""
    flows = offer.flows(deal)
    figures = {key: float(value[0, 0]) for key, value in flows.figures.items()}
    payments = np.zeros(deal.years) if flows.payments is None else flows.payments[0]
    monthly_payment = figures.get("instalment", float(payments[0]) / 12)
    terms = offer.model_dump(exclude_none=True, exclude={"kind", "id", "name", *CONFIDENTIAL_OFFER_KEYS})
    report = {
        "kind": offer.kind,  # type: ignore[attr-defined]
        "name": offer.name,
        "terms": terms,
        "owner": offer.OWNER,
        "up_front": float(0.0 - flows.customer[0, 0]),
        "monthly_payment": monthly_payment,
        "monthly_outlay": float(deal.bill_before[0, 0] - deal.savings[0, 0]) / 12 + monthly_payment,
        **figures,
        **{
            party: appraisal(series[0], offer.rate_for(party, deal))
            for party, series in parties(flows, deal).items()
        },
        "years": customer_years(deal, payments, flows.customer[0]),
    }
    if isinstance(offer, Contract) and flows.investor is not None:
        report["investor"] |= {
            "buy_out": buy_out_values(flows.investor[0], offer.rate_for("investor", deal), offer.term_years),
            "assumptions": [item.as_json() for item in offer.investor_assumptions()],
        }
        if offer.OWNER == "investor" and flows.customer[0, 1] < 0:
            remarks.warn(
                note(
                    "contract_costs_more",
                    "Under one offer the customer pays more in the first year than today.",
                )
            )
    for warning in offer.warnings(deal, flows):
        remarks.warn(warning)
    return report


def customer_years(deal: Deal, payments: Floats, customer: Floats) -> list[Json]:
    """The customer's side by year. `grid_tariff` is what a solar kWh takes off the bill."""
    columns = (deal.production[0], deal.savings[0], payments, np.cumsum(customer)[1:])
    return [
        {
            "year": index + 1,
            "production_kwh": kwh,
            "payments": paid,
            "grid_tariff": saved / kwh if kwh else None,
            "contract_price": paid / kwh if kwh else None,
            "saving_per_kwh": (saved - paid) / kwh if kwh else None,
            "running_total": total,
        }
        for index, (kwh, saved, paid, total) in enumerate(np.array(columns).T.tolist())
    ]
