from decimal import Decimal
from typing import Any

from django import template
from django.utils.translation import gettext as _

from monitoring.models import Level, Plant
from monitoring.tabs import PLANT_TABS
from tenants.access import Permission
from tenants.routing import company_url
from ui import formats

register = template.Library()


@register.simple_tag(takes_context=True)
def plant_tabs(context: Any, plant: Plant) -> list[tuple[Any, str, bool]]:
    request = context.request
    route = request.resolver_match.url_name
    return [
        (label, company_url(request.company, name, plant.pk), route.startswith(routes))
        for label, name, routes in PLANT_TABS
    ]


@register.simple_tag(takes_context=True)
def plant_links(context: Any, plant: Plant) -> list[tuple[str, str]]:
    """To its client and its proposal, for those who may open them."""
    request = context.request
    if not request.access.can(Permission.SELL):
        return []
    pages = [
        (_("Client"), "client-detail", plant.client_id),
        (_("Proposal"), "proposal-detail", plant.proposal_id),
    ]
    return [(label, company_url(request.company, route, pk)) for label, route, pk in pages if pk]


@register.filter
def column_percent(share: float | None, places: int) -> str:
    """With trailing zeros, so that a column's figures line up."""
    return formats.NO_VALUE if share is None else formats.number(Decimal(str(share)) * 100, places) + "%"


@register.filter
def level_name(level: str) -> Any:
    return Level(level).label
