"""Tries panel counts through the pipeline and picks one."""

from dataclasses import dataclass

import numpy as np

from calculations.arrays import Ints, defined
from calculations.document.quote import Sizing
from calculations.document.system import MOST_PANELS
from calculations.errors import refusal
from calculations.indicators import irr, npv
from calculations.notes import Json, Remarks, assumption, note
from calculations.pipeline import Project, evaluate
from calculations.sizing.layout import capacities, layouts
from calculations.variants import CHUNK, as_quoted


@dataclass(frozen=True)
class Sized:
    layout: Ints
    report: Json


def size(project: Project, remarks: Remarks) -> Sized:
    quote = project.quote
    sizing = quote.sizing or Sizing()
    fitting, per_panel = capacities(quote.system), project.panel_yield.monthly.sum(axis=1)
    target = sizing.coverage * project.monthly_consumption.sum()
    if not target:
        raise refusal("consumption", "There is no consumption to size the system for.")
    if not per_panel.any():
        raise refusal("production", "The panels produce nothing, so no size covers the consumption.")
    remarks.assume(
        assumption(
            "sizing.coverage",
            "Share of consumption to cover",
            sizing.coverage,
            "share",
            sizing.source_of("coverage"),
        )
    )

    counts = np.arange(
        1, min(fitting.sum(), MOST_PANELS, np.ceil(target / per_panel[per_panel > 0].min())) + 1
    )
    candidates = layouts(counts.astype(np.int64), fitting, per_panel)
    enough = candidates @ per_panel >= target * (1 - 1e-12)
    chosen, limit = (int(enough.argmax()), "coverage") if enough.any() else (len(counts) - 1, "roof")
    candidates = candidates[: chosen + 1]
    flows = np.vstack(
        [
            quote.offers[0]
            .flows(evaluate(project, as_quoted(quote, candidates[at : at + CHUNK])).deal)
            .customer
            for at in range(0, len(candidates), CHUNK)
        ]
    )
    rates = irr(flows)
    if limit == "roof":
        remarks.warn(note("roof_limits", "The roof holds too few panels to reach the coverage."))
    if sizing.min_irr is not None and not rates[chosen] >= sizing.min_irr:
        allowed = np.flatnonzero(rates >= sizing.min_irr)
        if not allowed.size:
            raise refusal("sizing.min_irr", "No size reaches this IRR.")
        chosen, limit = int(allowed[-1]), "min_irr"
    curve = {
        "panels": candidates.sum(axis=1).tolist(),
        "npv": npv(flows, quote.economics.discount_rate).tolist(),
        "irr": [defined(rate) for rate in rates],
    }
    return Sized(candidates[chosen], {"goal": sizing.goal, "limit": limit, "curve": curve})
