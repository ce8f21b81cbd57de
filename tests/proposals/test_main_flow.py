import re
from io import BytesIO

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser import serious_accessibility_faults
from tests.proposals.building import MONTHS, add_client_and_open_builder, choose_town, figure
from tests.world import sign_in

pytestmark = [pytest.mark.browser, pytest.mark.usefixtures("catalogue")]
HEADLINES = ["kwp", "price", "bill-before", "bill-after", "payback", "irr", "npv"]
PASTE = """(box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text", text);
    box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def squeezed(text):
    return "".join(text.split())


@pytest.fixture
def builder(open_page, rep, company):
    page = open_page(locale="pt-BR")
    sign_in(page, rep)
    add_client_and_open_builder(page, company)
    choose_town(page, "rio de jan", "Rio de Janeiro, RJ")
    expect(page.locator("[name=tariff-code]")).to_have_value("light")
    page.check("[name=tariff-connection][value=two_phase]")
    return page


def test_from_sign_in_to_the_customers_download(builder, open_page):
    page = builder
    page.check("[name=consumption-mode][value=months]")
    page.locator("[name=consumption-months]").first.evaluate(PASTE, "\t".join(MONTHS) + "\r\n")
    expect(figure(page, "kwp")).to_be_visible()
    page.fill("[name=roofs-0-panels]", "10")
    page.fill("[name=price-total]", "15.432,10")
    expect(figure(page, "kwp")).to_contain_text("5,85")
    expect(figure(page, "price")).to_contain_text("15.432")
    expect(page.locator("#results .main-svg").first).to_be_visible()
    assert not serious_accessibility_faults(page)
    shown = [figure(page, name).inner_text() for name in HEADLINES]

    page.click("[name=send]")
    customer = open_page(width=390)
    customer.goto(page.input_value("#customer-link"))
    with customer.expect_download() as download:
        customer.locator("a[href*=pdf]").first.click()
    pdf = PdfReader(BytesIO(download.value.path().read_bytes()))
    text = squeezed("".join(sheet.extract_text() for sheet in pdf.pages))
    assert [value for value in shown if squeezed(value) not in text] == []


def test_errors_and_roofs_update_without_a_reload(builder):
    page = builder
    error = page.locator("[data-field=consumption-average] .error")
    page.fill("[name=consumption-average]", "-500")
    expect(error).not_to_be_empty()
    expect(page.locator("[name=consumption-average]")).to_have_value("-500")
    page.fill("[name=consumption-average]", "1.200,5")
    expect(error).to_be_empty()

    page.fill("[name=roofs-0-panels]", "4")
    page.get_by_role("button", name="Adicionar telhado").click()
    page.keyboard.type("6")
    expect(figure(page, "kwp")).to_contain_text("5,85")
    page.locator("[data-remove-row]:visible").first.click()
    expect(figure(page, "kwp")).to_contain_text("3,51")

    glance = page.locator("#builder-glance")
    expect(glance).to_be_hidden()
    page.set_viewport_size({"width": 390, "height": 800})
    expect(glance).to_be_in_viewport()
    expect(glance).to_contain_text("3,51 kWp")
    page.fill("[name=consumption-average]", "-1")
    expect(glance).to_be_hidden()


def test_changes_during_a_slow_calculation_wait_for_it_and_the_last_one_shows(builder):
    page, held, logged = builder, [], []
    page.on("console", lambda message: message.type == "error" and logged.append(message.text))
    page.fill("[name=consumption-average]", "500")
    page.fill("[name=roofs-0-panels]", "4")
    expect(figure(page, "kwp")).to_contain_text("2,34")
    expect(page.locator("#results.htmx-request")).to_have_count(0)

    page.route(re.compile("calculate/$"), lambda route: route.continue_() if held else held.append(route))
    for panels in ("6", "8", "10"):
        page.fill("[name=roofs-0-panels]", panels)
        page.wait_for_timeout(500)
    expect(page.locator("#results.htmx-request")).to_have_count(1)
    expect(page.locator("#save-status")).to_have_text("Salvo")
    expect(figure(page, "kwp")).to_contain_text("2,34")
    held[0].continue_()
    expect(figure(page, "kwp")).to_contain_text("5,85")
    assert not logged


def test_work_is_saved_as_it_is_typed_and_a_second_editor_overwrites_nothing(builder, open_page, owner):
    first = builder
    first.fill("[name=consumption-average]", "500")
    expect(first.locator("#save-status")).to_have_text("Salvo")
    second = open_page()
    sign_in(second, owner)
    second.goto(first.url)
    expect(second.locator("[name=consumption-average]")).to_have_value("500")

    first.fill("[name=consumption-average]", "600")
    expect(first.locator("#save-status")).to_have_text("Salvo")
    second.fill("[name=consumption-average]", "700")
    expect(second.locator("#save-conflict")).to_contain_text("Someone else saved")
    first.reload()
    expect(first.locator("[name=consumption-average]")).to_have_value("600")
