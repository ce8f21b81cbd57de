from proposals.drafts.services import create_proposal
from proposals.models import Client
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


ROUTES = [
    Route("proposal-list", SELLERS, lambda company: new_proposal(company) and {}),
    Route("proposal-new", SELLERS, a_client),
    Route("proposal-calculate", SELLERS),
    Route("proposal-recalculate", SELLERS, a_proposal),
    Route("proposal-edit", SELLERS, a_proposal),
    Route("proposal-detail", SELLERS, a_proposal),
    Route("proposal-send", SELLERS, a_proposal),
    Route("proposal-delete", SELLERS, a_proposal),
    Route("proposal-settings", OWNERS),
]
