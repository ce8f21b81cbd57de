from io import BytesIO

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from proposals.models import Proposal
from tenants.routing import company_url
from tests.browser import serious_accessibility_faults
from tests.proposals.building import figure
from tests.proposals.test_main_flow import builder, squeezed  # noqa: F401
from tests.world import sign_in

pytestmark = [pytest.mark.browser, pytest.mark.usefixtures("catalogue")]


def test_from_comparing_offers_to_the_investors_view(builder, open_page, owner, company):  # noqa: F811
    page = builder
    page.fill("[name=consumption-average]", "600")
    expect(figure(page, "kwp")).to_be_visible()
    for kind in ("loan", "ppa"):
        page.click("[data-adder] > summary")
        page.click(f"[hx-get$='kind={kind}']")
        expect(page.locator(f"#results [data-offer={kind}]")).to_be_visible()
    expect(page.locator("[data-chart=offers] .scatterlayer .trace")).to_have_count(3)
    compared = page.locator(".comparison b").all_inner_texts()
    page.click("button[form=builder]:not([name])")
    expect(page.locator(".notice-success")).to_be_visible()

    proposal = Proposal._base_manager.get()
    page.goto(company_url(company, "proposal-detail", proposal.pk))
    expect(page.locator("a[href$='/investor/']")).to_have_count(0)
    page.click("a[href$='/risk/']")
    page.click("[name=analyse]")
    promise = page.locator(".risk-words h2").inner_text()
    assert "9 de" in promise or "9 of" in promise
    page.locator(".chooser a").last.click()
    expect(page.locator(".risk-words h2")).not_to_have_text(promise)
    expect(page.locator(".tornado tbody tr")).to_have_count(7)
    assert not serious_accessibility_faults(page)

    page.goto(company_url(company, "proposal-detail", proposal.pk))
    page.click("form[action$='/send/'] button", timeout=90_000)
    customer = open_page(width=390)
    customer.goto(page.input_value("#customer-link"))
    expect(customer.get_by_role("heading", name=promise)).to_be_visible()
    assert not serious_accessibility_faults(customer)
    with customer.expect_download() as download:
        customer.locator("a[href*=pdf]").first.click()
    pdf = PdfReader(BytesIO(download.value.path().read_bytes()))
    text = squeezed("".join(sheet.extract_text() for sheet in pdf.pages))
    assert len(compared) == 6
    assert [value for value in [*compared, promise] if squeezed(value) not in text] == []

    investor_url = company_url(company, "proposal-investor", proposal.pk)
    assert page.goto(investor_url).status == 403
    owners = open_page(locale="pt-BR")
    sign_in(owners, owner)
    owners.goto(company_url(company, "proposal-detail", proposal.pk))
    owners.click("a[href$='/investor/']")
    expect(owners.locator("[data-figure=irr]")).to_contain_text("%")
    expect(owners.locator(".plot .main-svg").first).to_be_visible()
    assert not serious_accessibility_faults(owners)
