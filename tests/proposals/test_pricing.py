import re
from decimal import Decimal
from io import BytesIO

import pytest
from django.urls import reverse
from playwright.sync_api import expect
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from calculations import InputError, run_quote
from proposals.builder.form import BuilderForm
from proposals.drafts.services import create_proposal, update_proposal
from proposals.equipment.services import delete_equipment
from proposals.models import Battery, Client, DiscountApproval, Inverter, Kit, Panel, Proposal
from proposals.options.services import add_option
from proposals.pdf.document import render_proposal
from proposals.pricing import approvals
from proposals.pricing.book import save_rules
from proposals.quoting.calculation import calculate
from proposals.revisions.services import send_proposal
from tenants.access import Access
from tenants.models import Membership
from tenants.routing import company_url
from tenants.scoping import company_scope
from tests.browser import serious_accessibility_faults
from tests.calculations.cases import rio_home
from tests.proposals.building import typed

RULES = {"method": "cost_plus", "cost_per_kwp": 0, "fixed_cost": Decimal("1357.91")}
RULES |= {"margin": Decimal("0.1"), "tax_share": Decimal("0.06"), "commission_share": Decimal("0.04")}
# (10 × 613.37 + 2,468.39 + 1,357.91) / 0.8
LIST_PRICE = 12_450
SECRETS = re.compile(r"613[.,]37|468[.,]39|357[.,]91|219[.,]73|642[.,]09|costing|unit_cost")


@pytest.fixture
def book(company):
    with company_scope(company):
        panel = Panel.objects.create(
            model="P 500", power_w=500, footprint_m2=2, cost="613.37", is_default=True
        )
        inverter = Inverter.objects.create(model="I 4", power_kw=4, cost="2468.39")
        Inverter.objects.create(model="No cost", power_kw="4.2")
        battery = Battery.objects.create(
            model="<b>Cell",
            voltage=48,
            capacity_ah=100,
            depth_of_discharge=1,
            life_years=9,
            cost="3219.73",
            price=5000,
        )
        kit = Kit.objects.create(model="Kit", panel=panel, panel_count=8, inverter=inverter, cost="4642.09")
        save_rules(company, RULES | {"discount_limit": Decimal("0.05")})
    return {"panel": panel, "battery": battery, "kit": kit}


def document(book, panels=10, **price):
    system = {"panel_id": book["panel"].pk, "inverter_id": "auto", "roofs": [{"panels": panels}]}
    return rio_home(years=2) | {
        "system": system,
        "price": price,
        "production": {"monthly_kwh": [120] * 12, "kwp": 1},
    }


def draft(book, **price):
    client = Client.objects.create(name="Cliente de teste", language="pt-br")
    return create_proposal(client, document(book, **price), None)


def state(proposal, user):
    return approvals.standing(proposal, calculate(proposal.document, proposal.company), user).state


def test_the_book_prices_a_quote_that_then_stands_alone(book, in_company):
    calculation = calculate(document(book), in_company)
    assert calculation.result["price"] == run_quote(calculation.document)["price"] == LIST_PRICE
    assert calculation.result["pricing"]["costing"]["margin_share"] == pytest.approx(0.1)


def test_a_kit_and_extras_in_the_builder(book, company, rep, signed_in, catalogue):
    with company_scope(company):
        client = Client.objects.create(name="Cliente de teste")
    extras = {
        "extras": ["a", "b"],
        "extras-a-item": f"battery_id:{book['battery'].pk}",
        "extras-a-quantity": "2",
    }
    extras |= {"extras-b-name": "Crane", "extras-b-unit_price": "500", "price-discount": "100"}
    signed_in(rep).post(
        company_url(company, "proposal-new", client.pk),
        typed(company, {"system-kit": book["kit"].pk} | extras),
    )
    with company_scope(company):
        proposal = Proposal.objects.get()
        assert (proposal.kwp, proposal.price) == (4, (4642.09 + 1357.91) / 0.8 + 10_000 + 500 - 100)
        for used in book.values():
            with pytest.raises(InputError, match="cannot be deleted"):
                delete_equipment(used)
        with pytest.raises(InputError, match="kit's 8 panels"):
            calculate(
                document(book) | {"system": {"kit_id": book["kit"].pk, "roofs": [{"panels": 9}]}}, company
            )


def test_a_reps_edit_in_the_builder_keeps_costs(book, in_company, rep, signed_in):
    extra = {"name": "Crane", "unit_price": 900, "unit_cost": 219.73}
    proposal = draft(book, extras=[extra], costing={"kit": 8000, "margin": 0.2})
    proposal = update_proposal(proposal, proposal.document | {"site": {"place": "Niterói, RJ"}})
    url, browser = company_url(in_company, "proposal-edit", proposal.pk), signed_in(rep)
    assert not SECRETS.search(browser.get(url).text)
    posted = BuilderForm(Access(in_company, "rep"), proposal.document).as_typed()
    browser.post(
        url, posted | {"version": proposal.version, "extras-0-name": "Hoist", "price-total": "13000"}
    )
    proposal.refresh_from_db()
    assert proposal.document["price"] == {
        "total": 13_000,
        "extras": [extra | {"id": "0", "name": "Hoist"}],
        "costing": {"kit": 8000, "margin": 0.2},
    }


def test_every_way_under_the_list_price_counts_as_a_discount(book, in_company, rep):
    cheap_battery = [{"battery_id": book["battery"].pk, "unit_price": 4000}]
    over = [
        {"discount_share": 0.0501},
        {"discount": 623},
        {"total": 11_827},
        {"per_kwp": [{"price": 2365}]},
        {"total": 12_000, "discount_share": 0.02},
        {"extras": cheap_battery},
        {"costing": {"kit": 100, "margin": 0}},
    ]
    assert {state(draft(book, **price), rep) for price in over} == {"needed"}
    within = [{}, {"discount_share": 0.05}, {"total": 11_827.5}, {"total": 20_000, "discount_share": 0.2}]
    assert {state(draft(book, **price), rep) for price in within} == {"not_needed"}
    own_panel = create_proposal(Client.objects.first(), rio_home(years=1), None)
    assert state(own_panel, rep) == "needed"


def test_owners_and_reps_with_a_limit_of_their_own_need_no_approval(book, in_company, rep, owner):
    proposal = draft(book, discount_share=0.08)
    assert (state(proposal, owner), state(proposal, rep)) == ("not_needed", "needed")
    save_rules(in_company, {}, {Membership.objects.get(user=rep): Decimal("0.08")})
    assert (state(proposal, rep), state(proposal, None)) == ("not_needed", "needed")


def test_an_approval_is_mailed_and_covers_no_bigger_discount(
    book, in_company, rep, owner, settings, mailoutbox, django_capture_on_commit_callbacks
):
    settings.SENDS_EMAIL = True
    proposal = draft(book, discount_share=0.1)
    with django_capture_on_commit_callbacks(execute=True):
        for _twice in range(2):
            asked = approvals.request_approval(proposal, rep, "A rival's offer", "http://testserver")
        with pytest.raises(InputError, match="needs an owner's approval"):
            send_proposal(proposal, rep)
        approvals.decide(asked, owner, approve=True, answer="Once", site_url="http://testserver")
    assert [mail.to for mail in mailoutbox] == [[owner.email], [rep.email]]
    assert "A rival's offer" in mailoutbox[0].body
    with pytest.raises(InputError, match="already answered"):
        approvals.decide(asked, owner, approve=False, answer="", site_url="")
    for changed, expected in [
        (document(book, discount_share=0.09), "approved"),
        (document(book, discount_share=0.11), "needed"),
        (document(book, panels=20, discount_share=0.1), "needed"),
    ]:
        assert state(update_proposal(proposal, changed), rep) == expected


def test_the_api_refuses_to_send_until_an_owner_approves(book, in_company, api_client):
    seller, boss, pk = api_client(in_company, "rep"), api_client(in_company), draft(book, total=11_000).pk
    send, discount = (reverse(name, args=[pk]) for name in ("api-proposal-send", "api-proposal-discount"))
    assert seller.get(discount).json()["list_price"] == LIST_PRICE
    for decision, status in (("refuse", 400), ("approve", 200)):
        asked = seller.post(discount, {"reason": "Please"}, format="json").json()["id"]
        url = reverse(f"api-discount-approval-{decision}", args=[asked])
        assert [key.post(url, {}, format="json").status_code for key in (seller, boss)] == [403, 200]
        assert seller.post(send, {}, format="json").status_code == status
    refused = boss.patch(reverse("api-pricing-rules"), {"margin": 0.9}, format="json")
    assert (refused.status_code, "95%" in refused.text) == (400, True)


def test_costs_reach_owners_only(book, in_company, rep, owner, signed_in, api_client, client):
    proposal = draft(book, extras=[{"battery_id": book["battery"].pk}], discount=450)
    revision = send_proposal(proposal, rep)
    pages = [("equipment-list",), ("proposal-price", proposal.pk)]
    for user, key, sees in ((rep, "rep", False), (owner, "owner", True)):
        browser, api = signed_in(user), api_client(in_company, key)
        texts = [browser.get(company_url(in_company, *page)).text for page in pages]
        resources = ("panel-list", "inverter-list", "battery-list", "kit-list", "pricing-rules")
        texts += [api.get(reverse(f"api-{name}")).text for name in resources]
        texts.append(api.get(reverse("api-revision-detail", args=[revision.pk])).text)
        texts.append(api.post(reverse("api-quotes"), document(book), format="json").text)
        workbook = browser.get(company_url(in_company, "proposal-xlsx", proposal.pk)).getvalue()
        sheets = CalamineWorkbook.from_filelike(BytesIO(workbook))
        texts.append(str([sheets.get_sheet_by_name(name).to_python() for name in sheets.sheet_names]))
        assert [bool(SECRETS.search(text)) for text in texts] == [sees] * len(texts)

    pdf = PdfReader(BytesIO(render_proposal(revision.result, revision.snapshot, revision.document)))
    printed = " ".join(" ".join(page.extract_text() for page in pdf.pages).split())
    for line in ("R$ 12.450,00", "<b>Cell: R$ 5.000,00", "R$ 450,00", "R$ 17.000,00"):
        assert line in printed
    page = client.get(reverse("customer-proposal", args=[revision.token]))
    assert page.status_code == 200
    assert not SECRETS.search(printed + page.text + str(revision.snapshot))


@pytest.mark.browser
def test_a_rep_asks_and_an_owner_approves(open_page, book, company, rep, owner, sign_in):
    with company_scope(company):
        proposal = draft(book, discount_share=0.1)
    seller, boss = open_page(390), open_page()
    sign_in(seller, rep)
    seller.goto(company_url(company, "proposal-price", proposal.pk))
    seller.fill("[name=reason]", "<i>Rival</i>")
    seller.get_by_role("button", name="Ask for approval").click()
    expect(seller.locator("#discount")).to_contain_text("Waiting for approval")
    assert not serious_accessibility_faults(seller)
    sign_in(boss, owner)
    boss.goto(company_url(company, "price-approvals"))
    expect(boss.locator("main")).to_contain_text("<i>Rival</i>")
    boss.get_by_role("button", name="Approve").click()
    expect(boss.locator("main")).to_contain_text("No discount waits")
    with company_scope(company):
        assert DiscountApproval.objects.get().decided_by == owner


IN_PESOS = {"tariff": {"rule": "flat", "currency": "COP", "price": 900}}


def test_the_book_neither_prices_nor_vouches_for_a_quote_in_another_currency(book, in_company, rep):
    with pytest.raises(InputError, match="prices are in BRL"):
        calculate(document(book) | IN_PESOS, in_company)
    typed_price = update_proposal(draft(book), document(book, total=LIST_PRICE) | IN_PESOS)
    assert state(typed_price, rep) == "needed"


def test_a_proposals_options_are_in_one_currency(book, in_company):
    option = add_option(draft(book))
    with pytest.raises(InputError, match="one currency"):
        update_proposal(option, document(book, total=15_000_000) | IN_PESOS)
