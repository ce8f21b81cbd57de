"""Generic equipment and market prices, so that a new company can quote before it has entered its own."""

from decimal import Decimal

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from proposals.models import Inverter, Panel, Plan, PriceBand, ProposalSettings
from proposals.models.clients import market_language
from proposals.plans.terms import starter_plans
from tenants.models import Company
from ui.formats import short_number

PANELS = {585: "2.8", 550: "2.8", 700: "3.4"}
INVERTERS_KW = ("1.5", "2", "3", "4", "5", "6", "8", "10", "15", "20", "30", "50", "75", "100")
# Installed prices per kWp, by the size up to which they hold. Brazil: market means of mid-2026; the others are indicative.
PRICES: dict[str, list[tuple[int | None, int]]] = {
    "BR": [(3, 3620), (6, 2910), (10, 2430), (20, 2220), (None, 2020)],
    "PT": [(10, 1300), (100, 850), (250, 780), (None, 720)],
    "CO": [(10, 4_700_000), (50, 3_600_000), (None, 2_600_000)],
}


def settings_for(company: Company) -> ProposalSettings:
    """The company's settings. The first call also stocks its lists."""
    if existing := ProposalSettings.objects.first():
        return existing
    with transaction.atomic():
        settings, created = ProposalSettings.objects.get_or_create(company=company)
        if created:
            # Customers read these names, whatever the language of whoever came first.
            with translation.override(market_language(company.market)):
                _stock(company)
    return settings


def _stock(company: Company) -> None:
    if not Panel.objects.exists():
        for index, (watts, footprint) in enumerate(PANELS.items()):
            Panel.objects.create(
                model=_("Monocrystalline panel, %s W") % watts,
                power_w=watts,
                footprint_m2=Decimal(footprint),
                is_default=index == 0,
                is_generic=True,
            )
    if not Inverter.objects.exists():
        for kw in map(Decimal, INVERTERS_KW):
            Inverter.objects.create(
                model=_("String inverter, %s kW") % short_number(kw), power_kw=kw, is_generic=True
            )
    if not PriceBand.objects.exists():
        for limit, price in PRICES.get(company.market, []):
            PriceBand.objects.create(up_to_kwp=limit, price=price, is_generic=True)
    Plan.objects.bulk_create(starter_plans(company.market))
