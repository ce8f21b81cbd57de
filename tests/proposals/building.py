"""Ways to fill in the builder, with and without a browser."""

import html
import json
import re

from proposals.builder.form import BuilderForm
from proposals.drafts.defaults import blank_document
from tenants.access import Access
from tenants.routing import company_url
from tenants.scoping import company_scope

MONTHS = ["720", "690", "640", "520", "430", "380", "370", "390", "430", "500", "570", "680"]
RIO = {
    "site-place": "rio de janeiro",
    "site-start": "2027-02",
    "tariff-code": "light",
    "tariff-connection": "two_phase",
    "consumption-mode": "months",
    "consumption-months": MONTHS,
}


def typed(company, changes=None, base=RIO, role="rep"):
    with company_scope(company):
        return BuilderForm(Access(company, role), blank_document(company)).as_typed() | base | (changes or {})


def live_state(browser, company, changes=None, base=RIO):
    page = browser.post(company_url(company, "proposal-calculate"), typed(company, changes, base)).text
    return json.loads(html.unescape(re.search(r'data-state="([^"]*)"', page)[1]))


def add_client_and_open_builder(page, company, name="Cliente de teste"):
    page.goto(company_url(company, "client-new"))
    page.fill("[name=name]", name)
    page.click("main .button-primary")
    page.wait_for_selector("#builder")


def choose_town(page, text, label):
    page.locator("[name=site-place]").press_sequentially(text)
    page.get_by_role("option", name=label, exact=True).click()


def figure(page, name):
    return page.locator(f"#results [data-figure={name}]")
