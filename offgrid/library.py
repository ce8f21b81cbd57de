"""The company's technologies."""

import json
from pathlib import Path

from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext, gettext_noop, pgettext_lazy

from calculations.document.base import Currency, Section
from calculations.document.parsing import parse
from calculations.errors import refusal
from calculations.offgrid.document import check_line_cost
from calculations.offgrid.technologies import AnyTechnology
from offgrid.models import Study, Technology
from tenants.models import Company

KINDS = {
    "solar": pgettext_lazy("technology", "Solar"),
    "hydrokinetic": pgettext_lazy("technology", "River turbine"),
    "wind": pgettext_lazy("technology", "Wind turbine"),
    "diesel": pgettext_lazy("technology", "Diesel"),
    "grid": pgettext_lazy("technology", "Grid extension"),
}
STARTERS = Path(__file__).with_name("starter_technologies.json")
STARTER_CURRENCY = "USD"
STARTER_COMPONENTS = [
    gettext_noop("Panels"),
    gettext_noop("Batteries"),
    gettext_noop("Inverter"),
    gettext_noop("Mounting and labour"),
    gettext_noop("Turbine and works"),
    gettext_noop("Turbine"),
    gettext_noop("Installation"),
    gettext_noop("Generator"),
]


class Entry(Section):
    currency: Currency
    specification: AnyTechnology


def _lock(company: Company) -> None:
    Company.objects.select_for_update().get(pk=company.pk)


def _name_is_taken(technology: Technology) -> bool:
    names = Technology.objects.exclude(pk=technology.pk).values_list("name", flat=True)
    return technology.name.casefold() in {name.casefold() for name in names}


@transaction.atomic
def save_technology(company: Company, technology: Technology) -> Technology:
    """A starter whose figures change becomes the company's own. Studies that use it go stale."""
    _lock(company)
    if "name" in technology.specification:
        raise refusal("specification.name", "This key is not known.")
    named = technology.specification | {"name": technology.name}
    entry = parse(Entry, {"currency": technology.currency, "specification": named})
    check_line_cost(entry.specification, entry.currency, "specification")
    if _name_is_taken(technology):
        raise refusal("name", "The name “{name}” is repeated.", name=technology.name)
    if before := Technology.objects.filter(pk=technology.pk).first():
        was = parse(
            Entry,
            {"currency": before.currency, "specification": before.specification | {"name": technology.name}},
        )
        same_figures = was.model_dump() == entry.model_dump()
        technology.is_starter = before.is_starter and same_figures
        if not same_figures or before.name != technology.name:
            _outdate_studies(technology)
    technology.save()
    return technology


@transaction.atomic
def delete_technology(technology: Technology) -> None:
    _outdate_studies(technology)
    technology.delete()


def _outdate_studies(technology: Technology) -> None:
    Study.objects.filter(technologies=technology).update(version=F("version") + 1)


@transaction.atomic
def add_starters(company: Company) -> None:
    """Adds those that are missing, named in the active language."""
    _lock(company)
    present = {item.specification["kind"] for item in Technology.objects.filter(is_starter=True)}
    for specification in json.loads(STARTERS.read_text(encoding="utf-8")):
        del specification["name"]
        for part in specification.get("components", []):
            part["name"] = gettext(part["name"])
        kind = specification["kind"]
        starter = Technology(
            name=str(KINDS[kind]), currency=STARTER_CURRENCY, specification=specification, is_starter=True
        )
        if _name_is_taken(starter):
            starter.name += " (Matapi)"
        if kind not in present and not _name_is_taken(starter):
            starter.save()


def start_library(company: Company) -> None:
    """For a company that has done nothing off the grid yet."""
    if not Technology.objects.exists() and not Study.objects.exists():
        add_starters(company)
