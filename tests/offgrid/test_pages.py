import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from offgrid import library, running
from offgrid.models import OutcomeRow, Study, Technology
from offgrid.results.map import lay_out
from offgrid.technology_forms import TechnologyEditor

pytestmark = pytest.mark.usefixtures("in_company")
STALE = "Its results are out of date"
PLACE = {
    "name": "Foz",
    "latitude": "0,2",
    "longitude": "-51,3",
    "basis": "tier",
    "people": "100",
    "tier": "2",
}


def upload(text, **more):
    return {"file": SimpleUploadedFile("c.csv", text.encode()), "tier": 2, **more}


def settings_of(study, **changes):
    technologies = [item.pk for item in study.technologies.all()]
    typed = {"name": study.name, "currency": "USD", "years": 20, "discount_rate": "14.25"}
    return typed | {"technologies": technologies} | changes


def typed(company, technology):
    return TechnologyEditor(company, technology, None).as_typed()


def test_an_edit_makes_the_results_stale_until_they_are_calculated(visit, matapi):
    assert STALE not in visit("study-settings", matapi.pk, data=settings_of(matapi, name="Renamed")).text
    assert STALE in visit("study-settings", matapi.pk, data=settings_of(matapi, years=10)).text
    assert "Calculate the study first" in visit("study-pdf", matapi.pk).text
    page = visit("study-run", matapi.pk, data={}).text
    assert STALE not in page and "Present cost, 10 years" in page


def test_a_typed_community_takes_its_distance_from_the_town_and_has_no_wind_offline(visit, matapi):
    assert STALE in visit("study-community-new", matapi.pk, data=PLACE).text
    assert "“Foz” lacks its distance or travel time" in visit("study-run", matapi.pk, data={}).text
    visit(
        "study-settings", matapi.pk, data=settings_of(matapi, town="0.2, -51.0", detour="1.5", speed_kmh="10")
    )
    assert "sun is the nearest city" in visit("study-run", matapi.pk, data={}).text
    place = OutcomeRow.objects.get(key="foz").result
    assert (place["demand_kwh"], place["distance_km"], place["travel_hours"]) == pytest.approx(
        (4380, 50.09, 5.009), abs=0.01
    )
    assert "Not feasible here: no wind data" in visit("study-place", matapi.pk, 12).text


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"name": "comunidade  1"}, "is repeated"), ({"latitude": "-51,3", "longitude": "0,2"}, "look swapped")],
)
def test_a_bad_community_changes_nothing(visit, matapi, changes, message):
    page = visit("study-community-new", matapi.pk, data=PLACE | changes).text
    assert message in page and STALE not in visit("study-results", matapi.pk).text
    assert matapi.communities.count() == 12


def test_an_import_updates_adds_or_replaces_and_is_all_or_nothing(visit, matapi):
    rows = "nome;lat;lon;pessoas\nCOMUNIDADE 1;0;-51;7\nNova;0;-51,1;9\n"
    page = visit("study-communities", matapi.pk, data=upload(rows + "X;0;-51;0\n")).text
    assert "Line 4, pessoas: This must be at least 1" in page and matapi.communities.count() == 12
    visit("study-communities", matapi.pk, data=upload(rows))
    assert (matapi.communities.count(), matapi.communities.first().values["people"]) == (13, 7)
    visit("study-communities", matapi.pk, data=upload(rows, replace="on"))
    assert matapi.communities.count() == 2


def test_a_still_river_and_no_line_are_said_in_words(visit, matapi):
    visit("study-lines", matapi.pk, data={"save": "river", "river-speed_m_s": "0"})
    visit("study-lines", matapi.pk, data={"remove": "grid"})
    assert "Not feasible in any community" in visit("study-run", matapi.pk, data={}).text
    page = visit("study-place", matapi.pk, 0).text
    assert "here: the river is too slow" in page and "here: the study has no power line" in page


def test_currencies_are_never_mixed(visit, matapi):
    assert (
        "is priced in USD"
        in visit("study-settings", matapi.pk, data=settings_of(matapi, currency="BRL")).text
    )
    assert Study.objects.get().document["currency"] == "USD"


def test_saving_a_starter_untouched_changes_nothing(visit, company, matapi):
    for technology in Technology.objects.all():
        visit("technology-edit", technology.pk, data=typed(company, technology))
    assert Technology.objects.filter(is_starter=True).count() == 5
    assert Study.objects.get().version == matapi.version


def test_two_models_of_a_kind_compete_and_editing_one_outdates_the_study(visit, company, matapi):
    solar = Technology.objects.first()
    cheap = typed(company, solar) | {"components-1-cost": "500"}
    assert "is repeated" in visit("technology-copy", solar.pk, data=cheap).text
    visit("technology-copy", solar.pk, data=cheap | {"naming-name": "Solar <b>"})
    everything = list(Technology.objects.values_list("pk", flat=True))
    visit("study-settings", matapi.pk, data=settings_of(matapi, technologies=everything))
    response = visit("study-run", matapi.pk, data={})
    assert "Solar &lt;b&gt; costs least in 12 of 12" in response.text and "Solar <b>" not in response.text
    marks = response.context["shown"].marks
    assert len({mark.shape for mark in marks}) == len({mark.colour for mark in marks}) == 7
    visit("technology-edit", solar.pk, data=cheap)
    assert STALE in visit("study-results", matapi.pk).text
    assert not Technology.objects.get(pk=solar.pk).is_starter
    library.add_starters(company)
    assert Technology.objects.last().name == "Solar (Matapi)"


def test_the_table_is_ranked_and_filtered(visit, matapi):
    def costs(query):
        rows = visit("study-results", matapi.pk, query=query).context["rows"]
        return [row["option"]["lcoe_delivered"] for row in rows]

    assert costs("") == sorted(costs("")) == costs("?order=dearest")[::-1]
    assert (len(costs("?best=Grid+extension")), len(costs("?q=DADE+1"))) == (1, 4)


def test_a_large_workbook_is_written_by_a_job(visit, matapi, monkeypatch):
    monkeypatch.setattr(running, "INLINE_WORKBOOK_OPTIONS", 10)
    assert "being written" in visit("study-xlsx", matapi.pk).text
    assert visit("study-xlsx", matapi.pk).getvalue().startswith(b"PK")


def test_the_map_is_north_up_and_to_scale():
    spots = {"corner": (40, -8), "north": (40.1, -8), "east": (40, -7.9)}
    places = [
        {"name": name, "latitude": lat, "longitude": lon, "best": None} for name, (lat, lon) in spots.items()
    ]
    layout = json.loads(json.dumps(lay_out({}, {"communities": places, "technologies": []})))
    corner, north, east = layout["points"]
    assert (corner[1] - north[1]) * layout["km_per_unit"] == pytest.approx(11.10, rel=0.005)
    assert (east[0] - corner[0]) * layout["km_per_unit"] == pytest.approx(8.54, rel=0.005)
