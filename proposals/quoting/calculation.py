"""The one way from a user's document to a result, for pages, the API and commands alike."""

from dataclasses import dataclass

from calculations.confidential import public_result
from calculations.design import Design
from calculations.document.parsing import parse, plain_copy
from calculations.document.quote import Quote, parse_quote
from calculations.document.site import Site
from calculations.errors import refusal
from calculations.notes import Json, Remarks
from calculations.progress import Progress, unwatched
from calculations.quote import designed_quote
from calculations.standalone import is_standalone
from calculations.standalone.document import StandaloneQuote, parse_standalone
from calculations.standalone.quote import standalone_quote
from proposals.plans.terms import expand_plans
from proposals.quoting import paths
from proposals.quoting.currency import keep_typed_money
from proposals.quoting.equipment import ChosenEquipment, resolve_equipment, resolve_price
from proposals.quoting.tariffs import resolve_tariffs
from proposals.standalone.catalogue import resolve_off_grid
from sun.lookup import known_sun
from tariffs.places import Place, find_place, place_at
from tenants.access import Access
from tenants.models import Company
from uploads.resolve import inline_uploads


@dataclass(frozen=True)
class Calculation:
    document: Json
    """Self-contained: every catalogue reference is replaced by its values."""
    quote: Quote | StandaloneQuote
    result: Json
    equipment: ChosenEquipment
    design: Design | None = None
    """None off the grid."""

    def result_for(self, access: Access) -> Json:
        return visible(self.result, access)


def visible(result: Json, access: Access) -> Json:
    """Every page, export and answer for a member or a key is built from this."""
    return result if access.sees_confidential else public_result(result)


def calculate(
    given: Json,
    company: Company | None = None,
    *,
    risk: bool | None = None,
    progress: Progress = unwatched,
    remarks: Remarks | None = None,
) -> Calculation:
    """Touches the database only for what the document names. A company needs its scope open.

    `risk` forces the risk analysis on or off; by default it runs if the document has that key.
    """
    document = plain_copy(given)
    if not isinstance(document, dict):
        raise refusal("", "The document must be an object with keys.")
    remarks = remarks or Remarks()
    if is_standalone(document):
        return _off_grid(document, given, company, remarks)
    if risk is not None:
        paths.write(document, "risk", (document.get("risk") or {}) if risk else None)
    return _on_grid(document, given, company, remarks, progress)


def _on_grid(
    document: Json, given: Json, company: Company | None, remarks: Remarks, progress: Progress
) -> Calculation:
    if company:
        expand_plans(document)
    place = _resolve_site(document, company)
    resolve_tariffs(document, place, company, remarks)
    inline_uploads(document, remarks)
    _resolve_sun(document, company)
    equipment = resolve_equipment(document, company)
    resolve_price(document, company)
    parsed = parse_quote(document)
    if company and parsed.tariff.currency_code != company.currency:
        keep_typed_money(document, given, company)
        parsed = parse_quote(document)
    design, result = designed_quote(parsed, remarks, progress)
    return Calculation(document, parsed, result, equipment, design)


def _off_grid(document: Json, given: Json, company: Company | None, remarks: Remarks) -> Calculation:
    if company:
        expand_plans(document)
    _resolve_site(document, company)
    inline_uploads(document, remarks)
    _resolve_sun(document, company)
    equipment = resolve_off_grid(document, company)
    resolve_price(document, company)
    parsed = parse_standalone(document)
    if company and parsed.standalone.currency != company.currency:
        keep_typed_money(document, given, company)
        parsed = parse_standalone(document)
    return Calculation(document, parsed, standalone_quote(parsed, remarks), equipment)


def _resolve_site(document: Json, company: Company | None) -> Place | None:
    site = parse(Site, document.get("site", {}), "site")
    if site.latitude is not None:
        return place_at(*site.coordinates) if paths.read(document, "tariff.code") else None
    if site.place is None:
        return None
    place = find_place(site.place, company.market if company else None)
    located = {
        "latitude": place.latitude,
        "longitude": place.longitude,
        "timezone": site.timezone or place.timezone,
    }
    document["site"] = located | {"place": place.label}
    return place


def _resolve_sun(document: Json, company: Company | None) -> None:
    """What the user gave comes first; with nothing here, the engine takes the nearest city."""
    latitude, longitude = (paths.read(document, f"site.{key}") for key in ("latitude", "longitude"))
    if company and latitude is not None and not (document.get("weather") or document.get("production")):
        paths.write(document, "weather", known_sun(company, latitude, longitude))
