from proposals.drafts.services import create_proposal
from proposals.models import Client, Plan
from proposals.revisions.services import send_proposal
from tests.calculations.cases import rio_home
from tests.isolation.declare import OWNERS, SELLERS, Route, mark


def a_client(company):
    return {"client_id": Client.objects.create(name=mark(company)).pk}


def new_proposal(company):
    return create_proposal(Client.objects.create(name=mark(company)), rio_home(years=1), None)


def a_proposal(company):
    return {"proposal_id": new_proposal(company).pk}


def a_revision(company):
    return {"revision_id": send_proposal(new_proposal(company), None).pk}


def a_plan(company):
    return {"plan_id": Plan.objects.create(name=mark(company), offer={"kind": "purchase"}).pk}


ROUTES = [
    Route("proposal-list", SELLERS, lambda company: new_proposal(company) and {}),
    Route("proposal-new", SELLERS, a_client),
    Route("proposal-calculate", SELLERS),
    Route("proposal-recalculate", SELLERS, a_proposal),
    Route("proposal-edit", SELLERS, a_proposal),
    Route("proposal-detail", SELLERS, a_proposal),
    Route("proposal-refresh", SELLERS, a_proposal),
    Route("proposal-bill", SELLERS, a_proposal),
    Route("api-proposal-bill", SELLERS, lambda company: {"pk": new_proposal(company).pk}),
    Route("proposal-send", SELLERS, a_proposal),
    Route("proposal-delete", SELLERS, a_proposal),
    Route("proposal-settings", OWNERS),
    Route("proposal-offer-row", SELLERS, query="kind=loan"),
    Route("plan-list", OWNERS, lambda company: a_plan(company) and {}),
    Route("plan-new", OWNERS, lambda company: {"kind": "ppa"}),
    Route("plan-edit", OWNERS, a_plan),
    Route("plan-delete", OWNERS, a_plan),
    Route("api-plan-list", SELLERS, lambda company: a_plan(company) and {}, writers=OWNERS),
    Route("api-plan-detail", SELLERS, lambda company: {"pk": a_plan(company)["plan_id"]}, writers=OWNERS),
]
