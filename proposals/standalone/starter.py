"""Generic off-grid equipment, for a company that has entered none of a kind."""

from decimal import Decimal

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from proposals.equipment.services import lock_lists
from proposals.models import Battery, ChargeController, OffGridInverter
from proposals.models.clients import market_language
from tenants.models import Company

BATTERIES = ((12, 100), (24, 100), (48, 100), (48, 200))
"""Volts and Ah."""
INDICATIVE_PRICE_PER_KWH = {"BR": 1500, "PT": 350, "CO": 1_400_000}
CONTROLLERS_A = (20, 40, 60, 100)
INVERTERS = ((12, 1), (24, 2), (24, 3), (48, 3), (48, 5), (48, 8), (48, 12))
"""Volts and kW."""


def stock_off_grid(company: Company) -> None:
    if all(model.objects.exists() for model in (Battery, ChargeController, OffGridInverter)):
        return
    with transaction.atomic(), translation.override(market_language(company.market)):
        lock_lists(company)
        for volts, ah in [] if Battery.objects.exists() else BATTERIES:
            Battery.objects.create(
                model=_("Lithium battery, %(volts)s V %(ah)s Ah") % {"volts": volts, "ah": ah},
                voltage=volts,
                capacity_ah=ah,
                depth_of_discharge=Decimal("0.8"),
                life_years=10,
                price=Decimal(INDICATIVE_PRICE_PER_KWH[company.market] * volts * ah) / 1000,
                is_generic=True,
            )
        for amps in [] if ChargeController.objects.exists() else CONTROLLERS_A:
            ChargeController.objects.create(
                model=_("MPPT charge controller, %s A") % amps, current_a=amps, voltage=48, is_generic=True
            )
        for volts, kw in [] if OffGridInverter.objects.exists() else INVERTERS:
            OffGridInverter.objects.create(
                model=_("Off-grid inverter, %(kw)s kW %(volts)s V") % {"kw": kw, "volts": volts},
                power_kw=kw,
                voltage=volts,
                is_generic=True,
            )
