from functools import partial
from typing import Any

from django.http import HttpRequest

from tenants import navigation
from tenants.access import Permission
from tenants.branding import palette
from tenants.companies import companies_of


def company(request: HttpRequest) -> dict[str, Any]:
    """What the staff layout needs. The menus are callables, so a partial page does not pay for them."""
    access = getattr(request, "access", None)
    if access is None:
        return {}
    route = (request.resolver_match and request.resolver_match.url_name) or ""
    return {
        "company": access.company,
        "access": access,
        "can": {permission.name: access.can(permission) for permission in Permission},
        "company_palette": palette(access.company.colour),
        "main_links": partial(navigation.main_links, access, route),
        "settings_links": partial(navigation.settings_links, access, route),
        "own_companies": partial(companies_of, access.user),
    }
