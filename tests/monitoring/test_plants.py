from datetime import date

import pytest
from django.urls import reverse

from calculations.errors import InputError
from monitoring import demo, yields
from monitoring.models import Alert, Plant
from monitoring.plants.fleet import worst_first
from monitoring.plants.savings import savings_to_date
from monitoring.plants.services import delete_plant, plant_from_proposal, save_plant
from monitoring.privacy import export_plants
from proposals.privacy.erasure import erase_client
from tests.isolation.routes_proposals import new_proposal
from tests.monitoring.plants import START, accepted_proposal, add_days, as_forecast, simple_plant, sold_plant

pytestmark = pytest.mark.usefixtures("in_company")


def test_only_an_accepted_proposal_becomes_a_plant_and_only_once(company):
    with pytest.raises(InputError, match="accepted"):
        plant_from_proposal(new_proposal(company))
    proposal = accepted_proposal(years=2)
    assert plant_from_proposal(proposal) == plant_from_proposal(proposal)


def test_a_plant_that_makes_its_forecast_saves_what_was_promised():
    plant = sold_plant(years=2)
    as_forecast(plant, 400)
    first_year = plant.proposal.acceptance.revision.result["years"][0]
    assert yields.yearly(plant)[0].measured_kwh == pytest.approx(first_year["production_kwh"])
    kept = savings_to_date(plant, yields.monthly(plant))
    assert kept.measured == pytest.approx(kept.promised)
    as_forecast(plant, 400, 0.5)
    short = savings_to_date(plant, yields.monthly(plant))
    assert 0 < short.measured_total < short.promised_total == pytest.approx(kept.promised_total)


def test_erasing_a_client_takes_the_plants_personal_details():
    plant = sold_plant("Zebedeu", years=1)
    Plant.objects.update(latitude=-22.912345, place="-22.912345, -43.2")
    alert = plant.alerts.create(kind="silence", first_day=START, last_day=START, lost_kwh=1)
    alert.notes.create(action="comment", text="Rang Zebedeu")
    assert b"Rang Zebedeu" in dict(export_plants(plant.client))[f"plants/{plant.pk}.json"]
    erase_client(plant.client)
    left = str([*Plant.objects.values(), *alert.notes.values()])
    assert "Zebedeu" not in left
    assert "22.912345" not in left


def test_an_edit_that_began_before_an_erasure_restores_nothing(company, technician, signed_in):
    plant = sold_plant("Zebedeu", years=1)
    erase_client(plant.client)
    with pytest.raises(InputError, match="erased"):
        save_plant(plant)
    page = reverse("plant-edit", args=[company.slug, plant.pk])
    assert (
        signed_in(technician).post(page, {"name": "Zebedeu", "started_on": "2023-02-01"}).status_code == 302
    )
    assert "Zebedeu" not in str(Plant.objects.values().get(started_on=date(2023, 2, 1)))


def test_an_edit_does_not_bring_back_a_deleted_plant():
    plant = simple_plant()
    delete_plant(Plant.objects.get())
    with pytest.raises(InputError, match="deleted"):
        save_plant(plant)


def test_the_demo_fleet_has_an_outage_and_a_decline(company):
    company.slug = "alvorada"
    demo.load(company)
    decline, outage, sound = (Plant.objects.get(name=name) for name, *_ in demo.FLEET)
    assert [one.plant for one in worst_first(Plant.objects.all())][2] == sound
    assert Alert.objects.get(kind="zero_output").plant == outage
    assert decline.alerts.filter(kind="low_yield", level="orange").exists()
    assert not sound.alerts.exists()
    assert sound.days.count() > 3 * 360


def test_pages_keep_what_was_typed_and_name_the_fault(company, technician, signed_in):
    browser, typed = signed_in(technician), {"name": "Barn", "started_on": "2023-01-01", "kwp": "8,5"}
    url = reverse("plant-new", args=[company.slug])
    refused = browser.post(url, typed | {"place": "Xyzzyq"})
    assert list(refused.context["form"].errors) == ["place"]
    assert "client" not in refused.context["form"].fields
    assert browser.post(url, typed | {"place": "Niterói, RJ"}).status_code == 302
    plant = Plant.objects.get()
    browser.post(
        reverse("plant-readings", args=[company.slug, plant.pk]), {"month": "2023-01", "kwh": "1000"}
    )
    page = browser.get(reverse("plant-detail", args=[company.slug, plant.pk]))
    assert (plant.kwp, page.context["whole"].measured_kwh) == pytest.approx((8.5, 1000))
    assert page.context["savings"] is None


def test_the_api_from_a_proposal_to_its_yields(company, api_client):
    api, proposal = (
        api_client(company, "rep"),
        accepted_proposal(years=1, site={"latitude": -22.9, "longitude": -43.2}),
    )
    body = {"proposal": proposal.pk, "started_on": "2023-01-01"}
    assert api_client(company, "technician").post("/api/v1/plants/", body, format="json").status_code == 403
    plant = api.post("/api/v1/plants/", body, format="json").json()
    assert "document" not in plant
    url = f"/api/v1/plants/{plant['id']}/"
    for _ in range(2):
        sent = api.post(
            url + "readings/", {"month": "2023-01", "kwh": plant["monthly_kwh"][0]}, format="json"
        )
    assert sent.json()["imports"][0]["state"] == "counted"
    assert api.get(url + "yields/?period=year").json()["results"][0]["plant_yield"] == pytest.approx(1)
    savings = api.get(url + "savings/").json()
    assert savings["measured"] == pytest.approx(savings["promised"])
    sun = {"start": "2023-01-01", "kwh_m2": [5, None, 6]}
    assert api.post(url + "irradiation/", sun, format="json").json() == {"days": 2}
    assert api.patch(url, {"name": "Roof"}, format="json").json()["name"] == "Roof"


@pytest.mark.parametrize(
    ("change", "path"),
    [
        ({"start": "soon"}, "series.start"),
        ({"start": "9999-12-31"}, "series.start"),
        ({"step_minutes": 7}, "series.step_minutes"),
        ({"kwh": [1, -1]}, "series.kwh.1"),
        ({"kwh": ["NaN"]}, "series.kwh.0"),
        ({"kwh": [None]}, "series"),
    ],
)
def test_the_api_names_a_bad_reading(company, api_client, change, path):
    plant, series = simple_plant(), {"start": "2023-01-01T12:00", "step_minutes": 15, "kwh": [1]} | change
    answer = api_client(company).post(
        f"/api/v1/plants/{plant.pk}/readings/", {"series": series}, format="json"
    )
    assert [problem["path"] for problem in answer.json()["errors"]] == [path]
    assert not plant.imports.exists()


def test_the_api_refuses_limits_out_of_order(company, api_client):
    api = api_client(company)
    assert api.patch("/api/v1/monitoring-limits/", {"green": 0.75}, format="json").status_code == 400
    assert api.patch("/api/v1/monitoring-limits/", {"green": 0.95}, format="json").json()["green"] == 0.95


def test_the_fleet_is_listed_worst_first():
    for name, kwh in [("sound", [40] * 5), ("empty", []), ("poor", [20] * 5), ("down", [40] * 4 + [0])]:
        plant = simple_plant(name)
        if kwh:
            add_days(plant, date.fromordinal(plant.today.toordinal() - 5), kwh)
    assert [one.plant.name for one in worst_first(Plant.objects.all())] == ["down", "poor", "sound", "empty"]
