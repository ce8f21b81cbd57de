"""The stops of the customer's slider: the same system and signed contracts under other tariff increases."""

from dataclasses import replace

from calculations.arrays import compounded
from calculations.design import design
from calculations.document.quote import Quote
from calculations.notes import Json, Remarks
from calculations.offers.report import offer_report
from calculations.pipeline import evaluate

POINTS_EACH_WAY = 6


def _rates(quoted: float) -> list[float]:
    """Whole percentages around the quoted one. They go below zero only if it does."""
    middle = round(quoted * 100)
    lowest = middle if middle < 0 else max(middle - POINTS_EACH_WAY, 0)
    whole = (points / 100 for points in range(lowest, lowest + 2 * POINTS_EACH_WAY + 1))
    return sorted([quoted, *(rate for rate in whole if abs(rate - quoted) > 1e-6)])


def tariff_steps(quote: object) -> list[Json]:
    """Each has the customer's side of every offer. A quote with no tariff has none."""
    if not isinstance(quote, Quote):
        return []
    chosen, economics = design(quote, Remarks()), quote.economics
    as_quoted = evaluate(chosen.project, chosen.variants).deal
    signed = [offer.settled(as_quoted) for offer in quote.offers]
    steps = []
    for rate in _rates(economics.tariff_escalation):
        variants = replace(chosen.variants, tariff=compounded(rate, quote.years))
        if economics.export_escalation is None:
            variants = replace(variants, export_price=variants.tariff)
        deal = evaluate(chosen.project, variants).deal
        offers = [offer_report(offer, deal, Remarks())["customer"] for offer in signed]
        steps.append({"rate": rate, "is_quoted": rate == economics.tariff_escalation, "offers": offers})
    return steps
