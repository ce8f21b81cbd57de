from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from calculations import InputError
from monitoring.reports.bills import bills_as_text, bills_from_text
from monitoring.reports.reviews import Evidence
from monitoring.reports.verification import plan_of, save_plan, verify
from tenants.routing import company_url
from tests.calculations.test_monitoring import BASELINE
from tests.monitoring.reporting import plant_of, produce, reviewed

BILLS = [{"month": f"2022-{n:02d}"} | bill for n, bill in enumerate(BASELINE, 1)] + [
    {"month": "2023-01", "kwh": 1000, "temperature": 15}
]


@pytest.fixture
def plant(in_company):
    return plant_of(in_company)


@pytest.fixture
def post(plant, technician, signed_in):
    url, session = company_url(plant.company, "plant-verification", plant.pk), signed_in(technician)

    def post(option, **fields):
        page = session.post(f"{url}?option={option}", fields, headers={"Accept-Language": "en"})
        return (
            session.get(f"{url}?year=1", headers={"Accept-Language": "en"})
            if page.status_code == 302
            else page
        )

    return post


def test_option_b_is_the_default_and_counts_only_what_was_metered(plant):
    produce(plant, 0.9, last=date(2023, 11, 30))
    report = verify(plan_of(plant), 1)
    assert (report["option"], report["savings_kwh"], report["savings"]) == pytest.approx(("B", 990, 495))
    assert [warning["code"] for warning in report["warnings"]] == ["gaps"]


def test_option_a_is_cited_by_the_review_and_a_new_plan_makes_it_stale(plant, post):
    produce(plant)
    assert "€540.00" in post("A", measured_kwp="0.9", kwh_per_kwp="1200", price="0.5").text
    review = reviewed(plant)
    assert review.result["verification"]["savings"] == pytest.approx(540)
    post("B")
    assert Evidence(plant).is_stale(review)
    assert plan_of(plant).measured_kwp == 0.9


@pytest.mark.parametrize("way", ["typed", "pasted", "sheet"])
def test_option_c_from_bills(post, way):
    rows = [
        f"{bill['month'][5:]}/{bill['month'][:4]}\t{bill['kwh']}\t\t{bill['temperature']}" for bill in BILLS
    ]
    sheet = "\n".join(["Mês\tConsumo (kWh)\tDias\tTemperatura", *rows])
    given = {
        "typed": {"bills": "\n".join(rows).replace("\t", "; ")},
        "pasted": {"bills": sheet},
        "sheet": {"sheet": SimpleUploadedFile("bills.csv", sheet.encode())},
    }[way]
    page = post("C", drivers=["temperature"], price="0.5", **given).text
    assert all(text in page for text in ("750 kWh", "€375.00", "± 62 kWh", "1.9%", "Meets the", "1 of 12"))


def test_bad_bills_are_refused_and_kept(plant, post):
    page = post("C", price="0.5", bills="2022-01; 900\n2022-02; many").text
    assert "Line 2 should look like" in page
    assert "2022-02; many" in page
    assert "lacks a value" in post("C", price="0.5", bills="2022-01; 900", drivers=["days"]).text
    assert plan_of(plant).pk is None
    assert "needs 12 bills" in post("C", price="0.5", bills="2022-01; 900").text
    with pytest.raises(InputError, match="twice"):
        bills_from_text("2022-01 900\n01/2022 800")


def test_saved_bills_read_back_the_same():
    bills = bills_from_text("2022-01; 1234.567; ; -3.5\n2022-02 -80 28")
    assert bills_from_text(bills_as_text(bills)) == bills
    assert (bills[0]["days"], bills[0]["temperature"], bills[1]["kwh"]) == (None, -3.5, -80)


def test_option_d_calibrates_on_twelve_months(plant):
    produce(plant, 0.8, last=date(2023, 11, 30))
    plan = save_plan(plant, option="D")
    assert "has 11" in verify(plan, 1)["warnings"][0]["message"]
    produce(plant, 0.8, date(2023, 12, 1), date(2023, 12, 29))
    report = verify(plan, 1)
    assert (report["factor"], report["savings_kwh"], report["savings"]) == pytest.approx((0.8, 960, 480))
    assert report["accepted"]


def test_the_plan_by_api(plant, api_client):
    api, url = api_client(plant.company), reverse("api-plant-verification", args=[plant.pk])
    assert api.patch(url, {"option": "A"}, "json").json()["errors"][0]["path"] == "measured_kwp"
    plan = {"option": "C", "bills": BILLS, "drivers": ["temperature"], "price": 0.5}
    assert len(api.patch(url, plan, "json").json()["bills"]) == 13
    assert api.get(f"{url}1/").json()["savings"] == pytest.approx(375)
