from uuid import uuid4

from proposals.models import Acceptance
from proposals.revisions.services import send_proposal
from tenants.models import Webhook
from tests.isolation.declare import OWNERS, PUBLIC, SELLERS, Route, mark
from tests.isolation.routes_proposals import a_client, a_proposal, new_proposal
from tests.isolation.routes_records import as_pk, listing


def a_webhook(company):
    """Paused, so that the walk sends nothing."""
    url = f"https://example.com/{mark(company)}/{uuid4().hex}"
    return {"pk": Webhook.objects.create(url=url, events=["proposal.sent"], is_active=False).pk}


def a_delivery(company):
    webhook = Webhook.objects.get(**a_webhook(company))
    return {"pk": webhook.deliveries.create(event=mark(company), payload={}, state="failed").pk}


def a_contract(company):
    revision = send_proposal(new_proposal(company), None)
    Acceptance.objects.create(
        proposal=revision.proposal, revision=revision, offer_index=0, name=mark(company)
    )
    return {"proposal_id": revision.proposal_id}


ROUTES = [
    Route("sign-up", PUBLIC),
    Route("start-brand", OWNERS),
    Route("start-prices", OWNERS),
    Route("start-hide", OWNERS),
    Route("sales-dashboard", SELLERS),
    Route("proposal-lose", SELLERS, a_proposal),
    Route("proposal-reopen", SELLERS, a_proposal),
    Route("api-pipeline-list", SELLERS, listing(a_proposal)),
    Route("api-pipeline-stages", SELLERS),
    Route("api-pipeline-dashboard", SELLERS),
    Route("api-pipeline-lose", SELLERS, as_pk(a_proposal)),
    Route("api-pipeline-reopen", SELLERS, as_pk(a_proposal)),
    Route("client-import", SELLERS),
    Route("client-export", OWNERS, listing(a_client)),
    Route("client-privacy", OWNERS, a_client),
    Route("client-data", OWNERS, a_client),
    Route("proposal-end-retention", OWNERS, a_contract),
    Route("api-client-import", SELLERS),
    Route("api-client-export", OWNERS, listing(a_client)),
    Route("api-client-data", OWNERS, as_pk(a_client)),
    Route("api-client-erase", OWNERS, as_pk(a_client)),
    Route("api-proposal-end-retention", OWNERS, as_pk(a_contract)),
    Route("webhook-list", OWNERS, listing(a_webhook)),
    Route("webhook-detail", OWNERS, a_webhook),
    Route("webhook-delete", OWNERS, a_webhook),
    Route("webhook-secret", OWNERS, a_webhook),
    Route("webhook-ping", OWNERS, a_webhook),
    Route("webhook-retry", OWNERS, a_delivery),
    Route("api-webhook-list", OWNERS, listing(a_webhook)),
    Route("api-webhook-detail", OWNERS, a_webhook),
    Route("api-webhook-secret", OWNERS, a_webhook),
    Route("api-webhook-ping", OWNERS, a_webhook),
    Route("api-webhook-deliveries", OWNERS, a_webhook),
    Route("api-webhook-retry", OWNERS, a_delivery),
]
