from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import example, given
from hypothesis import strategies as st
from PIL import Image

from tenants.branding import contrast, logo_data_uri, palette

BRAND = "/c/aurora/settings/brand/"
FORM = {"name": "Aurora Nova", "colour": "#ffd400"}


def picture(size=(40, 20), kind="PNG", mode="RGB"):
    Image.new(mode, size).save(content := BytesIO(), kind)
    return content.getvalue()


def test_contrast_matches_known_ratios():
    assert contrast("#000000", "#ffffff") == pytest.approx(21)
    assert contrast("#767676", "#ffffff") == pytest.approx(4.54, abs=0.005)


@given(st.integers(0, 0xFFFFFF))
@example(0xFFFF00)
@example(0xFFFFFF)
@example(0x777777)
def test_any_brand_is_legible(number):
    colours = palette(f"#{number:06x}")
    for background in ("#ffffff", "#f5f6f5", colours.soft, colours.softer):
        assert contrast(colours.dark, background) >= 4.5
    assert contrast(colours.on_brand, colours.brand) >= 4.5


def test_a_dark_brand_is_kept():
    assert palette("#1F5F4A").dark == "#1f5f4a"


def test_a_logo_is_stored_as_pixels_only_and_can_be_removed(owner, company, signed_in):
    client = signed_in(owner)
    upload = SimpleUploadedFile("../x.html", picture((2400, 600), "JPEG") + b"<script>")
    details = {"logo": upload, "tax_id": "11222333000181", "website": "example.com"}
    assert client.post(BRAND, FORM | details).status_code == 302
    served = client.get("/c/aurora/logo.png").content
    image = Image.open(BytesIO(served))
    assert (image.format, image.size) == ("PNG", (1200, 300)) and b"<script>" not in served
    company.refresh_from_db()
    assert (company.tax_id, company.website) == ("11.222.333/0001-81", "https://example.com")
    assert logo_data_uri(company).startswith("data:image/png;base64,")

    client.post(BRAND, FORM)
    assert client.get("/c/aurora/logo.png").content == served
    client.post(BRAND, FORM | {"remove_logo": "on"})
    assert client.get("/c/aurora/logo.png").status_code == 404


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: b"plain text", "not a PNG"),
        (lambda: b'<svg xmlns="http://www.w3.org/2000/svg"/>', "not a PNG"),
        (lambda: picture((900, 900))[:200], "damaged"),
        (lambda: picture() + bytes(2**21), "larger than 2 MB"),
        (lambda: picture((5000, 5000), mode="1"), "megapixels"),
    ],
)
def test_an_unfit_logo_is_refused_and_the_rest_stays_typed(owner, company, signed_in, content, cause):
    response = signed_in(owner).post(BRAND, FORM | {"logo": SimpleUploadedFile("logo.png", content())})
    assert cause in response.context["form"].errors["logo"][0]
    assert 'value="Aurora Nova"' in response.text
    company.refresh_from_db()
    assert company.name == "Aurora Solar" and not company.logo


@pytest.mark.parametrize(
    "wrong", [{"colour": "red;}a{"}, {"tax_id": "11222333000180"}, {"website": "javascript:alert(1)"}]
)
def test_bad_details_are_refused_beside_their_field(owner, signed_in, wrong):
    assert signed_in(owner).post(BRAND, FORM | wrong).context["form"].errors.keys() == wrong.keys()
