import base64
import re
from datetime import date
from io import BytesIO

import pytest
from django.utils import translation
from PIL import Image
from pypdf import PdfReader

from proposals.pdf import render_proposal
from proposals.quoting.calculation import calculate
from proposals.revisions.snapshot import unbranded_snapshot
from tests.calculations.cases import rio_home
from tests.proposals.test_presentation import figures_in, flat_quote, panel
from ui.pdf import STATIC_ORIGIN, Fetcher

SENT = {"number": "0042", "revision": 2, "client": {"name": "Cliente demo 1", "tax_id": ""}}


def rendered(document, company=(), **changes):
    calculation = calculate(document)
    snapshot = unbranded_snapshot(calculation, date(2026, 12, 20)) | changes
    snapshot["company"].update(company)
    return PdfReader(BytesIO(render_proposal(calculation.result, snapshot, calculation.document)))


def plain(text):
    return re.sub(r"\s+", " ", text)


def pages(pdf):
    return [plain(page.extract_text()) for page in pdf.pages]


@pytest.fixture(scope="module")
def rio():
    with translation.override("en"):
        return rendered(rio_home(), **SENT)


def test_each_section_has_one_numbered_a4_page(rio):
    assert [(round(page.mediabox.width), round(page.mediabox.height)) for page in rio.pages] == [
        (595, 842)
    ] * 8
    for number, text in enumerate(pages(rio)[1:], 2):
        assert f"{number} / 8" in text and "Proposal 0042-2" in text


def test_its_figures_are_the_panels(rio):
    text = " ".join(pages(rio))
    figures = figures_in(panel(rio_home()))
    assert len(figures) == 9
    assert [figure for figure in figures.values() if plain(figure) not in text] == []


def test_the_customer_is_told_what_is_uncertain(rio):
    texts = pages(rio)
    assert "ANEEL has not set the Fio B rule from 2029" in texts[1]
    assert "Why the bill does not reach zero" in texts[4]
    assert "Unconfirmed" in texts[7]
    assert not any(mark in " ".join(texts) for mark in ("Draft", "Demo:"))


def test_fonts_are_embedded_and_charts_are_vectors(rio):
    assert not any(page.images for page in rio.pages)
    for page in rio.pages:
        for font in page["/Resources"]["/Font"].values():
            descriptor = font.get_object()["/DescendantFonts"][0]["/FontDescriptor"]
            assert "Source-Sans-Pro" in descriptor["/FontName"] and "/FontFile2" in descriptor


def test_title_and_language_follow_the_active_language():
    with translation.override("pt-br"):
        pdf = rendered(flat_quote(total=1000), **SENT)
    assert pdf.metadata.title.endswith("0042-2 · Cliente demo 1")
    assert pdf.root_object["/Lang"] == "pt-br"
    assert "€ 1.000,00" in pages(pdf)[1]


def test_a_demo_draft_says_so_on_every_page():
    for text in pages(rendered(flat_quote(years=1), {"is_demo": True})):
        assert "Draft" in text and "Demo: not a real offer" in text


def test_forty_years_and_twelve_roofs_keep_to_their_pages():
    document = rio_home(years=40, production=None, site={"place": "Rio de Janeiro, RJ"})
    document["system"]["roofs"] = [{"tilt": 15, "azimuth": 30 * turn, "panels": 7} for turn in range(12)]
    texts = pages(rendered(document, **SENT))
    assert len(texts) == 8
    assert "330°" in texts[2] and "Year 0 is the investment" in texts[5]


def test_large_figures_keep_to_their_pages():
    texts = pages(rendered(flat_quote("COP", price=90_000, total=4.2e9, kwh=260_000), **SENT))
    assert len(texts) == 8 and "4,200,000,000" in texts[1]


def test_a_companys_texts_stay_text_and_its_logo_is_shown():
    png = BytesIO()
    Image.new("RGB", (300, 80), "red").save(png, "PNG")
    company = {
        "logo": "data:image/png;base64," + base64.b64encode(png.getvalue()).decode(),
        "name": "</style><b>Sol & Cia",
        "legal_text": "A <i>long</i> clause. " * 170 + "The last clause.",
    }
    pdf = rendered(flat_quote(), company, **SENT)
    text = " ".join(pages(pdf))
    assert pdf.pages[0].images[0].image.size == (300, 80)
    assert all(part in text for part in ("</style><b>Sol & Cia", "<i>long</i>", "The last clause."))


def test_the_fetcher_gives_data_and_static_files():
    assert Fetcher()("data:text/plain,sun").read() == b"sun"
    assert b"@page" in Fetcher()(STATIC_ORIGIN + "css/pdf.css").read()


def test_the_fetcher_refuses_all_else(tmp_path, live_server):
    secret = tmp_path / "secret.txt"
    secret.write_text("private")
    escapes = ("../" * 12 + str(secret), "%2e%2e/" * 12 + str(secret), str(secret), "css")
    for url in (
        secret.as_uri(),
        f"{live_server.url}/static/css/pdf.css",
        *(STATIC_ORIGIN + e for e in escapes),
    ):
        with pytest.raises(ValueError, match="may not load"):
            Fetcher()(url)
