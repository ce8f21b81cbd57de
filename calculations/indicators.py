"""Financial indicators of yearly cash flows, (V, Y + 1) from year 0. NaN means undefined."""

from functools import cache

import numpy as np

from calculations.arrays import Floats, defined
from calculations.notes import Json

# Discount factors 1 / (1 + r), from an infinite rate down to −99.99%, densest where real rates lie.
_LOG_FACTORS = np.concatenate([np.arange(-12, -1, 0.25), np.arange(-1, 1, 0.01), np.arange(1, 9.3, 0.1)])
_FACTORS = np.concatenate([[0], np.exp(_LOG_FACTORS)])


def discounted(flows: Floats, rate: float) -> Floats:
    """Year 0 is not discounted."""
    return flows / (1 + rate) ** np.arange(flows.shape[-1])


def npv(flows: Floats, rate: float) -> Floats:
    return discounted(flows, rate).sum(axis=-1)


@cache
def _powers_of_factors(count: int) -> Floats:
    return _FACTORS ** np.arange(count)[:, None]


def irr(flows: Floats) -> Floats:
    """The highest rate at which the NPV turns negative, where year 0 is an outlay.

    The NPV is a polynomial in the discount factor and negative at factor 0, so that is its first root:
    a grid brackets it, and Newton's steps, kept inside the bracket, refine it.
    """
    reached = flows @ _powers_of_factors(flows.shape[1]) >= 0
    solvable = (flows[:, 0] < 0) & reached.any(axis=1)
    first = reached[solvable].argmax(axis=1)
    low, high = _FACTORS[first - 1], _FACTORS[first]
    coefficients = np.ascontiguousarray(flows[solvable].T[::-1])
    factor = (low + high) / 2
    for _ in range(60):
        value, slope = np.zeros_like(factor), np.zeros_like(factor)
        for coefficient in coefficients:
            slope = slope * factor + value
            value = value * factor + coefficient
        low, high = np.where(value < 0, factor, low), np.where(value < 0, high, factor)
        with np.errstate(divide="ignore", invalid="ignore"):
            step = factor - value / slope
        previous, factor = (
            factor,
            np.where((step >= low) & (step <= high) & (step > 0), step, (low + high) / 2),
        )
        if (np.abs(factor - previous) <= 1e-13 * factor).all():
            break
    rates = np.full(len(flows), np.nan)
    rates[solvable] = 1 / factor - 1
    return rates


def payback_years(flows: Floats) -> Floats:
    """When the running total last turns non-negative, interpolated inside the year."""
    running = np.cumsum(flows, axis=1)
    negative = running < -1e-10 * np.abs(flows).max(axis=1, keepdims=True)
    last = flows.shape[1] - 1 - negative[:, ::-1].argmax(axis=1)
    rows = np.flatnonzero(negative.any(axis=1) & ~negative[:, -1])
    years = np.full(len(flows), np.nan)
    years[rows] = last[rows] - running[rows, last[rows]] / flows[rows, last[rows] + 1]
    return years


def irr_by_year(flows: Floats) -> Floats:
    """For one series or several, the IRR if it ended after year 1, year 2, and so on."""
    length = flows.shape[-1]
    cut_short = flows[..., None, :] * np.tri(length)[1:]
    return irr(cut_short.reshape(-1, length)).reshape(cut_short.shape[:-1])


def lcoe(price: float, costs: Floats, production: Floats, rate: float) -> float | None:
    energy = npv(np.append(0, production), rate)
    return float(npv(np.append(price, costs), rate) / energy) if energy > 0 else None


def appraisal(flows: Floats, rate: float) -> Json:
    """Every indicator of one series."""
    return appraisals(flows[None], rate)[0]


def appraisals(flows: Floats, rate: float) -> list[Json]:
    values, returns = npv(flows, rate), irr_by_year(flows)
    paybacks, discounted_paybacks = payback_years(flows), payback_years(discounted(flows, rate))
    return [
        {
            "cash_flows": (series + 0.0).tolist(),
            "discount_rate": rate,
            "total": float(series.sum()),
            "npv": float(values[row]),
            "irr": defined(returns[row, -1]),
            "irr_by_year": [defined(value) for value in returns[row]],
            "roi": float(series.sum() / -series[0]) if series[0] < 0 else None,
            "payback_years": defined(paybacks[row]),
            "discounted_payback_years": defined(discounted_paybacks[row]),
        }
        for row, series in enumerate(flows)
    ]
