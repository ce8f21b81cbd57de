"""What a stored database holds. All of it is demo data, and no account has a password."""

import json
from datetime import date, timedelta
from io import BytesIO

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from PIL import Image

from calculations.monitoring.merging import DAY_MINUTES
from monitoring.alerts.checking import check_plants
from monitoring.models import Import, Plant
from monitoring.plants.services import plant_from_proposal, save_plant
from monitoring.readings.services import add_readings, calendar_readings
from offgrid import demo as off_grid_study
from proposals.clients.services import blank_client, save_client
from proposals.closing import answers
from proposals.closing.contracts import store_contract
from proposals.demo import companies, equipment
from proposals.drafts.services import create_proposal
from proposals.models import Activity, Proposal, Revision
from proposals.pdf.services import store_pdf
from proposals.pipeline.services import mark_lost
from proposals.revisions.services import send_proposal
from proposals.standalone import demo as off_grid_draft
from tariffs import demo as own_tariffs
from tariffs.loading import load_catalogue
from tenants import jobs
from tenants.branding import set_logo
from tenants.models import Job, Membership, Role
from tenants.scoping import company_scope
from uploads.services import confirm, create_upload

EXAMPLES = {"BR": "rio-home", "PT": "porto-factory-esco", "CO": "cali-business-ppa"}
STATES = {"BR": ["draft", "accepted", "lost"], "PT": ["draft", "sent", "expired"], "CO": ["draft", "viewed"]}
# Most of a revision's size is its table of months.
YEARS = 6


def fill():
    load_catalogue()
    for brand in companies.BRANDS:
        if brand.slug == "serra":
            continue
        with transaction.atomic():
            company = companies.demo_company(brand)
            companies.demo_members(brand, company)
            set_logo(company, _plain_logo(brand.colour))
            with company_scope(company):
                proposals = {state: _proposal(company, state) for state in STATES[brand.market]}
                if brand.market == "BR":
                    for step in (own_tariffs, equipment, off_grid_draft, off_grid_study):
                        step.load(company)
                    _plant(proposals["accepted"])
                    _upload(company)
                # One proposal's PDF and its contract are enough.
                for job in Job.objects.filter(state=Job.State.QUEUED):
                    jobs.cancel(job)


def _plain_logo(colour):
    png = BytesIO()
    Image.new("RGB", (120, 40), colour).save(png, "PNG")
    png.seek(0)
    return png


def _document(market):
    document = json.loads((settings.BASE_DIR / "examples" / f"{EXAMPLES[market]}.json").read_text("utf-8"))
    return document | {
        "years": YEARS,
        "economics": {"tariff_escalation": 0.05, "discount_rate": 0.1},
        "offers": [{"kind": "purchase"}],
        "sizing": {"goal": "coverage", "coverage": 0.5},
    }


def _proposal(company, state):
    rep, client = Membership.objects.get(role=Role.REP).user, blank_client(company)
    client.name, client.email = f"Cliente demo ({state})", f"demo-{state}@example.com"
    proposal = create_proposal(save_client(client), _document(company.market), rep, "Rua Demo, 1")
    if state == "draft":
        return proposal
    revision = send_proposal(proposal, rep)
    if state == "viewed":
        answers.record_visit(revision, Activity.Kind.VIEWED)
    elif state == "accepted":
        store_contract(answers.accept(revision, store_pdf(revision), 0, client.name))
    elif state == "lost":
        mark_lost(proposal, "Motivo demo")
    elif state == "expired":
        yesterday = timezone.localdate() - timedelta(days=1)
        Revision.objects.filter(pk=revision.pk).update(valid_until=yesterday)
        Proposal.objects.filter(pk=proposal.pk).update(valid_until=yesterday)
    return Proposal.objects.get(pk=proposal.pk)


def _plant(proposal):
    days = [timezone.localdate() - timedelta(days=ago) for ago in range(90, 0, -1)]
    plant = plant_from_proposal(proposal, days[0])
    plant.is_demo = True
    # The last days are an outage, which raises an alert.
    kwh = [round(proposal.kwp * (3.4 + day.day % 7 / 7), 3) if day < days[-6] else 0 for day in days]
    add_readings(save_plant(plant), calendar_readings(plant, days, kwh, DAY_MINUTES), Import.Source.DEMO)
    check_plants(Plant.objects.all())


def _upload(company):
    rows = [f"{date(2025, 3, 1 + hour // 24)} {hour % 24:02d}:00,{hour % 5}.5" for hour in range(14 * 24)]
    content = "\n".join(["Time,Production (kWh)", *rows]).encode()
    confirm(create_upload(company, "production", [("demo.csv", content)], {"stamps": "start"}))
