from django.core.files.base import ContentFile

from proposals.closing.answers import accept, ask
from proposals.options.services import add_option
from proposals.revisions.services import send_proposal
from tests.isolation.declare import OWNERS, PUBLIC, SELLERS, Route, mark
from tests.isolation.routes_proposals import a_proposal, a_revision, new_proposal
from tests.isolation.routes_records import as_pk, listing


def an_option(company):
    return {"proposal_id": add_option(new_proposal(company), mark(company)).pk}


def a_question(company):
    return {"proposal_id": ask(send_proposal(new_proposal(company), None), mark(company)).proposal_id}


def a_contract(company):
    revision = send_proposal(new_proposal(company), None)
    accept(revision, revision, 0, mark(company)).contract.save("contract.pdf", ContentFile(mark(company)))
    return {"proposal_id": revision.proposal_id}


ROUTES = [
    *(Route(f"customer-{name}", PUBLIC) for name in ("accept", "decline", "ask", "contract", "font")),
    Route("proposal-option-add", SELLERS, a_proposal),
    Route("proposal-option-change", SELLERS, an_option),
    Route("proposal-option-remove", SELLERS, an_option),
    Route("proposal-duplicate", SELLERS, a_proposal),
    Route("proposal-email", SELLERS, a_question),
    Route("proposal-revoke", SELLERS, a_question),
    Route("proposal-contract", SELLERS, a_contract),
    Route("revision-changes", SELLERS, a_revision),
    Route("reply-list", SELLERS, listing(a_question)),
    Route("contract-settings", OWNERS),
    Route("api-proposal-options", SELLERS, as_pk(an_option)),
    Route("api-option", SELLERS, as_pk(an_option)),
    Route("api-proposal-duplicate", SELLERS, as_pk(a_proposal)),
    Route("api-proposal-activities", SELLERS, as_pk(a_question)),
    Route("api-proposal-email", SELLERS, as_pk(a_question)),
    Route("api-proposal-revoke", SELLERS, as_pk(a_question)),
    Route("api-proposal-acceptance", SELLERS, as_pk(a_contract)),
    Route("api-proposal-contract", SELLERS, as_pk(a_contract)),
    Route("api-revision-changes", SELLERS, as_pk(a_revision)),
    Route("api-contract-texts", OWNERS),
]
