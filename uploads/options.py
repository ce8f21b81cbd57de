"""The corrections that a user can make to a reading."""

from collections.abc import Mapping

from calculations.errors import InputError, Problem, refusal
from calculations.notes import Json
from readers.series import Options
from tariffs.places import find_place
from tenants.models import Company
from uploads.models import Kind

LONGEST_VALUE = 500


def checked_options(company: Company, kind: str, given: Json) -> Json:
    """Without blanks, which stand for "work it out"."""
    options = {name: value for name, value in given.items() if value not in (None, "")}
    for name, value in options.items():
        if isinstance(value, str) and (len(value) > LONGEST_VALUE or "\0" in value):
            raise refusal(name[:60], "“{value}” is not a valid value for this option.", value=value[:60])
    if kind != Kind.WEATHER:
        return Options.from_json({"timezone": company.timezone} | options).as_json()
    if unknown := sorted(options.keys() - {"month", "near"}):
        raise refusal(unknown[0][:60], "There is no such option.")
    options |= Options(month=options.get("month")).as_json()
    if "near" in options:
        options["near"] = _coordinates(company, options["near"])
    return options


def _coordinates(company: Company, value: object) -> list[float]:
    """From a pair, a town's name or typed coordinates."""
    match value:
        case [int() | float() as latitude, int() | float() as longitude]:
            if abs(latitude) <= 90 and abs(longitude) <= 180:
                return [latitude, longitude]
        case str():
            try:
                place = find_place(value, company.market)
            except InputError as error:
                raise InputError(*(Problem("near", problem.note) for problem in error.problems)) from None
            return [place.latitude, place.longitude]
    raise refusal("near", "Give a town, or a latitude and a longitude.")


def options_from_query(kind: str, query: Mapping[str, object]) -> Json:
    """What the page that leads here knows about the site."""
    name = "near" if kind == Kind.WEATHER else "timezone"
    return {name: query.get(name)}
