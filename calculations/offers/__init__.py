"""Ways to pay: one module each, behind the interface in `base`."""

from typing import Annotated

from pydantic import Field

from calculations.notes import translatable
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

KIND_NAMES = {
    "purchase": translatable("Purchase"),
    "loan": translatable("Financing"),
    "ppa": translatable("Energy contract (PPA)"),
    "shared_savings": translatable("Shared savings"),
    "guaranteed_savings": translatable("Guaranteed savings"),
    "chauffage": translatable("All-in fee (chauffage)"),
    "boot": translatable("Build and transfer (BOOT)"),
}
