"""What a new proposal starts from."""

from copy import deepcopy
from datetime import date

from django.utils import timezone

from calculations.document.quote import MOST_OFFERS
from calculations.notes import Json
from calculations.timeline import month_label, month_number
from proposals.equipment.starter import settings_for
from proposals.models import Client, Panel, Plan, Site
from proposals.plans.terms import planned_offer
from proposals.quoting import paths
from proposals.quoting.equipment import AUTOMATIC
from tenants.models import Company

MONTHS_TO_CONNECT = 2

MARKET_DEFAULTS: dict[str, Json] = {
    "BR": {
        "years": 25,
        "system": {"degradation": 0.007},
        "economics": {
            "tariff_escalation": 0.06,
            "discount_rate": 0.12,
            "inflation": 0.04,
            "om_share_of_price": 0.01,
            "replacements": [{"year": 13, "share_of_price": 0.2}],
        },
    },
    "PT": {
        "years": 25,
        "system": {"degradation": 0.01},
        "consumption": {"profile": "home"},
        "economics": {
            "tariff_escalation": 0.025,
            "discount_rate": 0.08,
            "om_share_of_savings": 0.04,
            "insurance_share_of_savings": 0.01,
        },
    },
    "CO": {
        "years": 25,
        "system": {"degradation": 0.0055},
        "economics": {
            "tariff_escalation": 0.07,
            "discount_rate": 0.12,
            "inflation": 0.037,
            "om_share_of_price": 0.015,
        },
    },
}


def company_defaults(company: Company) -> Json:
    return deepcopy(settings_for(company).defaults or MARKET_DEFAULTS[company.market])


def usual_start(today: date) -> str:
    return month_label(month_number(today.isoformat()) + MONTHS_TO_CONNECT)


def blank_document(company: Company, site: Site | None = None, client: Client | None = None) -> Json:
    document = company_defaults(company)
    panel = Panel.objects.filter(is_active=True).first()
    paths.write(document, "start", usual_start(timezone.localdate()))
    paths.write(document, "site.place", site.place if site else None)
    paths.write(document, "tariff", deepcopy(client.bill_taxes) or None if client else None)
    paths.write(document, "system.panel_id", panel.pk if panel else None)
    paths.write(document, "system.inverter_id", AUTOMATIC)
    document["offers"] = [
        {"kind": "purchase"},
        *map(planned_offer, Plan.objects.filter(in_new_quotes=True)[: MOST_OFFERS - 1]),
    ]
    return document
