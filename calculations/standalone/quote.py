"""An off-grid quote, from its document to a result of the usual shape. The generator stands in for the bill."""

import numpy as np

from calculations import ENGINE_VERSION
from calculations.arrays import Floats, by_month, by_year, compounded
from calculations.economics import running_costs, tax_relief
from calculations.indicators import lcoe
from calculations.notes import DEFAULT, GIVEN, Json, Remarks, assumption, note
from calculations.offers.base import Deal
from calculations.offers.report import check_offers, offer_report
from calculations.pricing import price_report
from calculations.standalone import result
from calculations.standalone.design import Design, design
from calculations.standalone.document import StandaloneQuote
from calculations.standalone.money import fuel_per_kwh, replaced_in, whole_system
from calculations.standalone.remarks import explain
from calculations.timeline import Timeline

USUAL_BANK_SHARE = 0.4


def standalone_quote(quote: StandaloneQuote, remarks: Remarks | None = None) -> Json:
    remarks = remarks or Remarks()
    chosen, economics, diesel = design(quote, remarks), quote.economics, quote.standalone.diesel
    whole = whole_system(quote.price, quote.system, chosen.panels, chosen.equipment)
    pricing = price_report(whole, quote.system, chosen.panels, remarks)
    price, inflation = np.array([[pricing["total"]]]), compounded(economics.inflation, quote.years)
    operation, lines = chosen.operation, _diesel_costs(quote, chosen, inflation)
    before = lines["fuel"] + lines["generator"]
    # Load that goes unmet saves nothing.
    unmet_share = operation.unmet / operation.load
    savings = by_year((before * (1 - unmet_share))[None])
    new_bank = _new_bank(quote, chosen, pricing["system"], remarks)
    replaced = replaced_in(chosen.equipment.bank.model.life_years, quote.years)
    deal = Deal(
        price=price,
        production=by_year((operation.load - operation.unmet)[None]),
        bill_before=by_year(before[None]),
        savings=savings,
        export_revenue=np.zeros_like(savings),
        costs=running_costs(economics, price, savings, inflation) + new_bank * replaced * inflation,
        relief=tax_relief(economics, price, quote.years),
        discount_rate=economics.discount_rate,
        tariff_escalation=economics.tariff_escalation,
    )
    check_offers(quote.offers, deal)
    offers = [offer_report(offer, deal, remarks) for offer in quote.offers]
    solar_lcoe = lcoe(pricing["total"], deal.costs[0], deal.production[0], deal.discount_rate)
    found: Json = result.standalone(quote, chosen) | {"lcoe": solar_lcoe}
    found["battery"] |= {"replacement": new_bank, "replaced_in": (np.flatnonzero(replaced) + 1).tolist()}
    found["diesel"] = {
        "fuel_per_kwh": fuel_per_kwh(diesel),
        "litres_a_year": 365 * chosen.load.daily_kwh / diesel.fuel_kwh_per_l / diesel.efficiency,
        "lcoe": lcoe(diesel.price, deal.bill_before[0], by_year(operation.load[None])[0], deal.discount_rate),
    }
    explain(quote, found, remarks)
    if quote.price.per_kwp:
        remarks.warn(
            note(
                "priced_per_kwp",
                "Priced per kWp, plus the batteries. Check that this covers the controller, the inverter and the freight.",
            )
        )
    if deal.owners_flows.sum() < 0:
        remarks.warn(
            note("no_payback", "The system does not pay for itself in {years} years.", years=quote.years)
        )
    months, years = result.periods(Timeline(quote.start, quote.years), operation, lines, deal)
    return {
        "engine_version": ENGINE_VERSION,
        "currency": quote.standalone.currency,
        "price": pricing["total"],
        "pricing": pricing,
        "system": result.system(quote, chosen, years[0]),
        "standalone": found,
        "tariff": result.GENERATOR_AS_TARIFF,
        "indicators": result.indicators(chosen, years[0]) | {"lcoe": solar_lcoe},
        "offers": offers,
        **dict.fromkeys(("sharing", "typical_days", "sizing", "risk")),
        "years": years,
        "months": months,
        "assumptions": [item.as_json() for item in remarks.assumptions.values()],
        "warnings": [warning.as_json() for warning in remarks.warnings],
    }


def _diesel_costs(quote: StandaloneQuote, chosen: Design, inflation: Floats) -> dict[str, Floats]:
    """By month, for the whole load. The customer is taken to own the first generator."""
    diesel, rise = quote.standalone.diesel, compounded(quote.economics.tariff_escalation, quote.years)
    upkeep = (diesel.om_per_year + diesel.price * replaced_in(diesel.life_years, quote.years)) * inflation
    return {
        "fuel": chosen.operation.load * fuel_per_kwh(diesel) * by_month(rise)[0],
        "generator": by_month(upkeep)[0] / 12,
    }


def _new_bank(quote: StandaloneQuote, chosen: Design, system_price: float, remarks: Remarks) -> float:
    """Never the company's cost, which the customer could read in the cash flows."""
    bank, amount = chosen.equipment.bank, quote.standalone.bank_replacement
    if amount is None and bank.model.price:
        amount = bank.count * bank.model.price
    is_known = amount is not None
    amount = USUAL_BANK_SHARE * system_price if amount is None else amount
    remarks.assume(
        assumption(
            "standalone.bank_replacement",
            "A new battery bank, at today's prices",
            amount,
            "money",
            GIVEN if is_known else DEFAULT,
            confirmed=is_known,
        )
    )
    return amount
