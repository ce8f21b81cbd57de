"""Plants and readings for tests."""

from datetime import date, timedelta

from calculations.monitoring.baseline import dates_between
from monitoring.models import Plant
from monitoring.plants.services import plant_from_proposal
from monitoring.readings.services import add_series
from proposals.drafts.services import create_proposal
from proposals.models import Acceptance, Client, Proposal
from proposals.revisions.services import send_proposal
from tests.calculations.cases import rio_home

DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
START = date(2023, 1, 1)


def simple_plant(name="Plant", **fields):
    """10 kWp in Rio that should make 40 kWh a day, worth 0.50 each, under 5 kWh/m² (5.5 on the panels)."""
    figures = {
        "monthly_kwh": [40 * days for days in DAYS],
        "horizontal_sun": [5] * 12,
        "plane_sun": [5.5] * 12,
        "kwh_values": [0.5],
    }
    usual = {
        "kwp": 10,
        "latitude": -22.9,
        "longitude": -43.2,
        "timezone": "America/Sao_Paulo",
        "started_on": START,
        "document": {},
        "has_money": False,
        "currency": "BRL",
    }
    figures |= fields.pop("figures", {})
    return Plant.objects.create(name=name, figures=figures, **usual | fields)


def accepted_proposal(name="Client", **changes):
    proposal = create_proposal(Client.objects.create(name=name), rio_home(**changes), None)
    revision = send_proposal(proposal, None)
    Acceptance.objects.create(proposal=proposal, revision=revision, offer_index=0, name=name)
    Proposal.objects.filter(pk=proposal.pk).update(status="accepted")
    return proposal


def sold_plant(name="Client", started_on=START, **changes):
    return plant_from_proposal(accepted_proposal(name, **changes), started_on)


def add_days(plant, first, kwh):
    return add_series(plant, first.isoformat(), 1440, kwh)


def as_forecast(plant, days, share=1):
    dates = dates_between(plant.started_on, plant.started_on + timedelta(days=days - 1))
    return add_days(plant, plant.started_on, (plant.baseline.expected(dates) * share).tolist())
