"""Billing rules: one module a market."""

from typing import Annotated

from pydantic import Field

from calculations.billing.brazil.rule import BrazilNetMetering
from calculations.billing.colombia import ColombiaAgpe
from calculations.billing.flat import Flat
from calculations.billing.portugal.rule import PortugalSelfConsumption

Tariff = Annotated[
    Flat | BrazilNetMetering | PortugalSelfConsumption | ColombiaAgpe, Field(discriminator="rule")
]
