from datetime import date

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from calculations.monitoring.baseline import dates_between
from monitoring.models import Plant
from proposals.models import Client
from tenants.routing import company_url
from tenants.scoping import company_scope
from tests.browser import serious_accessibility_faults
from tests.monitoring.plants import accepted_proposal
from tests.monitoring.reporting import pdf_text


def a_poor_year(plant):
    year = timezone.localdate().year - 2
    days = dates_between(date(year, 1, 1), date(year, 12, 31))
    rows = [f"{day},{0.75 * kwh:.3f}" for day, kwh in zip(days, plant.baseline.expected(days), strict=True)]
    content = "\n".join(["Date,Energy (kWh)", *rows]).encode()
    return year, {"name": "inverter.csv", "mimeType": "text/csv", "buffer": content}


@pytest.mark.browser
def test_from_acceptance_through_upload_and_alert_to_the_annual_pdf(open_page, company, owner, sign_in):
    with company_scope(company):
        proposal = accepted_proposal(years=10)
        Client.objects.update(language="en")
    page = open_page()
    sign_in(page, owner)
    page.goto(company_url(company, "proposal-detail", proposal.pk))
    page.get_by_role("button", name="Make it a plant").click()
    page.get_by_role("link", name="Upload readings").first.click()
    plant = Plant._base_manager.get()
    year, export = a_poor_year(plant)
    page.set_input_files("[name=files]", export)
    page.get_by_role("button", name="Confirm").click()
    page.get_by_role("button", name="Start the plant on").click()
    tabs = page.get_by_role("navigation", name="Plant", exact=True)
    tabs.get_by_role("link", name="Alerts").click()
    expect(page.get_by_text("Low yield").first).to_be_visible()

    tabs.get_by_role("link", name="Reports").click()
    page.fill("[name=month]", f"{year}-06")
    page.get_by_role("button", name="Get the link").click()
    phone = open_page(390)
    phone.goto(page.input_value("#secret"))
    expect(phone.locator("[data-figure=yield]")).to_have_text("75%")
    assert not serious_accessibility_faults(phone)

    tabs.get_by_role("link", name="Reports").click()
    page.get_by_role("button", name="Review this year").click()
    expect(page.get_by_role("heading", name="The plant generated 75% of what was expected")).to_be_visible()
    assert not serious_accessibility_faults(page)
    npv = page.locator("[data-figure=npv]").first.inner_text()
    with page.expect_download() as download:
        page.get_by_role("link", name="Customer's copy (PDF)").click()
    text = pdf_text(download.value.path().read_bytes())
    assert all(part in text for part in ("Annual review, year 1", "75%", npv, "Self-financing", "option B"))
