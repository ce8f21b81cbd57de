"""The staff pages' menus. Routes are named, not imported, so an entry may lead to any app."""

from dataclasses import dataclass

from django.urls import NoReverseMatch
from django.utils.translation import gettext, gettext_noop

from tenants.access import Access, Permission
from tenants.routing import company_url


@dataclass(frozen=True)
class Entry:
    label: str
    icon: str
    route: str
    permission: Permission
    current_for: tuple[str, ...]
    """Beginnings of the route names under which the entry is marked as the current one."""


@dataclass(frozen=True)
class Link:
    label: str
    icon: str
    url: str
    is_current: bool


NAVIGATION = [
    Entry(
        gettext_noop("Proposals"), "file-text", "proposal-list", Permission.SELL, ("proposal-", "revision-")
    ),
    Entry(gettext_noop("Replies"), "inbox", "reply-list", Permission.SELL, ("reply-",)),
    Entry(gettext_noop("Sales"), "chart-column", "sales-dashboard", Permission.SELL, ("sales-",)),
    Entry(gettext_noop("Clients"), "users", "client-list", Permission.SELL, ("client-", "site-")),
    Entry(
        gettext_noop("Equipment"),
        "package",
        "equipment-list",
        Permission.SELL,
        ("equipment-", "panel-", "inverter-", "price-"),
    ),
    Entry(gettext_noop("Off-grid"), "map", "study-list", Permission.SELL, ("study-", "technology-")),
    Entry(gettext_noop("Plants"), "activity", "plant-list", Permission.MONITOR, ("plant-",)),
    Entry(gettext_noop("Files"), "file-up", "upload-list", Permission.MONITOR, ("upload-",)),
    Entry(gettext_noop("Tariffs"), "zap", "tariff-admin", Permission.EDIT_TARIFFS, ("tariff-",)),
]
SETTINGS_NAVIGATION = [
    Entry(gettext_noop("Brand"), "palette", "brand", Permission.MANAGE, ("brand",)),
    Entry(
        gettext_noop("Proposal defaults"),
        "sliders-horizontal",
        "proposal-settings",
        Permission.MANAGE,
        ("proposal-settings",),
    ),
    Entry(gettext_noop("Proposal PDF"), "file-text", "layout-settings", Permission.MANAGE, ("layout-",)),
    Entry(gettext_noop("Contract"), "signature", "contract-settings", Permission.MANAGE, ("contract-",)),
    Entry(gettext_noop("Financing plans"), "hand-coins", "plan-list", Permission.MANAGE, ("plan-",)),
    Entry(gettext_noop("Sun data"), "sun", "sun-settings", Permission.MANAGE, ("sun-",)),
    Entry(gettext_noop("Monitoring"), "gauge", "monitoring-limits", Permission.MANAGE, ("monitoring-",)),
    Entry(gettext_noop("Team"), "users", "team", Permission.MANAGE, ("team",)),
    Entry(gettext_noop("API keys"), "key-round", "key-list", Permission.MANAGE, ("key-",)),
    Entry(gettext_noop("Webhooks"), "webhook", "webhook-list", Permission.MANAGE, ("webhook-",)),
    Entry(gettext_noop("Audit trail"), "scroll-text", "audit-trail", Permission.MANAGE, ("audit-",)),
]


def _links(entries: list[Entry], access: Access, route: str) -> list[Link]:
    links = []
    for entry in entries:
        if not access.can(entry.permission):
            continue
        try:
            url = company_url(access.company, entry.route)
        except NoReverseMatch:
            continue
        links.append(Link(gettext(entry.label), entry.icon, url, route.startswith(entry.current_for)))
    return links


def settings_links(access: Access, route: str = "") -> list[Link]:
    return _links(SETTINGS_NAVIGATION, access, route)


def main_links(access: Access, route: str = "") -> list[Link]:
    settings = settings_links(access, route)
    in_settings = any(link.is_current for link in settings)
    links = _links(NAVIGATION, access, "" if in_settings else route)
    if settings:
        links.append(Link(gettext("Settings"), "settings", settings[0].url, in_settings))
    return links
