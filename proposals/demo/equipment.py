from decimal import Decimal

from proposals.equipment.starter import INVERTERS_KW, PANELS, settings_for
from proposals.models import Inverter, Panel, PriceBand
from tenants.models import Company
from ui.formats import short_number

MAKER = "Marca Demo"
PAYMENT_TERMS = "30% na assinatura, 60% na entrega dos equipamentos e 10% após a vistoria da distribuidora."


def load(company: Company) -> None:
    if Panel.objects.exists():
        return
    for index, (watts, footprint) in enumerate(PANELS.items()):
        Panel.objects.create(
            manufacturer=MAKER,
            model=f"Mono {watts} W",
            power_w=watts,
            footprint_m2=Decimal(footprint),
            warranty_years=12,
            performance_warranty_years=25,
            is_default=index == 0,
        )
    for kw in map(Decimal, INVERTERS_KW):
        Inverter.objects.create(
            manufacturer=MAKER, model=f"String {short_number(kw)} kW", power_kw=kw, warranty_years=10
        )
    settings = settings_for(company)
    settings.workmanship_years, settings.payment_terms = 2, PAYMENT_TERMS
    settings.save()
    PriceBand.objects.update(is_generic=False)
