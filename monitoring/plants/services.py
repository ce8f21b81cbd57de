import math
from dataclasses import asdict, dataclass
from datetime import date, timedelta

from django.db import transaction
from django.db.models import Min
from django.utils import timezone

from calculations import run_quote
from calculations.errors import InputError, Problem, refusal
from calculations.monitoring.merging import MONTH_MINUTES
from calculations.notes import Json, note
from calculations.standalone import is_standalone
from calculations.weather.climate import nearest_city
from monitoring.models import Import, Plant
from monitoring.readings.rollup import roll_up
from proposals.models import Acceptance, Client, Proposal
from sun.lookup import known_sun, request_sun
from tariffs.places import Place, find_place
from tariffs.places.coordinates import parse_coordinates
from tenants.models import Company
from uploads.services import erase_subject

LEAST_KWP, MOST_KWP = 0.1, 50_000
EARLIEST_START = date(1990, 1, 1)
BELIEVABLE_KWH_PER_KWP = (200, 3000)
NOMINAL_PANEL_KW = 0.5
FORECAST_WARNINGS = ("sun_far_away", "roof_assumed")
OTHER_CLIMATE_KM = 1000
GUESSED_SUN = note(
    "sun_guessed",
    "No sun data is known near this site, so the forecast is a rough guess from its latitude. "
    "Type the first year's energy if you know it.",
)
ERASED_FIELDS = ("client_id", "name", "place", "latitude", "longitude", "document", "given")


@dataclass(frozen=True)
class Existing:
    """A plant that was not sold here."""

    kwp: float
    place: str
    tilt: float | None = None
    azimuth: float | None = None
    yearly_kwh: float | None = None
    """The first year's, in place of the model's total."""
    kwh_value: float | None = None


@transaction.atomic
def plant_from_proposal(proposal: Proposal, started_on: date | None = None) -> Plant:
    """Safe to repeat: a proposal has one plant."""
    # pvlib takes a second to import.
    from calculations.monitoring.freezing import baseline_figures

    proposal = Proposal.objects.select_for_update().get(pk=proposal.main_id or proposal.pk)
    if plant := Plant.objects.filter(proposal=proposal).first():
        return plant
    acceptance = Acceptance.objects.filter(proposal=proposal).first()
    if acceptance is None:
        raise refusal("proposal", "Only an accepted proposal can become a plant.")
    revision = acceptance.revision
    if is_standalone(revision.document):
        raise refusal("proposal", "This does not apply to an off-grid proposal.")
    site = revision.document.get("site") or {}
    plant = Plant(
        company=proposal.company,
        name=f"{proposal.client.name[:140]} · {proposal}",
        client=proposal.client,
        proposal=proposal,
        kwp=revision.result["system"]["kwp"],
        place=(site.get("place") or revision.snapshot["site"]["place"])[:200],
        latitude=site.get("latitude"),
        longitude=site.get("longitude"),
        timezone=site.get("timezone") or proposal.company.timezone,
        document=revision.document,
        offer_index=acceptance.offer_index,
        currency=revision.result["currency"],
        figures=baseline_figures(revision.document, revision.result),
    )
    plant.started_on = started_on or plant.today
    return save_plant(plant)


def save_plant(plant: Plant, existing: Existing | None = None) -> Plant:
    """With `existing`, the forecast is made from it, unless the plant has that very one with good sun data."""
    if not EARLIEST_START <= plant.started_on <= timezone.localdate() + timedelta(days=730):
        raise refusal("started_on", "Give a date from 1990 to two years from now.")
    has_poor_sun = any(warning["code"].startswith("sun_") for warning in plant.warnings)
    if existing and (asdict(existing) != plant.given or has_poor_sun):
        if plant.proposal_id:
            raise refusal("", "The forecast of a plant that came from a proposal cannot be changed.")
        _forecast(plant, existing)
    with transaction.atomic():
        before = _lock_for_saving(plant)
        plant.last_data_on = before.last_data_on if before else None
        plant.save()
        if before and (before.baseline, before.spot) != (plant.baseline, plant.spot):
            roll_up(plant)
    return plant


def _lock_for_saving(plant: Plant) -> Plant | None:
    """The stored row, if any. Refuses an edit that would undo a deletion or an erasure, even one under way."""
    # The client comes first, as in an erasure. A sold plant is guarded by its proposal's lock and then its own.
    if plant.client_id and not plant.proposal_id:
        Client.objects.select_for_update(no_key=True).filter(pk=plant.client_id).first()
    before = Plant.objects.select_for_update().filter(pk=plant.pk).first()
    if plant.pk and before is None:
        raise refusal("", "This plant was deleted in the meantime.")
    clients = [plant.client_id, before and before.client_id]
    if Client.objects.filter(pk__in=list(filter(None, clients)), erased_at__isnull=False).exists() and (
        before is None or any(getattr(plant, name) != getattr(before, name) for name in ERASED_FIELDS)
    ):
        raise refusal("client", "This client's data was erased.")
    return before


def readings_before_start(plant: Plant) -> date | None:
    """The first day of any readings that the plant's start leaves out. Its own month's total is not left out."""
    early = plant.imports.filter(state=Import.State.COUNTED, first_day__lt=plant.started_on)
    early = early.exclude(step_minutes=MONTH_MINUTES, first_day=plant.started_on.replace(day=1))
    return early.aggregate(first=Min("first_day"))["first"]


@transaction.atomic
def delete_plant(plant: Plant) -> None:
    erase_subject(plant.subject)
    plant.delete()


def _place(text: str, company: Company) -> Place:
    """Names are looked for in the company's country. Coordinates may be anywhere."""
    try:
        return find_place(text, None if parse_coordinates(text) else company.market)
    except InputError as error:
        raise InputError(*(Problem("place", problem.note) for problem in error.problems)) from None


def _forecast(plant: Plant, existing: Existing) -> None:
    from calculations.monitoring.freezing import baseline_figures
    from calculations.weather.synthesis import half_clear_ghi

    place = _place(existing.place, plant.company)
    if not plant.is_demo:
        request_sun(plant.company, place.latitude, place.longitude, None)
    weather = known_sun(plant.company, place.latitude, place.longitude)
    is_guess = not weather and nearest_city(place.latitude, place.longitude)[1] > OTHER_CLIMATE_KM
    if is_guess:
        weather = {"monthly_ghi": half_clear_ghi(place.latitude, place.longitude).tolist()}
    document = _document(plant, existing, place) | {"weather": weather or {}}
    result = run_quote(document)
    if existing.yearly_kwh:
        lowest, highest = (round(limit * existing.kwp) for limit in BELIEVABLE_KWH_PER_KWP)
        if not lowest <= existing.yearly_kwh <= highest:
            raise refusal(
                "yearly_kwh",
                "A plant of this size makes {low} to {high} kWh a year.",
                low=lowest,
                high=highest,
            )
        modelled = baseline_figures(document, result)["monthly_kwh"]
        document["production"] = {"monthly_kwh": [existing.yearly_kwh * m / sum(modelled) for m in modelled]}
        result = run_quote(document)
    values = [existing.kwh_value] if existing.kwh_value else None
    plant.figures = baseline_figures(document, result) | {"kwh_values": values}
    plant.document, plant.has_money, plant.currency = document, False, plant.company.currency
    plant.kwp, plant.given = existing.kwp, asdict(existing)
    plant.warnings = [warning for warning in result["warnings"] if warning["code"] in FORECAST_WARNINGS]
    plant.warnings += [GUESSED_SUN.as_json()] if is_guess and not existing.yearly_kwh else []
    plant.place, plant.timezone = place.label, place.timezone
    plant.latitude, plant.longitude = place.latitude, place.longitude


def _document(plant: Plant, existing: Existing, place: Place) -> Json:
    panels = math.ceil(existing.kwp / NOMINAL_PANEL_KW)
    angles = {"tilt": existing.tilt, "azimuth": existing.azimuth}
    roof = {"panels": panels} | {key: value for key, value in angles.items() if value is not None}
    return {
        "start": f"{plant.started_on:%Y-%m}",
        "site": {"latitude": place.latitude, "longitude": place.longitude, "timezone": place.timezone},
        "system": {"panel": {"power_w": existing.kwp * 1000 / panels}, "roofs": [roof]},
        # The engine asks for these. No figure that depends on them is shown.
        "consumption": {"monthly_kwh": [1] * 12, "simultaneity": 0},
        "tariff": {"rule": "flat", "currency": plant.company.currency, "price": 1},
        "price": {"total": 1000},
        "economics": {"tariff_escalation": 0, "discount_rate": 0.1},
    }
