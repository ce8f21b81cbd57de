"""Named scenarios, and the effect of one input at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from calculations.arrays import compounded, defined, some_variants
from calculations.design import Design
from calculations.indicators import irr, npv, payback_years
from calculations.notes import Json, Note, note, translatable
from calculations.offers.base import Deal, Offer
from calculations.offers.report import parties
from calculations.pipeline import evaluate
from calculations.variants import Variants, stacked

Change = Callable[[Variants, float], Variants]


def _scaled(*factors: str) -> Change:
    def change(base: Variants, share: float) -> Variants:
        return replace(base, **{name: getattr(base, name) * (1 + share) for name in factors})

    return change


def _growing(*factors: str) -> Change:
    """Adds points to the yearly rates of these factors."""

    def change(base: Variants, points: float) -> Variants:
        years = base.tariff.shape[1]
        rates = {name: getattr(base, name)[:, min(1, years - 1)] - 1 for name in factors}
        changed: Json = {name: compounded(rate + points, years) for name, rate in rates.items()}
        return replace(base, **changed)

    return change


def _deals(design: Design, changes: Sequence[tuple[Change, float]]) -> list[Deal]:
    """One for each change, from a single run of the pipeline."""
    base = design.variants
    deal = evaluate(design.project, stacked([change(base, step) for change, step in changes])).deal
    return [some_variants(deal, slice(row, row + 1)) for row in range(len(changes))]


@dataclass(frozen=True)
class Lever:
    code: str
    label: str
    change: Change
    step: float
    in_points: bool = False
    moves_discount_rate: bool = False


TARIFF = ("tariff", "export_price")
LEVERS = [
    Lever("production", translatable("Generation"), _scaled("production"), 0.1),
    Lever("tariff", translatable("Tariff"), _scaled(*TARIFF), 0.1),
    Lever("consumption", translatable("Consumption"), _scaled("consumption"), 0.1),
    Lever("price", translatable("Price of the system"), _scaled("price"), 0.1),
    Lever("tariff_escalation", translatable("Yearly tariff increase"), _growing(*TARIFF), 0.02, True),
    Lever("inflation", translatable("Yearly inflation of costs"), _growing("costs"), 0.02, True),
    Lever("discount_rate", translatable("Discount rate"), _scaled(), 0.02, True, moves_discount_rate=True),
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
    changed = _deals(design, [(change, step) for _name, change, step in SCENARIOS])
    deals = [(name, deal) for (name, _change, _step), deal in zip(SCENARIOS, changed, strict=True)]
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
    deals = _deals(design, [(lever.change, sign * lever.step) for lever in LEVERS for sign in (-1, 1)])
    rows = []
    for lever, down, up in zip(LEVERS, deals[::2], deals[1::2], strict=True):
        if lever.moves_discount_rate:
            down = replace(down, discount_rate=down.discount_rate - lever.step)
            up = replace(up, discount_rate=up.discount_rate + lever.step)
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
