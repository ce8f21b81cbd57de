"""The stops of the customer's slider: the same system and signed contracts under other tariff increases."""

from dataclasses import replace

import numpy as np

from calculations.arrays import compounded, some_variants
from calculations.design import Design
from calculations.indicators import appraisals
from calculations.notes import Json
from calculations.pipeline import evaluate

POINTS_EACH_WAY = 6


def _rates(quoted: float) -> list[float]:
    """Whole percentages around the quoted one. They go below zero only if it does."""
    middle = round(quoted * 100)
    lowest = middle if middle < 0 else max(middle - POINTS_EACH_WAY, 0)
    whole = (points / 100 for points in range(lowest, lowest + 2 * POINTS_EACH_WAY + 1))
    return sorted([quoted, *(rate for rate in whole if abs(rate - quoted) > 1e-6)])


def tariff_steps(chosen: Design | None) -> list[Json]:
    """Each has the customer's side of every offer. An off-grid quote has no design, and no stops."""
    if chosen is None:
        return []
    quote, quoted = chosen.project.quote, chosen.project.quote.economics.tariff_escalation
    rates = _rates(quoted)
    variants = replace(chosen.variants, tariff=compounded(np.array(rates), quote.years))
    if quote.economics.export_escalation is None:
        variants = replace(variants, export_price=variants.tariff)
    deal = evaluate(chosen.project, variants).deal
    as_quoted = some_variants(deal, slice(rates.index(quoted), rates.index(quoted) + 1))
    by_offer = []
    for offer in quote.offers:
        flows = offer.settled(as_quoted).flows(deal).customer
        every_rate = np.broadcast_to(flows, (len(rates), flows.shape[1]))
        by_offer.append(appraisals(every_rate, offer.rate_for("customer", deal)))
    return [
        {"rate": rate, "is_quoted": rate == quoted, "offers": [stops[place] for stops in by_offer]}
        for place, rate in enumerate(rates)
    ]
