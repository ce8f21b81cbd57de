from typing import Any

from django import template
from django.conf import settings

from tenants import routing

register = template.Library()


@register.simple_tag(takes_context=True)
def company_url(context: Any, name: str, *args: Any) -> str:
    """The address of a route inside the request's company."""
    company = getattr(getattr(context, "request", None), "company", None) or context["company"]
    return routing.company_url(company, name, *args)


@register.simple_tag
def site_languages() -> list[tuple[str, str]]:
    """Each language under its own name. Django's tag would translate the names."""
    return list(settings.LANGUAGES)
