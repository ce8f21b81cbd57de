"""Named scenarios, and the effect of one input at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from calculations.arrays import compounded, defined
from calculations.design import Design
from calculations.indicators import irr, npv, payback_years
from calculations.notes import Json, Note, note, translatable
from calculations.offers.base import Deal, Offer
from calculations.offers.report import parties
from calculations.pipeline import evaluate
from calculations.variants import Variants

Change = Callable[[Design, float], Deal]


def _deal(design: Design, variants: Variants) -> Deal:
    return evaluate(design.project, variants).deal


def _scaled(*factors: str) -> Change:
    def change(design: Design, share: float) -> Deal:
        base = design.variants
        return _deal(design, replace(base, **{name: getattr(base, name) * (1 + share) for name in factors}))

    return change


def _growing(*factors: str) -> Change:
    """Adds points to the yearly rates of these factors."""

    def change(design: Design, points: float) -> Deal:
        base, years = design.variants, design.project.quote.years
        rates = {name: getattr(base, name)[:, min(1, years - 1)] - 1 for name in factors}
        changed: Json = {name: compounded(rate + points, years) for name, rate in rates.items()}
        return _deal(design, replace(base, **changed))

    return change


def _discounting(design: Design, points: float) -> Deal:
    deal = _deal(design, design.variants)
    return replace(deal, discount_rate=deal.discount_rate + points)


@dataclass(frozen=True)
class Lever:
    code: str
    label: str
    change: Change
    step: float
    in_points: bool = False


TARIFF = ("tariff", "export_price")
LEVERS = [
    Lever("production", translatable("Generation"), _scaled("production"), 0.1),
    Lever("tariff", translatable("Tariff"), _scaled(*TARIFF), 0.1),
    Lever("consumption", translatable("Consumption"), _scaled("consumption"), 0.1),
    Lever("price", translatable("Price of the system"), _scaled("price"), 0.1),
    Lever("tariff_escalation", translatable("Yearly tariff increase"), _growing(*TARIFF), 0.02, True),
    Lever("inflation", translatable("Yearly inflation of costs"), _growing("costs"), 0.02, True),
    Lever("discount_rate", translatable("Discount rate"), _discounting, 0.02, True),
]
SCENARIOS: list[tuple[Note, Change, float]] = [
    (note("as_quoted", "As quoted"), _scaled(), 0),
    (note("tariff_higher", "Tariff 10% higher"), _scaled(*TARIFF), 0.1),
    (note("tariff_lower", "Tariff 10% lower"), _scaled(*TARIFF), -0.1),
    (note("consumption_growth", "Consumption grows 2 points faster a year"), _growing("consumption"), 0.02),
    (note("high_inflation", "Inflation of costs 3 points higher"), _growing("costs"), 0.03),
]


def _appraised(deal: Deal, offers: Sequence[Offer]) -> list[Json]:
    return [
        {
            party: {
                "npv": float(npv(series, offer.rate_for(party, deal))[0]),
                "irr": defined(irr(series)[0]),
                "payback_years": defined(payback_years(series)[0]),
                "total": float(series.sum()),
            }
            for party, series in parties(offer.flows(deal), deal).items()
        }
        for offer in offers
    ]


def scenarios(design: Design, offers: Sequence[Offer]) -> list[Json]:
    deals = [(name, change(design, step)) for name, change, step in SCENARIOS]
    project = design.project
    for name, rule in project.quote.solar_tariff.scenarios():
        deals.append((name, evaluate(project.under(name.code, rule), design.variants).deal))
    return [
        {
            "code": name.code,
            "name": name.as_json(),
            "savings": float(deal.savings.sum()),
            "offers": _appraised(deal, offers),
        }
        for name, deal in deals
    ]


def _npvs(deal: Deal, offer: Offer) -> dict[str, float]:
    found = parties(offer.flows(deal), deal)
    return {party: float(npv(series, offer.rate_for(party, deal))[0]) for party, series in found.items()}


def sensitivity(design: Design, offers: Sequence[Offer]) -> list[Json]:
    """Each party's NPV with one input a step down and a step up."""
    rows = []
    for lever in LEVERS:
        down, up = (lever.change(design, sign * lever.step) for sign in (-1, 1))
        pairs = [(_npvs(down, offer), _npvs(up, offer)) for offer in offers]
        effects = [{party: {"down": low[party], "up": high[party]} for party in low} for low, high in pairs]
        rows.append(
            {
                "code": lever.code,
                "label": lever.label,
                "step": lever.step,
                "in_points": lever.in_points,
                "offers": effects,
            }
        )
    return rows
