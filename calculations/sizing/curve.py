"""Every candidate count through the pipeline."""

from dataclasses import dataclass

import numpy as np

from calculations.arrays import Floats, Ints
from calculations.indicators import irr, npv
from calculations.notes import Json
from calculations.offers.report import parties
from calculations.pipeline import Project, evaluate
from calculations.progress import Progress
from calculations.variants import CHUNK


@dataclass(frozen=True)
class SizeCurve:
    """One value for each count, from one panel up. NPV and IRR are by party to the first offer."""

    layouts: Ints
    price: Floats
    production: Floats
    self_consumed: Floats
    npv: dict[str, Floats]
    irr: dict[str, Floats]

    def as_json(self, consumption: float) -> Json:
        def returns(party: str) -> Json:
            rates = self.irr[party].astype(object)
            rates[np.isnan(self.irr[party])] = None
            return {"npv": self.npv[party].tolist(), "irr": rates.tolist()}

        curve = {
            "panels": self.layouts.sum(axis=1).tolist(),
            "price": self.price.tolist(),
            "coverage": (self.production / consumption).tolist(),
            "self_consumption": (self.self_consumed / self.production).tolist(),
            **returns("as_purchase" if "as_purchase" in self.npv else "customer"),
        }
        return curve | ({"investor": returns("investor")} if "investor" in self.npv else {})


def size_curve(project: Project, layouts: Ints, progress: Progress) -> SizeCurve:
    offer = project.quote.offers[0]
    first_years, flows = [], []
    for first in range(0, len(layouts), CHUNK):
        outcome = evaluate(project, project.as_quoted(layouts[first : first + CHUNK]))
        deal = outcome.deal
        first_years.append(
            [deal.price[:, 0], deal.production[:, 0], outcome.balance.self_consumed[:, :12].sum(axis=1)]
        )
        flows.append(parties(offer.flows(deal), deal))
        progress(min(first + CHUNK, len(layouts)) / len(layouts))
    series = {party: np.vstack([chunk[party] for chunk in flows]) for party in flows[0]}
    price, production, own = np.hstack(first_years)
    return SizeCurve(
        layouts,
        price,
        production,
        own,
        npv={party: npv(cash, offer.rate_for(party, deal)) for party, cash in series.items()},
        irr={party: irr(cash) for party, cash in series.items()},
    )
