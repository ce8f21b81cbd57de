"""The admin site that a company's tariff editors reach inside the company's routes."""

from collections.abc import Callable
from functools import cache
from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponseBase
from django.urls import URLPattern, URLResolver, get_resolver, path, resolve, set_urlconf
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tariffs.models import ColombiaTariff, PortugalTariff, TariffVersion
from tariffs.models.owned import Priced
from tariffs.versions import SOON, ending_by
from tenants.access import CompanyRequest, Permission, requires

TARIFFS_OF: dict[str, type[Priced]] = {"BR": TariffVersion, "PT": PortugalTariff, "CO": ColombiaTariff}
LEFT_OUT = ("login", "logout", "password_change", "password_change_done", "view_on_site")
MOST_LISTED = 12


class CompanySite(admin.AdminSite):
    index_title = _("Tariffs")
    enable_nav_sidebar = False
    # Django's own lists a user's recent actions, whichever company they were in.
    index_template = "tariffs/admin/index.html"

    def has_permission(self, request: HttpRequest) -> bool:
        access = getattr(request, "access", None)
        return access is not None and access.can(Permission.EDIT_TARIFFS)

    def get_urls(self) -> list[URLPattern | URLResolver]:
        return [entry for entry in super().get_urls() if getattr(entry, "name", None) not in LEFT_OUT]

    def index(self, request: Any, extra_context: Any = None) -> Any:
        model, today = TARIFFS_OF[request.company.market], timezone.localdate()
        ending = ending_by(model, request.company, today + SOON)
        shown = ending if model is PortugalTariff else ending.select_related("distributor")
        context = {"ending": shown[:MOST_LISTED], "ending_count": ending.count(), "today": today}
        return super().index(request, context | {"tariff_opts": model._meta})


company_site = CompanySite("company_tariffs")


def register(model: Any) -> Callable[[Any], Any]:
    return lambda pages: admin.register(model, site=company_site)(admin.register(model)(pages))


@cache
def _urlconf(prefix: str) -> Any:
    """Admin reverses its links with no room for a company, so each company gets routes with its own prefix."""
    others = (entry for entry in get_resolver().url_patterns if getattr(entry, "app_name", None) != "admin")
    return (path(prefix, company_site.urls), *others)


@requires(Permission.EDIT_TARIFFS)
def company_admin(request: CompanyRequest, page: str = "") -> HttpResponseBase:
    prefix = request.path_info.removesuffix(page)
    # Django restores the usual routes when the request ends.
    set_urlconf(_urlconf(prefix.lstrip("/")))
    request.resolver_match = match = resolve(request.path_info)
    return match.func(request, *match.args, **match.kwargs)
