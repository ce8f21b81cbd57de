from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader

from calculations.errors import InputError
from proposals.drafts.services import create_proposal
from proposals.layout.photos import STORED_SIZE, cover_jpeg
from proposals.layout.sections import LONGEST_INTRO, LONGEST_TITLE, SECTIONS, full_order
from proposals.layout.services import frozen, layout_of, save_layout, set_photo
from proposals.models import Client, CoverPhoto, PdfLayout
from proposals.pdf.services import store_pdf
from proposals.revisions.services import send_proposal
from tenants.routing import company_url
from tenants.scoping import company_scope
from tests.browser import serious_accessibility_faults
from tests.calculations.cases import rio_home
from tests.proposals.test_pdf import pages

OPTIONAL = [key for key, section in SECTIONS.items() if not section.is_required]


def picture(colour="red", size=(800, 600), **options):
    file = BytesIO()
    Image.new("RGB", size, colour).save(file, "JPEG", **options)
    return SimpleUploadedFile("photo.jpg", file.getvalue())


@given(st.lists(st.sampled_from([*SECTIONS, "retired"]), unique=True))
def test_any_saved_order_gives_every_section_once(chosen):
    order = full_order(chosen)
    assert order[0] == "cover" and sorted(order) == sorted(SECTIONS)
    kept = [key for key in chosen if key not in ("cover", "retired")]
    assert [key for key in order if key in kept] == kept


def test_a_section_newer_than_the_saved_order_is_shown_after_its_neighbour():
    older = [key for key in reversed(SECTIONS) if key != "energy"]
    keys = [section["key"] for section in frozen(PdfLayout(order=older, hidden=["risk"]))["sections"]]
    assert keys[keys.index("system") + 1] == "energy" and "risk" not in keys


@pytest.mark.parametrize(
    ("change", "path"),
    [
        *(({"hidden": [key]}, "hidden") for key in ("cover", "glance", "offers", "terms", "assumptions")),
        ({"order": ["bill", "bill"]}, "order"),
        ({"order": ["bill", "cover"]}, "order"),
        ({"order": ["nowhere"]}, "order"),
        ({"wording": {"fr": {}}}, "wording.fr"),
        ({"wording": {"en": {"bill": {"title": "x" * 61}}}}, "wording.en.bill.title"),
        ({"wording": {"en": {"bill": {"colour": "red"}}}}, "wording.en.bill.colour"),
    ],
)
def test_the_api_refuses_a_bad_layout_and_saves_nothing(in_company, api_client, change, path):
    answer = api_client(in_company).patch(reverse("api-layout"), change, format="json")
    assert (answer.status_code, answer.json()["errors"][0]["path"]) == (400, path)
    assert not PdfLayout.objects.exists()


def test_the_api_changes_only_what_is_given(company, api_client):
    api, photo = api_client(company), reverse("api-layout-photo")
    api.patch(reverse("api-layout"), {"hidden": ["risk"]}, format="json")
    assert api.put(photo, {"photo": picture()}, format="multipart").status_code == 204
    shown = api.patch(reverse("api-layout"), {"order": ["bill"]}, format="json").json()
    assert (shown["hidden"], shown["has_photo"]) == (["risk"], True)
    assert Image.open(BytesIO(api.get(photo).content)).size == STORED_SIZE
    assert (api.delete(photo).status_code, api.get(photo).status_code) == (204, 404)


def test_a_photo_loses_its_metadata_and_unfit_files_are_refused():
    assert b"private" not in cover_jpeg(picture(comment="private"))
    for file, cause in (
        (BytesIO(b"<svg/>"), "not a PNG"),
        (BytesIO(picture().read()[:900]), "damaged"),
        (BytesIO(bytes(8 * 2**20 + 1)), "8 MB"),
        (picture(size=(5100, 5000)), "25 megapixels"),
        (picture(size=(900, 20)), "400 pixels"),
    ):
        with pytest.raises(InputError, match=cause):
            cover_jpeg(file)


def test_a_revision_keeps_its_layout_and_photo(in_company):
    wording = {
        "en": {"terms": {"title": "<b>Our deal</b>", "intro": "Sun & <img src=x> {{ brand }}"}},
        "pt-br": {"glance": {"title": "Outro idioma"}},
    }
    order = ["terms", *(key for key in SECTIONS if key not in ("cover", "terms"))]
    save_layout(in_company, order, OPTIONAL, wording)
    set_photo(in_company, cover_jpeg(picture("red")))
    client = Client.objects.create(name="Test client", language="en")
    revision = send_proposal(create_proposal(client, rio_home(years=1), None), None)

    save_layout(in_company, [], [], {})
    for colour in ("green", "blue", "blue"):
        set_photo(in_company, cover_jpeg(picture(colour)))
    assert CoverPhoto.objects.count() == 2 and "image/jpeg" not in str(revision.snapshot)

    revision.pdf.delete(save=False)
    pdf = PdfReader(store_pdf(revision).pdf.open("rb"))
    texts = pages(pdf)
    assert len(texts) == 4 and "Before you decide" in texts[2] and "Outro idioma" not in texts[2]
    assert "<b>Our deal</b>" in texts[1] and "Sun & <img src=x> {{ brand }}" in texts[1]
    assert pdf.pages[0].images[0].image.getpixel((9, 9))[0] > 240


def test_the_longest_wording_adds_no_page(company, catalogue, api_client):
    words = "Energia limpa para a sua casa, com quem entende. " * 6
    texts = {"title": words[:LONGEST_TITLE], "intro": words[:LONGEST_INTRO]}
    wording = {"pt-br": dict.fromkeys(SECTIONS, texts)}
    answer = api_client(company).post(reverse("api-layout-sample"), {"wording": wording}, format="json")
    sheets = pages(PdfReader(BytesIO(answer.content)))
    assert len(sheets) == 12 and all("Energia limpa" in sheet for sheet in sheets)


def test_a_bad_photo_saves_nothing_and_keeps_what_was_typed(in_company, owner, signed_in):
    posted = {"language": "en", "order": ["bill"], "wording.en.bill.title": "Typed title"}
    posted["photo"] = SimpleUploadedFile("photo.jpg", b"text")
    answer = signed_in(owner).post(company_url(in_company, "layout-settings"), posted)
    assert list(answer.context["form"].errors) == ["photo"] and "Typed title" in answer.text
    assert not PdfLayout.objects.exists()


@pytest.mark.browser
def test_an_owner_arranges_the_pdf_on_a_phone(company, owner, catalogue, open_page, sign_in):
    with company_scope(company):
        save_layout(company, [], [key for key in OPTIONAL if key != "system"], {})
    page = open_page(390)
    sign_in(page, owner)
    page.goto(company_url(company, "layout-settings"))
    page.get_by_role("button", name="Move up: Scope and terms").focus()
    for _step in SECTIONS:
        page.keyboard.press("Enter")
    page.get_by_role("checkbox", name="System and equipment").uncheck()
    page.get_by_role("button", name="Reword: Scope and terms").click()
    page.get_by_role("textbox", name="Title").fill("Nosso acordo")
    expect(page.locator("[data-pages] img").nth(1)).to_have_attribute("data-starts", "terms", timeout=60_000)
    expect(page.locator("[data-starts=system]")).to_have_count(0)
    assert not serious_accessibility_faults(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    with company_scope(company):
        assert layout_of(company).wording == {}

    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Proposals already sent do not change")).to_be_visible()
    expect(page.locator("[data-starts=cover]")).to_be_visible()
    with company_scope(company), translation.override("pt-br"):
        sections = frozen(layout_of(company))["sections"]
    assert sections[1] == {"key": "terms", "title": "Nosso acordo", "intro": ""}
    assert "system" not in [section["key"] for section in sections]
