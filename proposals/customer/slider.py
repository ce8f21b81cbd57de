"""The slider's stops as texts, so that the browser has only to show one of them."""

from calculations.notes import Json
from proposals.presentation import Presentation
from proposals.presentation.figures import return_figures
from ui import formats


def slider_stops(steps: list[Json], shown: Presentation) -> list[Json]:
    largest = max((abs(offer["total"]) for step in steps for offer in step["offers"]), default=0) or 1
    stops = []
    for step in steps:
        rows = []
        for offer, appraisal in zip(shown.offers, step["offers"], strict=True):
            figures = return_figures(appraisal, shown.currency)
            # A loan's own payback is on the down payment alone, and would flatter it.
            has_payback = offer.is_bought and offer.kind != "loan"
            rows.append(
                {
                    "name": offer.name,
                    "total": figures["total"],
                    "details": [figures["payback"], figures["npv"]] if has_payback else [figures["npv"]],
                    "width": round(100 * abs(appraisal["total"]) / largest),
                    "is_loss": appraisal["total"] < 0,
                }
            )
        stops.append({"rate": formats.percent(step["rate"], 2), "is_quoted": step["is_quoted"], "rows": rows})
    return stops
