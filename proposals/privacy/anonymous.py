"""Copies of a proposal's JSON with nothing that points to a person or a house. They can still be calculated."""

from copy import deepcopy

import numpy as np
import pandas as pd

from calculations.errors import InputError
from calculations.notes import Json
from proposals.models import Client, Revision
from proposals.privacy.names import names_of_client, rename, renamed_terms, typed_names
from proposals.quoting import paths
from tariffs.places import Place, find_place, place_at, search_towns
from tariffs.places.coordinates import parse_coordinates
from uploads.models import Upload
from uploads.services import series_of

DAYS_IN_MONTH = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
TELLING_ASSUMPTIONS = ("site", "weather", "consumption", "production", "units", "tariff_after")


def _town_near(latitude: float, longitude: float) -> Place | None:
    try:
        spot = place_at(latitude, longitude)
    except InputError:
        return None
    towns = search_towns(spot.name, spot.country, limit=50)
    return next((town for town in towns if (town.name, town.state) == (spot.name, spot.state)), None)


def town_label(place: str, market: str) -> str:
    """A town stays, coordinates become their nearest town, and any other text goes."""
    try:
        coordinates = parse_coordinates(place)
        town = _town_near(*coordinates) if coordinates else find_place(place, market)
    except InputError:
        return ""
    return town.label if town else ""


def _site(site: Json, market: str) -> Json:
    zone = {"timezone": site["timezone"]} if site.get("timezone") else {}
    if site.get("latitude") is None:
        label = town_label(site.get("place") or "", market)
        return zone | ({"place": label} if label else {})
    if town := _town_near(site["latitude"], site["longitude"]):
        return zone | {"latitude": town.latitude, "longitude": town.longitude, "place": town.label}
    return zone | {key: round(site[key]) for key in ("latitude", "longitude")}


def _monthly_kwh(series: Json) -> list[int]:
    """A month with no readings takes the mean of the others."""
    step, kwh = series["step_minutes"], np.array(series["kwh"], dtype=float)
    months = pd.date_range(series["start"], periods=len(kwh), freq=f"{step}min").month
    means = pd.Series(kwh).groupby(months).mean().reindex(range(1, 13))
    totals = means.fillna(means.mean()).fillna(0).to_numpy() * DAYS_IN_MONTH * 24 * 60 / step
    return [round(total) for total in totals]


def _named_upload(section: Json) -> Upload | None:
    key = str(section.get("upload"))
    return Upload.objects.filter(pk=key).first() if key.isdecimal() and len(key) < 19 else None


def _drop_curve(section: Json) -> bool:
    """Leaves monthly totals in its place. False if there was no curve."""
    upload = _named_upload(section)
    section.pop("upload", None)
    if upload and upload.is_confirmed:
        section.update(series_of(upload).as_document())
    if series := section.pop("series", None):
        section["monthly_kwh"] = _monthly_kwh(series)
    return bool(series)


def _number_appliances(holder: Json) -> None:
    for number, appliance in enumerate((holder.get("standalone") or {}).get("appliances") or [], 1):
        appliance["name"] = f"#{number}"


def anonymous_document(document: Json, client: Client) -> Json:
    document = _without_place_or_curves(document, client)
    rename(document, typed_names(document, client.company))
    for line in (*(document.get("offers") or []), *(paths.read(document, "price.extras") or [])):
        line.pop("id", None)
    return document


def for_another_client(document: Json, client: Client) -> Json:
    """It is still to be sold, so it keeps the names that do not mention `client`."""
    document = _without_place_or_curves(document, client)
    rename(document, names_of_client(document, client))
    return document


def _without_place_or_curves(document: Json, client: Client) -> Json:
    document = deepcopy(document)
    units = document.get("units") or []
    if document.get("site"):
        document["site"] = _site(document["site"], client.company.market)
    for consumption in (holder.get("consumption") or {} for holder in (document, *units)):
        if _drop_curve(consumption):
            # Tariffs by time of use need some shape for the day.
            consumption["profile"] = "home" if client.kind == Client.Kind.PERSON else "office"
    for unit in units:
        unit.pop("name", None)
        if place := town_label(str(unit.pop("place", None) or ""), client.company.market):
            unit["place"] = place
    _drop_curve(document.get("production") or {})
    weather = document.get("weather") or {}
    if weather.get("upload") is not None:
        del document["weather"]
        if document["system"].get("method") == "interval":
            del document["system"]["method"]
    weather.pop("source", None)
    weather.update({key: round(weather[key], 1) for key in ("latitude", "longitude") if weather.get(key)})
    _number_appliances(document)
    return document


def anonymous_revision(revision: Revision, client: Client, name: str) -> Json:
    """Its JSON fields. `name` takes the place of the client's."""
    names = typed_names(revision.document, client.company)
    extras = paths.read(revision.result, "pricing.extras") or []
    terms = renamed_terms(revision.snapshot["terms"], names, extras)
    return {
        "document": anonymous_document(revision.document, client),
        "result": _result(revision.result, names),
        "snapshot": _snapshot(revision.snapshot, name, client.company.market) | {"terms": terms},
    }


def _result(result: Json, names: dict[str, str]) -> Json:
    """Warnings go whole, since they quote files and dates."""
    kept = [item for item in result["assumptions"] if not item["key"].startswith(TELLING_ASSUMPTIONS)]
    result = deepcopy(result) | {"typical_days": None, "warnings": [], "assumptions": kept}
    for unit in (result.get("sharing") or {}).get("units", []):
        unit["name"] = None
    _number_appliances(result)
    rename(result, names)
    if costing := paths.read(result, "pricing.costing"):
        costing["extras_without_cost"] = [names.get(name, name) for name in costing["extras_without_cost"]]
    return result


def _snapshot(snapshot: Json, name: str, market: str) -> Json:
    client = dict.fromkeys(snapshot["client"] or (), "") | {"name": name}
    site = dict.fromkeys(snapshot["site"], "") | {"place": town_label(snapshot["site"]["place"], market)}
    return snapshot | {"client": client, "site": site}
