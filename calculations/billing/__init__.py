"""Billing rules: one module a market."""

from typing import Annotated

from pydantic import Field

from calculations.billing.brazil.rule import BrazilNetMetering
from calculations.billing.flat import Flat

Tariff = Annotated[Flat | BrazilNetMetering, Field(discriminator="rule")]
