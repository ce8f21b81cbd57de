from typing import Literal

from calculations.offers.base import Deal, Flows, Offer, from_year_zero


class Purchase(Offer):
    """The customer pays for the system and keeps all that it earns."""

    kind: Literal["purchase"]

    def flows(self, deal: Deal) -> Flows:
        return Flows(customer=from_year_zero(deal.price, deal.savings - deal.costs + deal.relief))
