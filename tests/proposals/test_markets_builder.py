"""The builder beyond a Rio home, the check against a bill, and drafts whose tariff has moved."""

from decimal import Decimal
from io import BytesIO

import pytest
from python_calamine import CalamineWorkbook

from proposals.closing.links import revoke_links
from proposals.models import Client, Proposal
from proposals.quoting.calculation import calculate
from proposals.risk.services import current_result
from tariffs.models import TariffVersion
from tariffs.resolve import tariff_choices
from tenants.routing import company_url
from tests.proposals.building import RIO, live_state, typed
from tests.proposals.test_builder import resave
from tests.world import api_client, signed_in

pytestmark = pytest.mark.usefixtures("catalogue", "in_company")
WHITE = {
    f"tariff-{period}{key}": value
    for period in ("", "peak_", "middle_")
    for key, value in (("te", "0.3"), ("tusd", "0.6"), ("fio_b", "0.2"))
}
UNIT = {"units": ["5"], "units-5-name": "Sítio", "units-5-connection": "single_phase", "units-5-kwh": ["300"]}


@pytest.fixture
def browser(rep):
    return signed_in(rep)


@pytest.fixture
def quote(browser, company):
    def quote(changes=None, base=RIO):
        assert live_state(browser, company, changes, base)["errors"] == {}
        client = Client.objects.first() or Client.objects.create(name="Cliente")
        page = browser.post(company_url(company, "proposal-new", client.pk), typed(company, changes, base))
        assert page.status_code == 302, (page.context["form"].general_errors, page.context["form"].missing())
        proposal = Proposal.objects.first()
        resave(browser, proposal)
        assert Proposal.objects.first().version == 1
        return proposal, calculate(proposal.document, company).result

    return quote


def in_market(company, market):
    company.market = market
    company.save()
    return [code for code, _label in tariff_choices(company)]


def test_every_portuguese_tariff_quotes(company, quote):
    in_market(company, "PT")
    for code, label in tariff_choices(company):
        power = "27.6" if "above" in label else "6.9"
        answers = {
            "site-place": "Porto",
            "tariff-code": code,
            "tariff-power": power,
            "consumption-average": "500",
        }
        assert quote(base=answers)[1]["currency"] == "EUR"


def test_a_colombian_business_pays_the_contribution(company, quote):
    code = next(code for code in in_market(company, "CO") if "emcali" in code)
    answers = {
        "site-place": "Cali",
        "tariff-code": code,
        "tariff-customer_class": "commercial",
        "consumption-average": "5000",
    }
    lines = quote(base=answers)[1]["months"][0]["lines_before"]
    assert lines["contribution"] == pytest.approx(0.2 * lines["energy"])


@pytest.mark.parametrize(
    ("changes", "line"),
    [
        ({"tariff-modality": "green", "tariff-demand": "50", "consumption-profile": "factory"}, "demand"),
        ({"after-modality": "green", "after-demand": "30", "consumption-profile": "shop"}, "demand"),
        ({"tariff-modality": "white", "consumption-profile": "home", **WHITE}, "energy"),
        (
            {
                "tariff-modality": "social",
                "tariff-social_limits": "80",
                "tariff-social_discounts": "100",
                "tariff-te": "0.3",
                "tariff-tusd": "0.4",
                "tariff-fio_b": "0.2",
                "roofs-0-panels": "2",
            },
            "social",
        ),
        ({"tariff-regime": "gd3", "tariff-transmission": "0.1", "tariff-pd_tfsee": "0.01"}, "fio_b"),
    ],
)
def test_brazils_other_tariffs_quote(quote, changes, line):
    assert quote(changes)[1]["years"][0]["lines_after"][line] != 0


def test_a_time_of_use_tariff_asks_for_a_profile(browser, company):
    errors = live_state(browser, company, {"tariff-modality": "green", "tariff-demand": "50"})["errors"]
    assert "typical profile" in errors["consumption-profile"]


def test_another_unit_shares_the_distributor_and_enlarges_the_system(browser, company, quote):
    alone, shared = quote()[1], quote(UNIT)[1]
    assert shared["system"]["panels"] > alone["system"]["panels"]
    assert shared["sharing"]["units"][1]["years"][0]["savings"] > 0
    assert (
        "no Light tariff"
        in live_state(browser, company, UNIT | {"units-5-place": "Manaus"})["errors"]["units-5-place"]
    )


def test_a_tax_changes_on_a_typed_date(quote):
    months = quote({"changes": ["1"], "changes-1-from_month": "2027-06", "changes-1-icms": "0"})[1]["months"]
    assert [month["lines_before"]["icms"] > 0 for month in months[3:5]] == [True, False]


def test_a_draft_keeps_its_figures_until_it_is_recalculated(browser, company, quote):
    proposal, saved = quote()
    TariffVersion.objects.update(te=Decimal("0.9"))
    detail, send = (company_url(company, name, proposal.pk) for name in ("proposal-detail", "proposal-send"))
    page = browser.get(detail)
    assert page.context["shown"].result["months"] == saved["months"]
    assert "The tariff has changed" in page.text
    assert "Recalculate it before sending" in browser.post(send, follow=True).text

    page = browser.post(company_url(company, "proposal-refresh", proposal.pk), follow=True)
    assert page.context["shown"].result["years"][0]["savings"] > saved["years"][0]["savings"]
    assert "The tariff has changed" not in page.text


def test_a_bill_is_checked_and_its_cosip_adopted_for_the_client(browser, company, quote):
    proposal = quote()[0]
    url = company_url(company, "proposal-bill", proposal.pk)
    # 400 kWh × 0.88056 / (0.9413 × 0.76) = 492.35, and the town adds 60.
    bill = {"bill-month": "2026-11", "bill-kwh": "400", "bill-total": "552.35"}
    found = browser.post(url, bill).context["found"]
    assert (found["agrees"], found["implied_cosip"]) == (False, 60)
    assert browser.post(url, bill | {"taxes-cosip": "60"}).context["found"]["agrees"]

    browser.post(url, bill | {"implied": ""})
    proposal.refresh_from_db()
    assert proposal.tariff["cosip"] == [{"amount": 60}]
    fresh = browser.get(company_url(company, "proposal-new", proposal.client_id)).context["form"]
    assert fresh.parts["tariff"].initial["cosip"] == 60
    answer = api_client(company, "rep").post(
        f"/api/v1/proposals/{proposal.pk}/bill-check/", {"month": "2026-11", "kwh": 400, "total": 552.35}
    )
    assert answer.json()["agrees"]


def test_the_workbook_and_the_investors_view_stay_on_the_drafts_tariff(browser, company, quote):
    def bills():
        content = browser.get(company_url(company, "proposal-xlsx", proposal.pk)).getvalue()
        return CalamineWorkbook.from_filelike(BytesIO(content)).get_sheet_by_name("Months").to_python()

    proposal, saved = quote()
    before = bills()
    TariffVersion.objects.update(te=Decimal("0.9"))
    assert bills() == before
    assert current_result(proposal)["offers"] == saved["offers"]


def test_a_sent_proposal_on_an_old_tariff_can_be_recalculated_and_sent_again(browser, company, quote):
    proposal, saved = quote()
    detail, send, refresh = (
        company_url(company, f"proposal-{name}", proposal.pk) for name in ("detail", "send", "refresh")
    )
    browser.post(send)
    TariffVersion.objects.update(te=Decimal("0.9"))
    assert refresh not in browser.get(detail).text
    revoke_links(proposal)
    page = browser.post(send, follow=True)
    assert "Recalculate it before sending" in page.text and refresh in page.text
    assert page.context["shown"].result["months"] == saved["months"]
    browser.post(refresh)
    browser.post(send)
    assert proposal.revisions.count() == 2
