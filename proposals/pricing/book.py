"""The company's rules and costs, as the sections of a quote document that they fill."""

from collections.abc import Mapping
from decimal import Decimal

from django.db import transaction

from calculations.document.money import MOST_SHARES
from calculations.errors import refusal
from calculations.notes import Json
from proposals.equipment.services import lock_lists
from proposals.models import Inverter, Kit, Panel, PriceBand, PricingRules, RepLimit
from tenants.models import Company, Membership


def pricing_rules() -> PricingRules:
    return PricingRules.objects.first() or PricingRules()


@transaction.atomic
def save_rules(
    company: Company, values: Json, rep_limits: Mapping[Membership, Decimal | None] | None = None
) -> PricingRules:
    """A rep's limit of None gives them the company's."""
    lock_lists(company)
    rules = pricing_rules()
    for name, value in values.items():
        setattr(rules, name, value)
    if rules.margin + rules.tax_share + rules.commission_share > Decimal(str(MOST_SHARES)):
        raise refusal("margin", "Margin, taxes and commission must add up to at most 95% of the price.")
    rules.save()
    for member, limit in (rep_limits or {}).items():
        if limit is None:
            RepLimit.objects.filter(member=member).delete()
        else:
            RepLimit.objects.update_or_create(member=member, defaults={"limit": limit})
    return rules


def bands() -> list[Json]:
    return [
        {"up_to_kwp": None if band.up_to_kwp is None else float(band.up_to_kwp), "price": float(band.price)}
        for band in PriceBand.objects.all()
    ]


def costing(
    rules: PricingRules, panel: Panel | None, inverters: list[Inverter], kit: Kit | None
) -> Json | None:
    """None while the company has entered neither rules nor costs."""
    costs: Json = {}
    if kit and kit.cost:
        costs["kit"] = float(kit.cost)
    elif panel and panel.cost:
        costs["panel"] = float(panel.cost)
        costs["inverters"] = [float(item.cost) if item.cost else None for item in inverters]
    if not costs and rules.pk is None:
        return None
    if rules.method == PricingRules.Method.COST_PLUS:
        costs["margin"] = float(rules.margin)
    return costs | {
        "per_kwp": float(rules.cost_per_kwp),
        "fixed": float(rules.fixed_cost),
        "tax_share": float(rules.tax_share),
        "commission_share": float(rules.commission_share),
    }
