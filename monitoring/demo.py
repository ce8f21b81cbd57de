"""A small fleet with three years of generated readings: one outage, one slow decline."""

from datetime import date, timedelta

import numpy as np
from django.utils import timezone

from calculations.monitoring.baseline import dates_between
from calculations.monitoring.merging import DAY_MINUTES
from monitoring.alerts.checking import check_plants
from monitoring.models import Import, Plant
from monitoring.plants.services import Existing, plant_from_proposal, save_plant
from monitoring.readings import irradiation
from monitoring.readings.services import add_readings, calendar_readings
from proposals.models import Acceptance, Proposal
from tenants.models import Company

OUTAGE = slice(-19, -11)
GAP = slice(-130, -124)
FLEET = [
    ("Galpão demo (queda lenta)", Existing(48, "Duque de Caxias, RJ", 10, 0, kwh_value=0.85), "decline"),
    ("Mercado demo (parada)", Existing(22.4, "Niterói, RJ", 15, 20, kwh_value=0.95), "outage"),
    ("Escola demo", Existing(12.1, "Rio de Janeiro, RJ", 20, 330, kwh_value=0.95), "gap"),
]


def load(company: Company) -> None:
    if company.slug != "alvorada" or Plant.objects.exists():
        return
    today = timezone.localdate()
    start = date(today.year - 3, today.month, 1)
    stories = [
        (save_plant(Plant(company=company, name=name, started_on=start, is_demo=True), existing), story)
        for name, existing, story in FLEET
    ]
    if sold := _sold():
        stories.append((plant_from_proposal(sold[0], start), "sound"))
    for seed, (plant, story) in enumerate(stories):
        # Nothing feeds a demo plant, and that should not pass for a fault.
        plant.is_demo, plant.silence_days = True, 400
        _generate(save_plant(plant), story, seed)
    check_plants(Plant.objects.all())


def _sold() -> list[Proposal]:
    """The demo's own won proposals, oldest first, each with the acceptance that a plant needs."""
    won = Proposal.objects.filter(status=Proposal.Status.ACCEPTED, main=None, client__name__icontains="demo")
    sold = list(won.order_by("decided_at"))
    for proposal in sold:
        signed = {"revision": proposal.revisions.first(), "offer_index": 0, "name": proposal.client.name}
        when = proposal.decided_at or timezone.now()
        Acceptance.objects.get_or_create(proposal=proposal, defaults=signed | {"accepted_at": when})
    return sold


def _generate(plant: Plant, story: str, seed: int) -> None:
    random, baseline = np.random.default_rng(seed), plant.baseline
    dates = dates_between(plant.started_on, plant.today - timedelta(days=1))
    weather = random.beta(9, 2.2, len(dates))
    weather /= weather.mean()
    kwh = baseline.expected(dates) * weather * random.normal(0.995, 0.02, len(dates))
    if story == "decline":
        kwh *= np.interp(np.arange(len(dates)), [len(dates) - 600, len(dates)], [1, 0.74])
    elif story == "outage":
        kwh[OUTAGE] = 0
    elif story == "gap":
        kwh[GAP] = np.nan
    days = dates.tolist()
    add_readings(
        plant, calendar_readings(plant, days, kwh.round(2).tolist(), DAY_MINUTES), Import.Source.DEMO
    )
    if usual := baseline.horizontal_sun:
        sun = {day: round(usual[day.month - 1] * share, 2) for day, share in zip(days, weather, strict=True)}
        irradiation.add_days(plant, sun, on_plane=False)
