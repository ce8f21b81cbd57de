import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from offgrid.demo import FOLDER
from tenants.routing import company_url
from tests.browser import serious_accessibility_faults


@pytest.mark.browser
def test_from_importing_communities_to_the_pdf(open_page, sign_in, company, rep):
    page = open_page()
    sign_in(page, rep)
    page.goto(company_url(company, "study-list"))
    page.get_by_role("link", name="New study").click()
    page.fill("[name=name]", "Matapi")
    page.fill("[name=discount_rate]", "14.25")
    page.get_by_role("button", name="Create the study").click()

    page.set_input_files("[name=file]", FOLDER / "communities.csv")
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_text("Communities imported: 12.")).to_be_visible()

    page.get_by_role("link", name="River and line").click()
    page.set_input_files("[name=river-file]", FOLDER / "river.csv")
    page.locator("[name=river-speed_m_s]").first.fill("1")
    page.click("[name=save][value=river]")
    expect(page.get_by_text("Points: 94")).to_be_visible()
    page.set_input_files("[name=grid-file]", FOLDER / "line.csv")
    page.click("[name=save][value=grid]")
    expect(page.get_by_text("Points: 124")).to_be_visible()

    page.get_by_role("button", name="Calculate").click()
    expect(page.get_by_role("heading", name="Solar costs least in 11 of 12 communities")).to_be_visible()
    expect(page.locator(".plot .main-svg").first).to_be_visible()
    assert serious_accessibility_faults(page) == []

    page.select_option("[name=best]", "Grid extension")
    expect(page.locator(".ranking tbody tr")).to_have_count(1)
    name = page.locator(".ranking tbody th").inner_text()
    scale = page.locator(".map-scale").inner_text()
    page.get_by_role("button", name="Zoom in").click()
    expect(page.locator(".map-scale")).not_to_have_text(scale)
    page.get_by_role("button", name="Zoom out").click()
    expect(page.locator(".map-scale")).to_have_text(scale)
    page.locator("[data-layer]").nth(4).click(force=True)
    expect(page.get_by_role("heading", name=name)).to_be_visible()

    with page.expect_download() as download:
        page.get_by_role("link", name="PDF").click()
    cover = PdfReader(download.value.path()).pages[0].extract_text()
    assert "Aurora Solar" in cover and "Solar costs least in 11 of 12 communities" in cover
