import pytest
from playwright.sync_api import expect

from tests.browser import serious_accessibility_faults
from tests.uploads.samples import NOT_A_SERIES, hourly
from uploads.models import Upload

DROP = """(zone, text) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], "bakery.csv"));
  zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


def drop_correct_and_confirm(page):
    page.locator("[data-drop]").evaluate(DROP, hourly().decode())
    expect(page.get_by_text("588.0 kWh")).to_be_visible()
    assert not serious_accessibility_faults(page)
    page.select_option("[name=unit]", "MWh")
    expect(page.get_by_role("button", name="Confirm")).to_be_disabled()
    page.get_by_role("button", name="Read again").click()
    expect(page.get_by_text("588,000 kWh")).to_be_visible()
    page.get_by_role("button", name="Confirm").click()


@pytest.mark.browser
@pytest.mark.urls("tests.uploads.picker_site")
def test_drop_correct_a_guess_and_confirm_on_a_page_and_in_the_picker(open_page, rep, sign_in):
    page = open_page()
    sign_in(page, rep)
    page.goto("/c/aurora/uploads/new/")
    drop_correct_and_confirm(page)
    expect(page.get_by_text("Confirmed", exact=True)).to_be_visible()

    page.goto("/c/aurora/host/")
    page.fill("[name=note]", "kept")
    page.evaluate("host.addEventListener('input', (event) => (window.heard = event.target.value))")
    page.get_by_role("button", name="Upload a file").click()
    page.set_input_files("[name=files]", {"name": "no.csv", "mimeType": "text/csv", "buffer": NOT_A_SERIES})
    page.get_by_role("button", name="Choose another file").click()
    drop_correct_and_confirm(page)
    expect(page.locator("dialog")).to_have_count(0)

    upload = Upload._base_manager.get(subject="client:5")
    assert upload.is_confirmed and upload.options["unit"] == "MWh"
    assert page.input_value("[name=curve]") == page.evaluate("heard") == str(upload.pk)
    assert page.input_value("[name=note]") == "kept" and page.url.endswith("/host/")
