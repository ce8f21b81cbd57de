"""Some months of past sales, so that the pipeline and the dashboard have something to show."""

from datetime import timedelta

from django.utils import timezone

from proposals.clients.services import blank_client, save_client
from proposals.drafts.defaults import blank_document
from proposals.drafts.services import create_proposal
from proposals.models import Client, Proposal, Revision
from proposals.revisions.services import send_proposal
from tenants import jobs
from tenants.models import Company, Membership, Role, User

NAME = "Histórico demo {}"
DAYS_TO_DECIDE, DAYS_VALID = 9, 15
# Days since it was sent, kWh a month, status and the reason for a loss.
HISTORY = [
    (135, 620, "accepted", ""),
    (128, 900, "lost", "Preço alto"),
    (104, 1500, "accepted", ""),
    (75, 480, "lost", "Fechou com um concorrente"),
    (70, 1100, "accepted", ""),
    (44, 760, "viewed", ""),
    (40, 2100, "accepted", ""),
    (20, 540, "lost", "Preço alto"),
    (4, 830, "viewed", ""),
]


def load(company: Company) -> None:
    if company.slug != "alvorada" or Client.objects.filter(name=NAME.format(1)).exists():
        return
    sellers = [member.user for member in Membership.objects.filter(role__in=[Role.OWNER, Role.REP])]
    for number, (days, kwh, status, reason) in enumerate(HISTORY, 1):
        revision = _sent(company, NAME.format(number), kwh, sellers[number // 2 % len(sellers)])
        sent_at = timezone.now() - timedelta(days)
        decided_at = None if status == "viewed" else sent_at + timedelta(DAYS_TO_DECIDE)
        valid_until = (sent_at + timedelta(DAYS_VALID)).date()
        Revision.objects.filter(pk=revision.pk).update(
            sent_at=sent_at,
            valid_until=valid_until,
            snapshot=revision.snapshot | {"issued_on": str(sent_at.date()), "valid_until": str(valid_until)},
        )
        Proposal.objects.filter(pk=revision.proposal_id).update(
            status=status,
            lost_reason=reason,
            created_at=sent_at,
            sent_at=sent_at,
            decided_at=decided_at,
            updated_at=decided_at or sent_at,
            valid_until=valid_until,
        )


def _sent(company: Company, name: str, kwh: int, seller: User) -> Revision:
    client, document = blank_client(company), blank_document(company)
    client.name = name
    document["system"]["roofs"] = [{"tilt": 20, "azimuth": 0}]
    document |= {
        "site": {"place": "Rio de Janeiro, RJ"},
        "consumption": {"average_kwh": kwh},
        "tariff": {"code": "light", "connection": "three_phase"},
        "sizing": {"goal": "coverage", "coverage": 1},
    }
    revision = send_proposal(create_proposal(save_client(client), document, seller), seller)
    if revision.pdf_job:
        # The demo starts sooner without these PDFs, and a proposal's page can still order its own.
        jobs.cancel(revision.pdf_job)
    return revision
