"""Ways to pay: one module each, behind the interface in `base`."""

from typing import Annotated

from pydantic import Field

from calculations.offers.purchase import Purchase

AnyOffer = Annotated[Purchase, Field(discriminator="kind")]
