"""One quote, from its document to its result."""

from calculations import ENGINE_VERSION, result
from calculations.design import Design, design
from calculations.document.quote import Quote
from calculations.economics import co2_factor, explain_economics
from calculations.indicators import lcoe
from calculations.notes import Json, Remarks, assumption, note
from calculations.offers.report import check_offers, offer_report
from calculations.pipeline import Outcome, Project, evaluate
from calculations.pricing import price_report
from calculations.progress import Progress, unwatched
from calculations.risk import risk_report


def quote(document: Quote, remarks: Remarks | None = None, progress: Progress = unwatched) -> Json:
    """`remarks` may already hold the sources of values that were looked up for the document."""
    return designed_quote(document, remarks or Remarks(), progress)[1]


def designed_quote(document: Quote, remarks: Remarks, progress: Progress) -> tuple[Design, Json]:
    """The result with the design that it rests on, which further variants can start from."""
    chosen = design(document, remarks, unwatched if document.risk else progress)
    project, tariff = chosen.project, document.solar_tariff
    pricing = price_report(document.price, document.system, int(chosen.layout.sum()), remarks)
    outcome = evaluate(project, chosen.variants)
    tariff.explain(project.timeline, outcome.after, remarks)
    tariff.explain_changes(remarks)
    if document.tariff_after:
        today = document.tariff.name or document.tariff.rule
        remarks.assume(assumption("tariff_after", "The bill without solar stays on", today))
    explain_economics(document.economics, document.years, remarks)
    check_offers(document.offers, outcome.deal)
    offers = [offer_report(offer, outcome.deal, remarks) for offer in document.offers]
    system: Json = result.system(chosen) | {"strings": chosen.inverters and chosen.inverters.strings}
    tariff.check_size(system["ac_kw"], remarks)
    indicators = _indicators(project, outcome, system["kwp"], remarks)
    if outcome.deal.owners_flows.sum() < 0:
        remarks.warn(
            note("no_payback", "The system does not pay for itself in {years} years.", years=document.years)
        )
    return chosen, {
        "engine_version": ENGINE_VERSION,
        "currency": tariff.currency_code,
        "price": float(outcome.deal.price[0, 0]),
        "pricing": pricing,
        "system": system,
        "tariff": result.tariff(chosen, outcome),
        "sharing": result.sharing(chosen, outcome),
        "indicators": indicators,
        "typical_days": result.days(chosen),
        "offers": offers,
        "sizing": chosen.sizing,
        "risk": risk_report(chosen, outcome.deal, progress) if document.risk else None,
        "years": result.years(outcome),
        "months": result.months(project, outcome),
        "assumptions": [item.as_json() for item in remarks.assumptions.values()],
        "warnings": [warning.as_json() for warning in remarks.warnings],
    }


def _indicators(project: Project, outcome: Outcome, kwp: float, remarks: Remarks) -> Json:
    """Those that do not depend on who pays. Shares are the first year's."""
    economics, deal, balance = project.quote.economics, outcome.deal, outcome.balance
    produced, used, own = (
        float(kwh[0, :12].sum()) for kwh in (balance.production, balance.consumption, balance.self_consumed)
    )
    co2 = co2_factor(economics, project.quote.tariff.currency_code, remarks)
    return {
        "specific_yield": produced / kwp,
        "coverage": produced / used if used else None,
        "self_sufficiency": own / used if used else None,
        "self_consumption": own / produced if produced else None,
        "export_share": 1 - own / produced if produced else None,
        "lcoe": lcoe(deal.price[0, 0], deal.costs[0], deal.production[0], economics.discount_rate),
        "co2_avoided_kg": None if co2 is None else co2 * float(deal.production.sum()),
    }
