"""Where the winner changes as one input moves."""

from dataclasses import replace

import numpy as np

from calculations.arrays import Ints
from calculations.notes import Json, translatable
from calculations.offgrid.costing import Terms, costing, winners
from calculations.offgrid.document import Study
from calculations.offgrid.technologies import Places
from calculations.progress import Progress

MOST_CHANGES_LISTED = 50
LEVERS = {
    "freight": (translatable("Freight"), (0, 0.5, 1, 2, 5, 10, 100)),
    "fuel_price": (translatable("Fuel price"), (0.25, 0.5, 0.75, 1, 1.25, 1.5, 2)),
    "discount_rate": (translatable("Discount rate"), (0.25, 0.5, 0.75, 1, 1.25, 1.5, 2)),
    "river_speed": (translatable("River speed"), (0.5, 0.75, 1, 1.25, 1.5, 2, 3)),
}


def _moved(code: str, factor: float, places: Places, terms: Terms) -> tuple[Places, Terms]:
    match code:
        case "freight":
            return places, replace(terms, freight_factor=factor)
        case "fuel_price":
            return places, replace(terms, fuel_factor=factor)
        case "discount_rate":
            return places, replace(terms, discount_rate=max(terms.discount_rate * factor, -0.9))
    return replace(places, river_m_s=places.river_m_s * factor), terms


def sensitivity(study: Study, places: Places, terms: Terms, best: Ints, progress: Progress) -> list[Json]:
    """For each multiple of each input: every technology's wins and mean LCOE, and who changes sides."""
    names = [*(technology.name for technology in study.technologies), None]
    report = []
    for done, (code, (label, factors)) in enumerate(LEVERS.items(), 1):
        steps = []
        for factor in factors:
            costings = [
                costing(technology, *_moved(code, factor, places, terms)) for technology in study.technologies
            ]
            won = winners(costings)
            changed = np.flatnonzero(won != best)
            steps.append(
                {
                    "factor": factor,
                    "wins": np.bincount(won[won >= 0], minlength=len(costings)).tolist(),
                    "mean_lcoe": [mean_known(item.lcoe) for item in costings],
                    "changed": len(changed),
                    "changes": [
                        {
                            "name": study.communities[index].name,
                            "from": names[best[index]],
                            "to": names[won[index]],
                        }
                        for index in changed[:MOST_CHANGES_LISTED]
                    ],
                }
            )
        report.append({"code": code, "label": label, "steps": steps})
        progress(done / len(LEVERS))
    return report


def mean_known(values: np.ndarray) -> float | None:
    known = values[np.isfinite(values)]
    return float(known.mean()) if known.size else None
