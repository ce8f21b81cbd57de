import json
from io import BytesIO

import numpy as np
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from proposals.api.result_schema import SIZE_SEARCH
from proposals.drafts.services import create_proposal, update_proposal
from proposals.models import Client, Proposal
from proposals.quoting.calculation import calculate
from tenants import jobs
from tenants.models import Job
from tenants.routing import company_url
from tests.browser import serious_accessibility_faults
from tests.calculations.curves import factory
from tests.proposals.test_api_quotes import faults
from tests.proposals.test_examples import example
from tests.proposals.test_main_flow import builder, squeezed  # noqa: F401
from tests.uploads.samples import hourly
from tests.world import api_client, signed_in

ESCO = [{"kind": "shared_savings", "term_years": 10, "customer_share": 0.1}]
ASKED = {"goal": "npv", "coverage": "100", "margin": "10"}


def workshop(load=None, area=100, **changes):
    """Two kW all day, which four panels meet while the sun shines."""
    document = factory(np.full(8760, 2.0) if load is None else load, years=10, **changes)
    document["system"]["roofs"] = [{"panels": 2, "area_m2": area}]
    document["tariff"]["export_price"] = 0
    return document


def new(document):
    return create_proposal(Client.objects.create(name="Cliente"), document, None)


def search(api, proposal, **asked):
    url = f"/api/v1/proposals/{proposal.pk}/sizing/"
    started = api.post(url, asked)
    assert started.status_code == 202, started.json()
    jobs.run(started.json()["job"])
    return api.get(url).json()


def adopt(api, proposal, panels):
    return api.post(f"/api/v1/proposals/{proposal.pk}/sizing/adopt/", {"panels": panels})


def test_every_goal_has_its_choice_whichever_was_asked(in_company):
    found = search(api_client(in_company, "rep"), new(workshop()), goal="coverage")["sizing"]
    choices = {goal: (choice["panels"], choice["limit"]) for goal, choice in found["choices"].items()}
    assert choices == {"coverage": (20, "roof"), "npv": (4, "npv"), "match": (3, "match")}
    assert (found["goal"], found["limit"], len(found["curve"]["npv"])) == ("coverage", "roof", 20)
    assert faults({"schemas": {"Search": SIZE_SEARCH}}, "Search", found) == []


def test_adopting_fills_the_best_roof_first_and_drops_a_total_price(in_company, catalogue):
    document = example("rio-home") | {"years": 2, "price": {"total": 9000}, "sizing": None}
    document["system"]["panel"]["footprint_m2"] = 2
    document["system"]["roofs"] = [
        {"tilt": 30, "azimuth": azimuth, "area_m2": 10, "panels": 1} for azimuth in (180, 0)
    ]
    proposal, api = new(document), api_client(in_company, "rep")
    assert "Search again" in adopt(api, proposal, 7).text
    curve = search(api, proposal)["sizing"]["curve"]
    assert "from 1 to 10" in adopt(api, proposal, 11).text
    assert adopt(api, proposal, 7).json()["is_stale"] is False
    proposal.refresh_from_db()
    assert [roof["panels"] for roof in proposal.document["system"]["roofs"]] == [2, 5]
    assert not proposal.document.keys() & {"sizing", "price"}
    npv = calculate(proposal.document, in_company).result["offers"][0]["customer"]["npv"]
    assert npv == pytest.approx(curve["npv"][6])
    assert adopt(api, proposal, 3).status_code == 200
    proposal.refresh_from_db()
    assert [roof["panels"] for roof in proposal.document["system"]["roofs"]] == [0, 3]
    update_proposal(proposal, proposal.document | {"years": 3})
    assert adopt(api, proposal, 6).status_code == 400


def test_an_investors_floor_binds_a_rep_who_can_neither_see_nor_move_it(in_company, rep):
    proposal, reps = new(workshop(offers=ESCO)), api_client(in_company, "rep")
    owners = search(api_client(in_company), proposal, goal="coverage", min_irr=0.1234)["sizing"]
    assert owners["limit"] == "min_irr" and "investor" in owners["curve"]
    assert adopt(reps, proposal, 3).status_code == 200
    state = search(reps, proposal, margin=0.2)
    assert state["sizing"]["choices"]["coverage"] == owners["choices"]["coverage"]
    assert "min_irr" not in state["options"] and "investor" not in state["sizing"]["curve"]
    assert reps.post(f"/api/v1/proposals/{proposal.pk}/sizing/", {"min_irr": None}).status_code == 400

    browser, url = signed_in(rep), company_url(in_company, "proposal-sizing", proposal.pk)
    page = browser.get(url)
    assert "12.34" not in page.text and "min_irr" not in page.text
    assert len(json.loads(page.context["figure_json"])["data"]) == 2
    proposal.refresh_from_db()
    update_proposal(proposal, proposal.document | {"offers": [{"kind": "purchase"}]})
    assert browser.get(url).context["form"].initial["min_irr"] is None


@pytest.mark.parametrize(
    ("keys", "floor", "explanation"),
    [
        ({}, "400", "No size reaches the minimum IRR"),
        ({"area": 4}, "", "too small for one panel"),
        ({"load": np.zeros(8760)}, "", "no consumption"),
    ],
)
def test_no_size_is_explained(in_company, rep, keys, floor, explanation):
    proposal, browser = new(workshop()), signed_in(rep)
    Proposal.objects.update(document=workshop(**keys))
    url = company_url(in_company, "proposal-sizing", proposal.pk)
    browser.post(url, ASKED | {"min_irr": floor}, headers={"accept-language": "en"})
    jobs.run(Job.objects.get().pk)
    assert explanation in browser.get(url).text


def test_bad_options_start_nothing_and_new_ones_replace_a_waiting_job(in_company, rep):
    proposal, browser, api = new(workshop()), signed_in(rep), api_client(in_company)
    url = company_url(in_company, "proposal-sizing", proposal.pk)
    assert list(browser.post(url, ASKED | {"margin": "100"}).context["form"].errors) == ["margin"]
    for body in ({"min_ir": 0.1}, {"goal": "most"}, [1]):
        assert api.post(f"/api/v1/proposals/{proposal.pk}/sizing/", body).status_code == 400
    for goal in ("npv", "npv", "match"):
        browser.post(url, ASKED | {"goal": goal})
    assert [job.state for job in Job.objects.all()] == ["queued", "cancelled"]
    assert "/cancel/" in browser.get(url).text


@pytest.mark.browser
@pytest.mark.usefixtures("catalogue")
def test_upload_a_curve_optimise_adopt_and_download(builder, company):  # noqa: F811
    page = builder
    page.check("[name=consumption-mode][value=curve]")
    page.click("[data-upload-open*='kind=load']")
    page.set_input_files("[name=files]", {"name": "load.csv", "mimeType": "text/csv", "buffer": hourly(365)})
    page.get_by_role("button", name="Confirm").click()
    expect(page.locator("[data-chart=summer] .main-svg").first).to_be_visible()
    page.click("button[form=builder]:not([name])")
    expect(page.locator(".notice-success")).to_be_visible()

    proposal = Proposal._base_manager.get()
    page.goto(company_url(company, "proposal-detail", proposal.pk))
    page.click("a[href$='/size/']")
    page.select_option("[name=goal]", "match")
    page.click("[name=search]")
    plot = page.locator(".sizing-plot .nsewdrag").first
    expect(plot).to_be_visible()
    assert not serious_accessibility_faults(page)
    plot.hover(force=True)
    expect(page.locator(".sizing-plot .hoverlayer .legend")).to_be_visible()
    with page.expect_navigation():
        plot.click(force=True)
    clicked = Proposal._base_manager.get().document["system"]["roofs"][0]["panels"]

    button = page.locator("[data-goal=match] button")
    count = int(button.get_attribute("value"))
    button.click()
    expect(page.locator("[data-goal=match] .badge")).to_be_visible()
    assert Proposal._base_manager.get().document["system"]["roofs"][0]["panels"] == count < clicked

    page.goto(company_url(company, "proposal-detail", proposal.pk))
    shown = [page.inner_text(f".figure-{name}") for name in ("kwp", "self-consumption", "export-share")]
    pdf = page.request.get(company_url(company, "proposal-preview-pdf", proposal.pk), timeout=90_000).body()
    text = squeezed("".join(sheet.extract_text() for sheet in PdfReader(BytesIO(pdf)).pages))
    assert str(count) in shown[0] and [value for value in shown if squeezed(value) not in text] == []
