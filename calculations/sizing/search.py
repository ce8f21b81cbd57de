"""Tries every panel count and picks one. Price bands make the curve jump, so none can be skipped."""

from dataclasses import dataclass

import numpy as np

from calculations.arrays import Floats, Ints
from calculations.document.quote import Sizing
from calculations.document.system import MOST_PANELS
from calculations.errors import InputError, refusal
from calculations.notes import Json, Remarks, assumption, note, translatable
from calculations.pipeline import Project
from calculations.progress import Progress
from calculations.sizing import goals
from calculations.sizing.curve import SizeCurve, size_curve
from calculations.sizing.layout import capacities, layouts

MOST_COVERAGE_TRIED = 3
"""On a roof of unknown size, the search ends at this multiple of the consumption."""
GOALS = {
    "coverage": translatable("Cover the consumption"),
    "npv": translatable("Highest NPV"),
    "match": translatable("Match the daytime load"),
}


@dataclass(frozen=True)
class Sized:
    layout: Ints
    report: Json


def size(project: Project, remarks: Remarks, progress: Progress) -> Sized:
    quote = project.quote
    sizing = quote.sizing or Sizing()
    fitting, per_panel = capacities(quote.system), project.panel_yield.monthly.sum(axis=1)
    consumption = project.yearly_consumption
    _check(project, sizing, per_panel, consumption)

    counts = np.arange(1, _most_panels(sizing, fitting, per_panel, consumption) + 1)
    curve = size_curve(project, layouts(counts, fitting, per_panel), progress)
    choices = _choices(project, sizing, curve, consumption)
    if sizing.goal not in choices:
        raise _no_size(project, sizing, curve)

    end = "roof" if counts[-1] == fitting.sum() else "search"
    shown = {
        goal: {
            "panels": choice.index + 1,
            "roofs": curve.layouts[choice.index].tolist(),
            "limit": end if choice.limit == "end" else choice.limit,
        }
        for goal, choice in choices.items()
    }
    limit = shown[sizing.goal]["limit"]
    _explain(sizing, str(limit), remarks)
    npv_of, irr_of = quote.offers[0].SIZED_BY
    report = {
        "goal": sizing.goal,
        "limit": limit,
        "choices": shown,
        "judged_by": {"npv": npv_of, "irr": irr_of},
        "fill_order": [
            {"roof": roof, "panels": int(fitting[roof])}
            for roof in np.argsort(-per_panel, kind="stable").tolist()
        ],
        "curve": curve.as_json(consumption),
    }
    return Sized(curve.layouts[choices[sizing.goal].index], report)


def _check(project: Project, sizing: Sizing, per_panel: Floats, consumption: float) -> None:
    if not consumption:
        raise refusal("consumption", "There is no consumption to size the system for.")
    if not per_panel.any():
        raise refusal("production", "The panels produce nothing, so no size covers the consumption.")
    if sizing.goal == "match" and project.demand.curve is None:
        raise refusal("sizing.goal", "Matching the daytime load needs a load curve or a typical profile.")
    if sizing.goal == "npv" and project.quote.price.total is not None:
        raise refusal("price.total", "To compare sizes, give the price per kWp and not a total.")


def _most_panels(sizing: Sizing, fitting: Ints, per_panel: Floats, consumption: float) -> int:
    """Coverage alone needs no count beyond the first that reaches it."""
    most = min(int(fitting.sum()), MOST_PANELS)
    only_coverage = sizing.goal == "coverage" and sizing.min_irr is None
    if not only_coverage and (fitting < MOST_PANELS).all():
        return most
    target = consumption * (sizing.coverage if only_coverage else max(sizing.coverage, MOST_COVERAGE_TRIED))
    bound = int(min(most, np.ceil(target / per_panel[per_panel > 0].min())))
    production = layouts(np.arange(1, bound + 1), fitting, per_panel) @ per_panel
    return min(int(np.searchsorted(production, target * (1 - 1e-12))) + 1, bound)


def _choices(
    project: Project, sizing: Sizing, curve: SizeCurve, consumption: float
) -> dict[str, goals.Choice]:
    npv_of, irr_of = project.quote.offers[0].SIZED_BY
    allowed = (
        np.full(len(curve.price), True) if sizing.min_irr is None else curve.irr[irr_of] >= sizing.min_irr
    )
    found = {"coverage": goals.by_coverage(curve.production, sizing.coverage * consumption, allowed)}
    if sizing.goal != "coverage":
        found["npv"] = goals.by_npv(curve.npv[npv_of], allowed)
        if project.demand.curve and project.panel_yield.intervals is not None:
            sunny = project.demand.curve.kwh[project.panel_yield.intervals.sum(axis=0) > 0].sum()
            found["match"] = goals.by_match(curve.production, (1 - sizing.margin) * sunny, allowed)
    return {goal: choice for goal, choice in found.items() if choice}


def _no_size(project: Project, sizing: Sizing, curve: SizeCurve) -> InputError:
    irr_of = project.quote.offers[0].SIZED_BY[1]
    rates = curve.irr[irr_of]
    if sizing.min_irr is None:
        return refusal("sizing.goal", "Even one panel makes more than the daytime load, less the margin.")
    if (rates >= sizing.min_irr).any():
        return refusal("sizing.min_irr", "Only sizes too large for the daytime load reach the minimum IRR.")
    if irr_of == "investor" or np.isnan(rates).all():
        # An investor's return is confidential, and anyone may read a refusal.
        return refusal(
            "sizing.min_irr", "No size reaches the minimum IRR. Lower it, or change the price or the offer."
        )
    best = int(np.nanargmax(rates))
    return refusal(
        "sizing.min_irr",
        "No size reaches the minimum IRR. The best is {percent}%, with {panels} panels.",
        percent=round(100 * float(rates[best]), 1),
        panels=best + 1,
    )


def _explain(sizing: Sizing, limit: str, remarks: Remarks) -> None:
    if sizing.goal == "coverage":
        source = sizing.source_of("coverage")
        remarks.assume(
            assumption("sizing.coverage", "Share of consumption to cover", sizing.coverage, "share", source)
        )
        if limit == "roof":
            remarks.warn(note("roof_limits", "The roof holds too few panels to reach the coverage."))
        elif limit == "min_irr":
            remarks.warn(note("irr_limits", "The minimum IRR decided the size, not the coverage."))
    else:
        remarks.assume(assumption("sizing.goal", "Sized to", GOALS[sizing.goal], "text"))
    if limit == "search":
        remarks.warn(
            note(
                "search_ended",
                "A still larger system might do better. Give the roof's area to try every size.",
            )
        )
