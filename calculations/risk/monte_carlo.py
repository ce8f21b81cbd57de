"""Seeded draws of the sun, the panels' wear and the tariff's rise. P90 is what 9 in 10 draws equal or beat."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil

import numpy as np

from calculations.arrays import Floats, compounded, defined, some_variants
from calculations.design import Design
from calculations.document.quote import Risk
from calculations.indicators import npv, payback_years
from calculations.notes import Json, assumption
from calculations.offers.base import Deal, Offer
from calculations.offers.report import parties
from calculations.pipeline import evaluate
from calculations.progress import Progress
from calculations.timeline import month_label, month_number
from calculations.variants import CHUNK, Variants

LEVELS = {"p50": 0.5, "p90": 0.9}


def drawn_variants(design: Design, risk: Risk) -> Variants:
    quote, base = design.project.quote, design.variants
    random, count, years = np.random.default_rng(risk.seed), risk.draws, quote.years
    # The sun data's error lasts for all years; the weather is drawn anew for each.
    sun = random.normal(1, risk.sun_error, (count, 1)) * random.normal(
        1, risk.weather_variation, (count, years)
    )
    wear = np.clip(random.normal(quote.system.degradation, risk.degradation_error, count), 0, 0.5)
    rise = quote.economics.tariff_escalation
    drift = (
        compounded(np.maximum(random.normal(rise, risk.escalation_error, count), -0.9), years) / base.tariff
    )
    return replace(
        base,
        production=np.maximum(sun, 0) * compounded(-wear, years),
        tariff=base.tariff * drift,
        export_price=base.export_price * drift,
    )


def _at_least(values: Floats) -> Json:
    return {name: float(np.quantile(values, 1 - level)) for name, level in LEVELS.items()}


def _party(series: Floats, rate: float, start: str) -> Json:
    ends_ahead = series.sum(axis=1) >= 0
    # No payback means never if the flows end behind, and at once if they never were.
    years = np.nan_to_num(payback_years(series), nan=0) + np.where(ends_ahead, 0, np.inf)
    within = {name: defined(np.quantile(years, level, method="higher")) for name, level in LEVELS.items()}
    months = {
        name: value and month_label(month_number(start) + ceil(12 * value - 1e-9) - 1)
        for name, value in within.items()
    }
    return {
        "npv": _at_least(npv(series, rate)),
        "total": _at_least(series.sum(axis=1)),
        "payback_years": {name: value or None for name, value in within.items()},
        "payback_month": {name: month or None for name, month in months.items()},
        "chance_of_gain": float(ends_ahead.mean()),
    }


def monte_carlo(design: Design, offers: Sequence[Offer], progress: Progress) -> Json:
    quote = design.project.quote
    risk = quote.risk or Risk()
    variants = drawn_variants(design, risk)
    deals: list[Deal] = []
    for first in range(0, risk.draws, CHUNK):
        deals.append(evaluate(design.project, some_variants(variants, slice(first, first + CHUNK))).deal)
        progress(min(first + CHUNK, risk.draws) / risk.draws)

    def outcomes(offer: Offer) -> Json:
        chunks = [parties(offer.flows(deal), deal) for deal in deals]
        return {
            party: _party(
                np.vstack([chunk[party] for chunk in chunks]), offer.rate_for(party, deals[0]), quote.start
            )
            for party in chunks[0]
        }

    production, savings = (
        np.vstack([getattr(deal, name) for deal in deals]) for name in ("production", "savings")
    )
    return {
        "draws": risk.draws,
        "seed": risk.seed,
        "first_year_production_kwh": _at_least(production[:, 0]),
        "production_kwh": _at_least(production.sum(axis=1)),
        "first_year_savings": _at_least(savings[:, 0]),
        "savings": _at_least(savings.sum(axis=1)),
        "offers": [outcomes(offer) for offer in offers],
        "assumptions": _assumptions(risk),
    }


def _assumptions(risk: Risk) -> list[Json]:
    stated = [
        assumption("sun_error", "Lasting error of the sun data", risk.sun_error, "share"),
        assumption(
            "weather_variation", "Variation of the sun from year to year", risk.weather_variation, "share"
        ),
        assumption(
            "degradation_error", "Uncertainty of the yearly loss of output", risk.degradation_error, "share"
        ),
        assumption(
            "escalation_error", "Uncertainty of the yearly tariff increase", risk.escalation_error, "share"
        ),
    ]
    return [
        replace(item, key=f"risk.{item.key}", source=risk.source_of(item.key)).as_json() for item in stated
    ]
