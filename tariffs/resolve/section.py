"""Turns a catalogue code into the engine's self-contained tariff."""

from calendar import monthrange
from datetime import date

from calculations.errors import refusal
from calculations.notes import Json, Remarks
from tariffs.models import Distributor, PortugalTariff
from tariffs.places import Place
from tariffs.resolve.brazil import resolve_brazil
from tariffs.resolve.colombia import colombia_tariffs, resolve_colombia
from tariffs.resolve.distributors import catalogue_for
from tariffs.resolve.lookup import Lookup, ResolvedTariff
from tariffs.resolve.portugal import portugal_choices, resolve_portugal
from tenants.models import Company

RESOLVERS = {"BR": resolve_brazil, "PT": resolve_portugal, "CO": resolve_colombia}


def resolve_tariff(
    section: Json,
    *,
    place: Place | None,
    start: date,
    today: date,
    company: Company | None,
    remarks: Remarks,
) -> ResolvedTariff:
    """Any key that does not select a tariff overrides the catalogue and is left for the engine to validate."""
    code = section.get("code")
    if not isinstance(code, str) or not 0 < len(code.strip()) <= 100 or not code.strip().isprintable():
        raise refusal("tariff.code", "Give a distributor's code, such as light.")
    code = code.strip().lower()
    given = {key: value for key, value in section.items() if key != "code" and value is not None}
    month_end = date(start.year, start.month, monthrange(start.year, start.month)[1])
    market = company.market if company else _market_of(code, place)
    return RESOLVERS[market](code, Lookup(company, place, month_end, today, given, remarks))


def tariff_choices(company: Company) -> list[tuple[str, str]]:
    """The codes that a company may quote on, each with its label."""
    if company.market == "PT":
        return portugal_choices(company)
    if company.market == "CO":
        return [(row.code, row.title) for row in colombia_tariffs(company)]
    return list(catalogue_for(company).prefetch_related(None).values_list("code", "name"))


def _market_of(code: str, place: Place | None) -> str:
    if place and place.country == "BR":
        return "BR"
    named = Distributor.objects.filter(code__in=(code, code.rpartition("-n")[0]))
    if distributor := named.order_by("-code").first():
        return distributor.country
    if PortugalTariff.objects.filter(code=code).exists():
        return "PT"
    return place.country if place and place.country in RESOLVERS else "BR"
