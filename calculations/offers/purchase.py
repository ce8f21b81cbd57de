from typing import Literal

from calculations.offers.base import Deal, Flows, Offer


class Purchase(Offer):
    """The customer pays for the system and keeps all that it earns."""

    kind: Literal["purchase"]

    def flows(self, deal: Deal) -> Flows:
        return Flows(customer=deal.owners_flows)
