from decimal import Decimal

from proposals.equipment.starter import INVERTERS_KW, PANELS, settings_for
from proposals.models import (
    Battery,
    ChargeController,
    Extra,
    Inverter,
    Kit,
    OffGridInverter,
    Panel,
    PriceBand,
    PricingRules,
)
from tenants.models import Company
from ui.formats import short_number

MAKER = "Marca Demo"
PAYMENT_TERMS = "30% na assinatura, 60% na entrega dos equipamentos e 10% com o sistema em operação."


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
            cost=watts * Decimal("0.85"),
            voc=Decimal("51.5"),
            vmp=Decimal("43.2"),
            isc=round(Decimal(watts) / 41, 2),
            voc_coefficient=Decimal("-0.0025"),
        )
    for kw in map(Decimal, INVERTERS_KW):
        Inverter.objects.create(
            manufacturer=MAKER,
            model=f"String {short_number(kw)} kW",
            power_kw=kw,
            warranty_years=10,
            cost=900 + 250 * kw,
            max_dc_voltage=600 if kw <= 8 else 1100,
            mppt_min_voltage=60 if kw <= 8 else 180,
            max_strings=2 + int(kw // 6),
        )
    _load_other_goods()
    PricingRules.objects.create(
        cost_per_kwp=350,
        fixed_cost=900,
        tax_share=Decimal("0.06"),
        commission_share=Decimal("0.04"),
        margin=Decimal("0.22"),
        discount_limit=Decimal("0.05"),
    )
    settings = settings_for(company)
    settings.workmanship_years, settings.payment_terms = 2, PAYMENT_TERMS
    settings.save()
    PriceBand.objects.update(is_generic=False)


def _load_other_goods() -> None:
    Kit.objects.create(
        manufacturer=MAKER,
        model="Kit 4,68 kWp",
        panel=Panel.objects.get(is_default=True),
        panel_count=8,
        inverter=Inverter.objects.get(power_kw=4),
        cost=5500,
    )
    for model, volts, amp_hours, depth, life, cost in (
        ("Lítio 5 kWh", "51.2", 100, "0.9", 12, 6200),
        ("Estacionária 220 Ah", "12", 220, "0.5", 4, 1300),
    ):
        Battery.objects.create(
            manufacturer=MAKER,
            model=model,
            voltage=Decimal(volts),
            capacity_ah=amp_hours,
            depth_of_discharge=Decimal(depth),
            life_years=life,
            warranty_years=life // 2,
            cost=cost,
            price=cost * Decimal("1.5"),
        )
    ChargeController.objects.create(
        manufacturer=MAKER, model="MPPT 60 A", current_a=60, voltage=48, max_dc_voltage=150, cost=1100
    )
    OffGridInverter.objects.create(
        manufacturer=MAKER, model="Híbrido 5 kW", power_kw=5, voltage=48, is_hybrid=True, cost=5400
    )
    Extra.objects.create(model="Troca do padrão de entrada", cost=1100, price=1800)
