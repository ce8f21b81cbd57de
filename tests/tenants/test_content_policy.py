import re

import pytest
from django.conf import settings
from django.urls import reverse
from playwright.sync_api import expect

from proposals.drafts.services import create_proposal
from proposals.models import Client
from proposals.revisions.services import send_proposal
from tests.closing.deals import home, url
from tests.servers import wait_until
from tests.world import api_client

FORBIDDEN = re.compile(r"<style|<script(?![^>]* src=)|\son[a-z]+=|hx-on|[\"']js:|javascript:")


def test_scripts_come_only_from_our_files(client, db):
    for address in (reverse("sign-in"), reverse("admin:login"), reverse("api-docs"), "/no-such-page/"):
        policy = client.get(address)["Content-Security-Policy"].split("; ")
        assert {"default-src 'none'", "script-src 'self'"} <= set(policy)
        assert [part for part in policy if "unsafe" in part] == ["style-src-attr 'unsafe-inline'"]


def test_no_page_s_template_holds_what_the_policy_forbids():
    """This reaches the pages that no browser test opens."""
    folder = settings.BASE_DIR / "templates"
    offenders = [path for path in folder.rglob("*.html") if FORBIDDEN.search(path.read_text())]
    assert offenders == [folder / "pdf" / "base.html"]


def test_a_pdf_leaves_the_browser_s_viewer_alone(company, catalogue):
    response = api_client(company).post(reverse("api-layout-sample"), {})
    assert response["Content-Type"] == "application/pdf"
    assert response["Content-Security-Policy"] == "frame-ancestors 'none'"


@pytest.mark.browser
def test_the_api_reference_and_a_customer_s_page_work_under_it(open_page, page_errors, in_company, rep):
    page = open_page()
    page.goto(reverse("api-docs"))
    page.get_by_text("/api/v1/audit/").click()
    expect(page.get_by_text("The audit trail, newest first")).to_be_visible()

    revision = send_proposal(create_proposal(Client.objects.create(name="Client"), home(), rep), rep)
    page, asked = open_page(), []
    page.on("request", lambda request: asked.append(request))
    page.goto(url(revision), wait_until="load")
    assert len(asked) > 3
    assert not any(revision.token in request.all_headers().get("referer", "") for request in asked)
    assert page_errors == []

    page.evaluate("document.head.append(Object.assign(document.createElement('script'), {text: '1'}))")
    wait_until(lambda: page.title() and page_errors)
    assert page_errors.pop().startswith("script-src-elem blocked inline")
