"""Fills every tariff of a document from the catalogue: today's, the one after solar, and each unit's."""

from datetime import date

from django.utils import timezone

from calculations.document.base import Month, Section
from calculations.document.parsing import parse
from calculations.document.quote import MOST_UNITS
from calculations.errors import InputError, Problem
from calculations.notes import Json, Remarks
from proposals.quoting import paths
from tariffs.places import Place, find_place
from tariffs.resolve import resolve_tariff
from tenants.models import Company

# What a tariff with neither `code` nor `rule` takes from the main one.
SHARED_BY_UNITS = {
    "code",
    "regime",
    "transmission",
    "pd_tfsee",
    "flag",
    "pis",
    "cofins",
    "tax_method",
    "tusd_icms_exempt",
    "changes",
}
KEPT_AFTER_SOLAR = SHARED_BY_UNITS | {
    "connection",
    "icms",
    "cosip",
    "tax_on_minimum",
    "peak_start",
    "customer_class",
}


class _Start(Section):
    start: Month


def resolve_tariffs(document: Json, place: Place | None, company: Company | None, remarks: Remarks) -> None:
    main = document.get("tariff")
    if not isinstance(main, dict):
        return

    def resolved(section: Json, where: Place | None, own: Remarks) -> Json:
        if section.get("code") is None:
            return section
        start = parse(_Start, {key: document[key] for key in document.keys() & {"start"}}).start
        first_day, today = date.fromisoformat(f"{start}-01"), timezone.localdate()
        return resolve_tariff(
            section, place=where, start=first_day, today=today, company=company, remarks=own
        ).section

    def other(section: Json, inherited: set[str], path: str, town: object = None) -> Json:
        if not section.keys() & {"code", "rule"}:
            section = {
                key: value for key, value in main.items() if key in inherited or "code" not in main
            } | section
        own = remarks if path == "tariff_after" else Remarks()
        try:
            found = resolved(
                section, find_place(str(town), company.market if company else None) if town else place, own
            )
        except InputError as error:
            raise InputError(*(_moved(problem, path) for problem in error.problems)) from None
        for warning in own.warnings[:]:
            remarks.warn(warning)
        return found

    # The assumptions describe the tariff that the system will live under, so that one is looked up first.
    if isinstance(after := document.get("tariff_after"), dict):
        document["tariff_after"] = other(after, KEPT_AFTER_SOLAR, "tariff_after")
    document["tariff"] = resolved(main, place, Remarks() if after else remarks)
    units = document.get("units")
    for index, unit in enumerate(units[:MOST_UNITS] if isinstance(units, list) else []):
        if isinstance(section := paths.read(unit, "tariff"), dict):
            unit["tariff"] = other(section, SHARED_BY_UNITS, f"units.{index}.tariff", unit.pop("place", None))


def other_tariffs(document: Json) -> Json:
    """All but the main one, by their paths."""
    units = [f"units.{index}.tariff" for index in range(len(document.get("units") or []))]
    return {path: found for path in ("tariff_after", *units) if (found := paths.read(document, path))}


def _moved(problem: Problem, path: str) -> Problem:
    """The catalogue names keys as if every tariff were the main one."""
    if problem.path == "site.place" and path.startswith("units."):
        return Problem(path.removesuffix("tariff") + "place", problem.note)
    return (
        Problem(path + problem.path.removeprefix("tariff"), problem.note)
        if problem.path.startswith("tariff")
        else problem
    )
