from datetime import date, timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from sun import http
from sun.daily import fetch_daily_irradiation
from sun.lookup import known_sun, request_sun
from sun.models import FetchedSun, Outage
from tenants import jobs
from tenants.models import Job
from tests.readers.weather_samples import MEANS, MONTHS, nasa_json

RIO, SALVADOR = (-22.9137, -43.2171), (-12.97, -38.5)
AT_SEA = (400, '{"message": "Location over the sea. Please, select another location", "status": 400}', {})


@pytest.fixture
def fetch(company, django_capture_on_commit_callbacks):
    def fetch(place=RIO, company=company):
        with django_capture_on_commit_callbacks(execute=True):
            return request_sun(company, *place, None)

    return fetch


def asked(fake):
    return [provider for provider, _query in fake.asked]


def test_pvgis_is_asked_once_for_everyone_and_the_cache_hides_the_site(fake, fetch, other_company):
    assert known_sun(None, *RIO) is None
    assert fetch().state == "done"
    assert fetch((-22.91, -43.21), other_company) is None
    assert fake.asked == [
        ("pvgis", {"lat": "-22.91", "lon": "-43.22", "outputformat": "json", "usehorizon": "0"})
    ]
    weather = known_sun(other_company, *RIO)
    assert (weather["source"], weather["latitude"], weather["longitude"]) == ("PVGIS-SARAH3", -22.9, -43.2)
    assert len(weather["hourly"]["dni"]) == 8760


def test_a_busy_provider_is_asked_again(fake, fetch):
    fake.answers["pvgis"] = [(529, "Site is overloaded", {})]
    fetch()
    assert asked(fake) == ["pvgis", "pvgis"]
    assert "hourly" in known_sun(None, *RIO)


@pytest.mark.parametrize(
    ("answer", "is_outage"),
    [
        (AT_SEA, False),
        ((200, "<html>Maintenance</html>", {}), False),
        ((429, "", {"Retry-After": "600"}), True),
        ((302, "", {"Location": "/pvgis/tmy"}), True),
        ((200, " " * (http.MAX_BYTES + 1), {}), True),
    ],
    ids=["sea", "not weather", "rate limit", "redirect", "too long"],
)
def test_nasa_stands_in(fake, fetch, answer, is_outage):
    fake.answers["pvgis"] = [answer]
    fetch()
    weather = known_sun(None, *RIO)
    assert asked(fake) == ["pvgis", "nasa"]
    assert (weather["monthly_ghi"], weather["monthly_temp_c"]) == (MEANS, [23.5] * 12)
    assert Outage.objects.exists() == is_outage


def test_a_stand_in_for_an_outage_is_replaced_later(fake, fetch):
    fake.answers["pvgis"] = [(503, "", {})] * 2
    fetch()
    assert fetch() is None
    yesterday = timezone.now() - timedelta(days=1)
    FetchedSun.objects.update(improve_after=yesterday)
    Outage.objects.update(until=yesterday)
    Job._base_manager.update(created_at=yesterday)
    fetch()
    assert known_sun(None, *RIO)["source"] == "PVGIS-SARAH3"


def test_when_both_are_down_nobody_waits_again(fake, fetch, other_company):
    fake.answers.update(pvgis=[(500, "", {})] * 9, nasa=[(503, "", {})] * 9)
    job = fetch()
    assert job.state == "failed" and "nearest city" in job.error
    assert fetch() is None and fetch(SALVADOR, other_company) is None
    assert asked(fake) == ["pvgis", "pvgis", "nasa", "nasa"]


def test_a_place_without_data_is_not_cached_and_stops_no_other(fake, fetch):
    fake.answers.update(pvgis=[AT_SEA], nasa=[(200, nasa_json(dict.fromkeys(MONTHS, -999.0)), {})])
    assert fetch().state == "failed"
    assert fetch() is None and known_sun(None, *RIO) is None
    assert fetch(SALVADOR).state == "done"


def test_a_silent_provider_is_given_up(fake):
    fake.delays["pvgis"] = 1
    with pytest.raises(http.SunUnavailable, match="Timeout"):
        http.get(f"{fake.url}/pvgis/tmy", {}, seconds=0.1, attempts=3)


def test_the_builder_follows_one_job_to_its_end(fake, company, rep, signed_in):
    client, url = signed_in(rep), reverse("sun-status", args=[company.slug])
    for _poll in range(2):
        waiting = client.post(url, {"place": "Niterói"})
        assert "hx-trigger" in waiting.text and "HX-Trigger" not in waiting
    jobs.run(Job._base_manager.get().pk)
    done = client.post(url, {"place": "Niterói"})
    assert "Sun from PVGIS" in done.text and "hx-trigger" not in done.text
    assert "sun-changed" in done["HX-Trigger"]


def test_switched_off_says_offline(company, rep, signed_in, api_client):
    client, url = signed_in(rep), reverse("sun-status", args=[company.slug])
    assert "Offline" in client.post(url, {"place": "Niterói"}).text
    assert "Offline" not in client.post(url, {"place": "zzzz"}).text
    api = api_client(company, "rep")
    assert api.post(reverse("api-sun"), {"place": "Niterói"}).json() == {
        "state": "offline",
        "source": None,
        "job": None,
    }
    assert api.post(reverse("api-sun"), {"place": "zzzz"}).json()["errors"][0]["path"] == "place"
    assert not Job._base_manager.exists()
    assert fetch_daily_irradiation(*RIO, date(2025, 3, 1), date(2025, 3, 3)) == {}


def test_daily_irradiation_leaves_out_the_days_not_yet_known(fake):
    period = date(2025, 3, 1), date(2025, 3, 3)
    assert fetch_daily_irradiation(*RIO, *period) == {date(2025, 3, 1): 5.5, date(2025, 3, 2): 1.25}
    assert (fake.asked[0][1]["start"], fake.asked[0][1]["end"]) == ("20250301", "20250303")
    fake.answers["nasa"] = [(200, nasa_json({"20250301": -999.0}), {}), (422, '{"messages": []}', {})]
    assert fetch_daily_irradiation(*RIO, *period) == {}
    with pytest.raises(http.SunUnavailable):
        fetch_daily_irradiation(*RIO, *period)
