from io import BytesIO

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from proposals.models import Acceptance
from tenants.branding import set_logo
from tenants.routing import company_url
from tests.browser import serious_accessibility_faults


def watched(page, errors):
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    return page


def heaviest_logo():
    content = BytesIO()
    Image.fromarray(np.random.default_rng(1).integers(0, 256, (400, 1200, 3), "uint8")).save(content, "PNG")
    return BytesIO(content.getvalue())


@pytest.mark.browser
def test_from_the_reps_options_to_the_customers_signature(open_page, sign_in, company, proposal, large, rep):
    set_logo(company, heaviest_logo())
    errors, loaded = [], []
    desk = watched(open_page(), errors)
    sign_in(desk, rep)
    desk.goto(company_url(company, "proposal-detail", large.pk))
    desk.get_by_role("button", name="Add an option").click()
    expect(desk.get_by_text("You are editing the new option")).to_be_visible()
    desk.get_by_role("link", name="Overview").click()
    desk.get_by_text("This option").click()
    desk.get_by_label("Name of the option").fill("Best")
    desk.get_by_role("button", name="Rename").click()
    expect(desk.locator(".options [aria-current]")).to_contain_text("Best")
    desk.get_by_role("button", name="Send", exact=True).click(timeout=90_000)
    link = desk.locator("#customer-link").input_value()

    phone = watched(open_page(390), errors)
    phone.on("response", lambda response: loaded.append(response))
    phone.goto(link, wait_until="networkidle")
    assert any(response.url.endswith(".woff") for response in loaded)
    assert sum(len(response.body()) for response in loaded) < 500_000
    phone.get_by_role("link", name="See this option Best").click()
    stop = phone.locator(".stop:visible")
    expect(stop).to_contain_text("6% a year")
    quoted = stop.locator(".stop-total > b").first.inner_text()
    phone.get_by_role("slider").press("End")
    expect(stop).to_contain_text("12% a year")
    assert stop.locator(".stop-total > b").first.inner_text() != quoted
    with phone.expect_download() as download:
        phone.get_by_role("link", name="Download the PDF").click()
    assert "best" in download.value.suggested_filename
    phone.get_by_label("Your question").fill("When can you start?")
    phone.get_by_role("button", name="Send the question").click()
    expect(phone.get_by_text("Your question was sent")).to_be_visible()
    assert phone.evaluate("document.documentElement.scrollWidth") == 390
    assert serious_accessibility_faults(phone) == []

    phone.get_by_role("radio").nth(1).check()
    phone.get_by_role("button", name="Read the contract").click()
    expect(phone.get_by_text("The installer will supply and install")).to_be_visible()
    assert serious_accessibility_faults(phone) == []
    phone.get_by_label("Your full name").fill("Cliente Demo")
    phone.get_by_role("checkbox").check()
    phone.get_by_role("button", name="Accept the proposal").click()
    with phone.expect_download() as download:
        phone.get_by_role("link", name="Download the contract").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")
    assert Acceptance.objects.values_list("revision__option_name", "offer_index").get() == ("Best", 1)

    desk.get_by_role("link", name="Replies").click()
    desk.get_by_role("link", name="accepted proposal 0001").click()
    expect(desk.get_by_text("When can you start?")).to_be_visible()
    assert desk.locator("[data-count]").all_inner_texts() == ["1", "1", "1"]
    expect(desk.get_by_role("link", name="Edit")).to_have_count(0)
    assert serious_accessibility_faults(desk) == [] and errors == []
