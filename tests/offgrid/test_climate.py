import pytest

from calculations.notes import Remarks
from calculations.progress import unwatched
from offgrid import climate
from tests.readers.weather_samples import nasa_json
from tests.sun.conftest import fake  # noqa: F401

pytestmark = pytest.mark.django_db


def answer(sun, wind):
    return 200, nasa_json({"ANN": sun}, WS10M={"ANN": wind}), {}


@pytest.fixture
def nasa(request):
    return request.getfixturevalue("fake")


def filled(*places, kinds=("solar", "wind")):
    communities = [{"latitude": 0.1, "longitude": -51.1} | place for place in places]
    remarks = Remarks()
    climate.fill_climate(
        {"communities": communities, "technologies": [{"kind": kind} for kind in kinds]}, remarks, unwatched
    )
    found = [(place.get("ghi_kwh_m2_day"), place.get("wind_m_s")) for place in communities]
    return found, [warning.code for warning in remarks.warnings]


def test_neighbours_share_one_cached_fetch_and_typed_values_stand(nasa):
    nasa.answers["nasa"] = [answer(4.9, 2.5)]
    for _run in range(2):
        assert filled({}, {"latitude": 0.2, "wind_m_s": 0}) == (
            [(4.9, 2.5), (4.9, 0)],
            ["sun_fetched", "wind_fetched"],
        )
    [(_provider, query)] = nasa.asked
    assert (query["parameters"], query["latitude"], query["longitude"]) == (
        "ALLSKY_SFC_SW_DWN,WS10M",
        "0.0",
        "-51.0",
    )


def test_nothing_is_fetched_that_no_technology_needs(nasa):
    assert filled({"ghi_kwh_m2_day": 5}, kinds=["solar", "diesel"]) == ([(5, None)], [])
    assert not nasa.asked


def test_a_gap_is_no_data(nasa):
    nasa.answers["nasa"] = [answer(4.9, -999)]
    assert filled({}) == ([(4.9, None)], ["sun_fetched"])


def test_fetches_are_bounded_and_the_next_run_goes_on(nasa, monkeypatch):
    monkeypatch.setattr(climate, "MOST_FETCHES", 2)
    nasa.answers["nasa"] = [answer(5, 3)] * 3
    places = [{"latitude": north} for north in range(3)]
    assert "not_fetched" in filled(*places)[1] and len(nasa.asked) == 2
    assert filled(*places) == ([(5, 3)] * 3, ["sun_fetched", "wind_fetched"])


@pytest.mark.parametrize("broken", [(404, "", {}), (200, "<html>", {})])
def test_a_provider_that_fails_is_left_alone(nasa, broken):
    nasa.answers["nasa"] = [broken]
    for _run in range(2):
        assert filled({}, {"latitude": 5}) == ([(None, None)] * 2, ["not_fetched"])
    assert len(nasa.asked) == 1
