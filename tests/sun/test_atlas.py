import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from sun.atlas import import_atlas
from sun.lookup import known_sun, request_sun
from sun.models import AtlasTile, FetchedSun
from tests.browser import serious_accessibility_faults
from tests.readers.weather_samples import MEANS, atlas

ACROSS_A_TILE_EDGE = (-23.01, -42.99)


def upload(text):
    return SimpleUploadedFile("global_horizontal_means.csv", text.encode("cp1252"))


def test_an_atlas_serves_only_its_company_and_before_the_cache(
    fake, company, other_company, django_assert_num_queries
):
    FetchedSun.objects.create(cell="-23.00,-43.00", weather={"source": "PVGIS"})
    import_atlas(company, upload(atlas()))
    with django_assert_num_queries(1):
        weather = known_sun(company, *ACROSS_A_TILE_EDGE)
    assert (weather["source"], weather["monthly_ghi"]) == ("INPE/LABREN (Vila Demo, 17 km)", MEANS)
    assert known_sun(other_company, *ACROSS_A_TILE_EDGE) == {"source": "PVGIS"}
    assert known_sun(company, -22.2, -43.1) is None
    assert request_sun(company, -13, -38.5, None) is None


def test_the_api_replaces_whole_or_not_at_all(company, other_company, api_client):
    import_atlas(other_company, upload(atlas()))
    api, url = api_client(company), reverse("api-sun-atlas")
    for _time in range(2):
        assert api.put(url, {"file": upload(atlas())}, "multipart").json()["atlas"]["points"] == 2
    refused = api.put(url, {"file": upload(atlas().replace("-38.5", "-385"))}, "multipart")
    assert refused.status_code == 400 and "Line 3" in refused.text
    assert known_sun(company, -13, -38.5)["monthly_ghi"] == [5.5] * 12
    assert api.delete(url).status_code == 204
    assert api.get(url).json() == {"atlas": None}
    assert {tile.company for tile in AtlasTile._base_manager.all()} == {other_company}


@pytest.mark.browser
def test_an_owner_imports_and_removes_it(open_page, sign_in, company, owner):
    page = open_page()
    sign_in(page, owner)
    page.goto(reverse("sun-settings", args=[company.slug]))
    for text, answer in (("a;b\n1;2\n", "This is not INPE's atlas"), (atlas(), "Atlas imported.")):
        page.set_input_files(
            "[name=file]", {"name": "atlas.csv", "mimeType": "text/csv", "buffer": text.encode()}
        )
        page.get_by_role("button", name="Import the atlas").click()
        page.get_by_text(answer).wait_for()
    assert known_sun(company, -13, -38.5)
    assert not serious_accessibility_faults(page)
    page.get_by_role("button", name="Remove the atlas").click()
    page.get_by_text("Atlas removed.").wait_for()
    assert known_sun(company, -13, -38.5) is None
