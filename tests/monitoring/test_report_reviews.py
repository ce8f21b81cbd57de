import json
from datetime import date

import pytest
from django.urls import reverse

from calculations import InputError, run_quote
from monitoring.readings.services import decide
from monitoring.reports.reviews import Evidence, start_review
from monitoring.reports.shown_review import ShownReview
from tenants.models import Job
from tenants.routing import company_url
from tests.calculations.cases import rio_home
from tests.calculations.test_offers import BY_HAND, LOAN, TOY
from tests.monitoring.reporting import SHARED, pdf_text, plant_of, produce, reviewed


@pytest.fixture
def run(django_capture_on_commit_callbacks):
    def run(plant, year=1, **options):
        with django_capture_on_commit_callbacks(execute=True):
            start_review(plant, year, None, **options)
        return plant.reviews.get(year=year)

    return run


@pytest.mark.parametrize(
    "document", [rio_home(), *(TOY | {"offers": [offer]} for offer in (LOAN, *(row[0] for row in BY_HAND)))]
)
def test_a_plant_that_produces_its_forecast_keeps_its_proposals_npv(in_company, document):
    plant = plant_of(in_company, document, date(2023, 3, 15))
    produce(plant, 1, plant.started_on, date(2025, 2, 28))
    result, quoted = reviewed(plant, 2).result, run_quote(document)["offers"][0]
    for party in quoted.keys() & {"customer", "investor"}:
        assert result["money"]["revised"]["contract"][party]["npv"] == pytest.approx(quoted[party]["npv"])
    shown = ShownReview(result, "#000000")
    assert all(row.cells[0] == row.cells[1] for row in shown.outcome.rows)
    assert len(shown.parts) == 2 + ("investor" in quoted)


def test_a_poor_year_by_hand(in_company, run):
    plant = plant_of(in_company, SHARED)
    produce(plant, 0.7)
    review = run(plant)
    shown = ShownReview(review.result, "#000000")
    # Savings fall from 600 to 420. The investor takes 90% and pays 50 of upkeep: 328 a year on 1,000.
    assert "the customer owes the provider €378.00" in shown.owed
    assert shown.investor["buy_out"] == pytest.approx(328 / 1.07 + 328 / 1.07**2)
    assert "under its floor of 10%" in shown.floor
    assert (review.result["level"], review.job.result) == ("orange", None)


def test_reviewing_twice_changes_nothing_until_the_readings_do(in_company, run):
    plant = plant_of(in_company)
    produce(plant, 0.9)
    first = run(plant)
    produce(plant, 0.9)
    produce(plant, 0.5, date(2024, 1, 1), date(2024, 3, 1))
    again = run(plant)
    assert (again.result, again.reviewed_at) == (first.result, first.reviewed_at)
    assert Job.objects.filter(kind="plant_review").count() == 1

    for stored in plant.imports.all():
        decide(stored, "undo")
    produce(plant, 0.8)
    assert Evidence(plant).is_stale(again)
    redone = run(plant)
    assert not Evidence(plant).is_stale(redone)
    assert redone.result["money"]["revised"]["savings"] == pytest.approx([480] * 4)


def test_earlier_years_stay_as_measured_without_a_review_of_their_own(in_company):
    plant = plant_of(in_company)
    produce(plant, 0.9)
    produce(plant, 0.8, date(2024, 1, 1), date(2024, 12, 31))
    assert reviewed(plant, 2).result["money"]["revised"]["savings"] == pytest.approx([540, 480, 480, 480])


def test_a_year_that_is_not_ready_says_what_is_missing(in_company):
    plant = plant_of(in_company)
    produce(plant, last=date(2023, 11, 24))
    with pytest.raises(InputError, match=r"there are 89%\. Gaps: 2023-11, 2023-12"):
        start_review(plant, 1, None)
    with pytest.raises(InputError, match="has not ended"):
        start_review(plant, len(Evidence(plant).years), None)
    produce(plant, 1, date(2023, 11, 25), date(2023, 11, 25))
    assert reviewed(plant).result["yield"] == pytest.approx(1)


def test_a_plant_without_money_gets_the_energy_only(in_company, owner, signed_in):
    plant = plant_of(in_company, has_money=False)
    produce(plant)
    assert reviewed(plant).result["verification"]["savings"] is None
    page = signed_in(owner).get(company_url(in_company, "plant-review", plant.pk, 1)).text
    assert "1,200 kWh" in page
    assert "€" not in page


def test_only_those_who_may_see_the_investors_figures(in_company, owner, rep, signed_in, api_client):
    plant = plant_of(in_company, SHARED, language="pt-br")
    produce(plant, 0.7)
    reviewed(plant)
    boss, seller = signed_in(owner), signed_in(rep)
    page, copy, internal = (
        company_url(in_company, f"plant-review{end}", plant.pk, 1) for end in ("", "-pdf", "-internal")
    )
    english = {"Accept-Language": "en"}
    secrets = ["Investor", "Buy-out", "floor", "593", "-139"]
    for text in (boss.get(page, headers=english).text, pdf_text(boss.get(internal, headers=english))):
        assert all(secret in text.replace("€", "") for secret in secrets)
    customers = pdf_text(boss.get(copy, headers=english))
    assert "840 kWh" in customers
    assert "70% d" in customers
    for text in (customers, seller.get(page, headers=english).text.replace("#593", "")):
        assert not any(secret in text.replace("€", "") for secret in [*secrets, "nvestidor"])
    assert seller.get(internal).status_code == 403

    api = api_client(in_company, "rep")
    body = json.dumps(api.get(reverse("api-plant-review", args=[plant.pk, 1])).json())
    assert "revised" in body
    assert not any(key in body for key in ('"investor":', "buy_out", "floor"))
    assert api.get(reverse("api-plant-review-internal", args=[plant.pk, 1])).status_code == 403
    order = {"year": 1, "irr_floor": 0.2}
    assert api.post(reverse("api-plant-reviews", args=[plant.pk]), order, "json").status_code == 403


def test_a_review_by_api_with_another_floor(in_company, api_client, django_capture_on_commit_callbacks):
    plant, api = plant_of(in_company, SHARED), api_client(in_company)
    produce(plant)
    url = reverse("api-plant-reviews", args=[plant.pk])
    assert api.post(url, {"year": 2}, "json").json()["errors"][0]["path"] == "year"
    for floor, is_below in ((0.2, False), (0.25, True)):
        with django_capture_on_commit_callbacks(execute=True):
            assert api.post(url, {"year": 1, "irr_floor": floor}, "json").status_code == 202
        investor = api.get(f"{url}1/").json()["result"]["money"]["revised"]["contract"]["investor"]
        assert investor["below_floor"] is is_below
    assert [(row["year"], row["is_stale"]) for row in api.get(url).json()] == [(1, False)]
