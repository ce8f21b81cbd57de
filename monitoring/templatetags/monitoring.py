from typing import Any

from django import template

from monitoring.models import Level, Plant
from monitoring.tabs import PLANT_TABS
from tenants.routing import company_url

register = template.Library()


@register.simple_tag(takes_context=True)
def plant_tabs(context: Any, plant: Plant) -> list[tuple[Any, str, bool]]:
    request = context.request
    route = request.resolver_match.url_name
    return [
        (label, company_url(request.company, name, plant.pk), route.startswith(routes))
        for label, name, routes in PLANT_TABS
    ]


@register.filter
def level_name(level: str) -> Any:
    return Level(level).label
