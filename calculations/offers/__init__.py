"""Ways to pay: one module each, behind the interface in `base`."""

from typing import Annotated

from pydantic import Field

from calculations.offers.boot import Boot
from calculations.offers.chauffage import Chauffage
from calculations.offers.guaranteed_savings import GuaranteedSavings
from calculations.offers.loan import Loan
from calculations.offers.ppa import Ppa
from calculations.offers.purchase import Purchase
from calculations.offers.shared_savings import SharedSavings

AnyOffer = Annotated[
    Purchase | Loan | Ppa | SharedSavings | GuaranteedSavings | Chauffage | Boot, Field(discriminator="kind")
]
