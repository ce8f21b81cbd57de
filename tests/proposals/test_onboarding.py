import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tenants.routing import company_url
from tests.browser import serious_accessibility_faults
from tests.proposals.building import choose_town, figure
from tests.world import PASSWORD


def test_only_owners_see_the_checklist_and_they_can_hide_it(company, owner, rep, signed_in):
    browser, url = signed_in(owner), company_url(company, "proposal-list")
    assert 'id="checklist"' in browser.get(url).text
    assert 'id="checklist"' not in signed_in(rep).get(url).text
    browser.post(company_url(company, "start-hide"))
    assert 'id="checklist"' not in browser.get(url).text


@pytest.mark.browser
def test_from_sign_up_to_the_first_proposal(catalogue, open_page):
    page, errors = open_page(), []
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))

    def submit(values):
        assert not serious_accessibility_faults(page)
        for name, value in values.items():
            page.fill(f"[name='{name}']", value)
        page.locator("main .button-primary").first.click()

    page.goto(reverse("sign-in"))
    page.get_by_role("link", name="Create your company's account").click()
    page.wait_for_url("**/sign-up/")
    submit(
        {"company_name": "Sol Novo", "name": "Test owner", "email": "new@example.com", "password": PASSWORD}
    )
    page.wait_for_url("**/start/brand/")
    submit({"colour": "#b4451f", "phone": "21 00000-0000"})
    page.wait_for_url("**/start/prices/")
    submit({"bands.1.price": "3"})
    expect(page.locator("[data-field='bands.1.price'] .error")).to_contain_text("per Wp")
    submit({"bands.1.price": "3000"})
    page.wait_for_url("**/clients/new/")
    pipeline = reverse("proposal-list", args=["sol-novo"])
    page.goto(pipeline)
    expect(page.locator("#checklist .is-done")).to_have_count(2)
    assert not serious_accessibility_faults(page)
    page.get_by_role("link", name="Make the first quote").click()
    page.wait_for_url("**/clients/new/")
    submit({"name": "Test client"})

    choose_town(page, "rio de jan", "Rio de Janeiro, RJ")
    expect(page.locator("[name=tariff-code]")).to_have_value("light")
    page.check("[name=tariff-connection][value=two_phase]")
    page.fill("[name=consumption-average]", "500")
    page.fill("[name=roofs-0-panels]", "10")
    expect(figure(page, "price")).to_contain_text("17,550")
    # With no worker, the PDF is rendered inside this request.
    page.click("[name=send]", timeout=120_000)
    page.wait_for_selector("#customer-link")
    page.goto(pipeline)
    expect(page.locator("#checklist")).to_have_count(0)
    expect(page.locator("[data-stage=sent] b")).to_have_text("1")
    assert not serious_accessibility_faults(page)
    page.get_by_role("link", name="Sales", exact=True).click()
    expect(page.locator(".plot .main-svg").first).to_be_visible()
    assert not serious_accessibility_faults(page)
    assert not errors
