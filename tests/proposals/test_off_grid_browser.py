import pytest
from playwright.sync_api import expect

from proposals.models import Client
from tenants.routing import company_url
from tenants.scoping import company_scope
from tests.browser import serious_accessibility_faults
from tests.monitoring.reporting import pdf_text
from tests.proposals.building import choose_town, figure


@pytest.mark.browser
def test_from_a_list_of_appliances_to_the_customers_pdf(open_page, sign_in, company, rep):
    with company_scope(company):
        Client.objects.create(name="Cabin", language="en")
    page = open_page()
    sign_in(page, rep)
    page.goto(company_url(company, "study-list"))
    page.get_by_role("link", name="Off-grid quote").click()
    page.locator("a[href*=off-grid]").first.click()
    page.wait_for_load_state()

    choose_town(page, "macapa", "Macapá, AP")
    for number, (name, watts, hours) in enumerate([("Freezer", "200", "10"), ("Lamps", "100", "5")]):
        if number:
            page.get_by_role("button", name="Add an appliance").click()
        for key, value in {"name": name, "watts": watts, "hours": hours}.items():
            page.locator(f"[name^=appliances-][name$=-{key}]").last.fill(value)
    page.fill("[name=diesel-fuel_price]", "7")
    expect(figure(page, "load")).to_have_text("2.5 kWh")
    assert serious_accessibility_faults(page) == []
    shown = {name: figure(page, name).inner_text() for name in ("kwp", "bank", "price")}

    page.click("[name=send]")
    customer = open_page(width=390)
    customer.goto(page.input_value("#customer-link"))
    expect(customer.locator("[data-figure=bank]")).to_have_text(shown["bank"])
    assert customer.evaluate("document.documentElement.scrollWidth") == 390
    with customer.expect_download() as download:
        customer.locator("a[href*=pdf]").first.click()
    text = pdf_text(download.value.path().read_bytes())
    assert [
        part for part in (*shown.values(), "Freezer", "Lamps") if " ".join(part.split()) not in text
    ] == []
