from typing import Literal

import numpy as np

from calculations.arrays import Floats
from calculations.document.base import Money
from calculations.offers.base import Deal, Flows
from calculations.offers.energy_sale import EnergySale


class Boot(EnergySale):
    """Build, own, operate, transfer: energy at a fixed price, then the system at an agreed one."""

    kind: Literal["boot"]
    transfer_price: Money = 0

    def charging(self, deal: Deal, amount: Floats) -> Flows:
        energy = amount * deal.production
        transfer = self.transfer_price * (np.arange(1, deal.years + 1) == self.term_years)
        return self.split(deal, energy + transfer, price_per_kwh=amount, monthly_fee=energy[:, :1] / 12)
