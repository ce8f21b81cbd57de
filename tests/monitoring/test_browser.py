from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from tenants.scoping import company_scope
from tests.browser import serious_accessibility_faults
from tests.monitoring.plants import accepted_proposal


def export_with_an_outage(folder):
    today = timezone.localdate()
    rows = [
        f"{today - timedelta(days=ago)},{0 if ago in (4, 5) else 20 + ago % 3}" for ago in range(12, 0, -1)
    ]
    path = folder / "inverter.csv"
    path.write_text("\n".join(["Date,Energy (kWh)", *rows]))
    return path


@pytest.mark.browser
def test_from_an_accepted_proposal_through_upload_to_an_alert(
    company, owner, open_page, sign_in, tmp_path, mailoutbox
):
    with company_scope(company):
        proposal = accepted_proposal(years=2)
    page = open_page()
    sign_in(page, owner)
    page.goto(reverse("proposal-detail", args=[company.slug, proposal.pk]))
    page.get_by_role("button", name="Make it a plant").click()
    expect(page.get_by_text("No readings yet")).to_be_visible()

    page.get_by_role("link", name="Upload readings").click()
    page.set_input_files("input[type=file]", export_with_an_outage(tmp_path))
    page.get_by_role("button", name="Confirm").click()
    page.get_by_role("button", name="Start the plant on").click()
    expect(page.locator("[data-figure=measured]")).to_have_text("209 kWh")
    expect(page.locator(".calendar .day-zero").first).to_be_visible()
    assert serious_accessibility_faults(page) == []

    page.get_by_role("link", name="No output").click()
    page.get_by_label("Comment").fill("The breaker had tripped.")
    page.get_by_role("button", name="Acknowledge").click()
    expect(page.get_by_text("Being handled")).to_be_visible()
    page.get_by_role("button", name="Close the alert").click()
    expect(page.get_by_role("button", name="Close the alert")).to_have_count(0)
    expect(page.get_by_text("The breaker had tripped.")).to_be_visible()
    assert [mail.to for mail in mailoutbox] == [[owner.email]]
