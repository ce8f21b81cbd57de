import pytest
from playwright.sync_api import expect

from tenants import jobs
from tenants.models import Job
from tests.browser import serious_accessibility_faults
from tests.tenants.test_branding import picture
from tests.world import PASSWORD

pytestmark = pytest.mark.browser


def assert_usable(page):
    assert serious_accessibility_faults(page) == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_an_owner_sets_the_brand_and_a_rep_joins(open_page, sign_in, owner):
    page = open_page(390)
    sign_in(page, owner)
    page.get_by_role("link", name="Settings").click()
    page.get_by_label("Brand colour").fill("#ffd400")
    page.set_input_files("[name=logo]", {"name": "a.png", "mimeType": "image/png", "buffer": picture()})
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".topbar img")).to_have_js_property("naturalWidth", 40)
    assert_usable(page)

    page.get_by_role("link", name="Team").click()
    page.get_by_label("E-mail").fill("new@example.com")
    page.get_by_role("button", name="Invite").click()
    link = page.get_by_label("Invitation link").input_value()
    assert_usable(page)

    guest = open_page(390)
    guest.goto(link)
    assert_usable(guest)
    guest.get_by_label("Your name").fill("New rep")
    for field in ("new_password1", "new_password2"):
        guest.fill(f"[name={field}]", PASSWORD)
    guest.get_by_role("button", name="Accept").click()
    expect(guest.get_by_text("Welcome to Aurora Solar")).to_be_visible()
    guest.locator(".topbar summary").click()
    guest.get_by_role("button", name="Sign out").click()
    expect(guest.get_by_role("heading", name="Sign in")).to_be_visible()


def test_a_page_follows_a_job_through_cancel_and_retry(open_page, sign_in, owner, company, monkeypatch):
    monkeypatch.setitem(jobs.KINDS, "test", jobs.Kind(lambda job: None, jobs.Permission.SELL, 1, jobs.BULK))
    job = Job.objects.create(company=company, kind="test", language="en", state="running")
    page = open_page()
    sign_in(page, owner)
    page.goto(f"/c/aurora/jobs/{job.pk}/")
    job.report(0.4)
    expect(page.locator("progress")).to_have_attribute("value", "40")
    page.get_by_role("button", name="Cancel").click()
    page.get_by_role("button", name="Try again").click()
    expect(page.get_by_text("Done")).to_be_visible()
