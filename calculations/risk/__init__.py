"""How far the figures may move. Contracts keep the prices that were quoted, whatever the future brings."""

from calculations.design import Design
from calculations.notes import Json
from calculations.offers.base import Deal
from calculations.progress import Progress
from calculations.risk.monte_carlo import monte_carlo
from calculations.risk.what_if import scenarios, sensitivity


def risk_report(design: Design, quoted: Deal, progress: Progress) -> Json:
    signed = [offer.settled(quoted) for offer in design.project.quote.offers]
    return {
        "scenarios": scenarios(design, signed),
        "sensitivity": sensitivity(design, signed),
        **monte_carlo(design, signed, progress),
    }
