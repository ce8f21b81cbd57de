"""What webhooks and the audit trail are told of a proposal. Ids only for people, and no confidential figure."""

from django.utils.translation import gettext_lazy as _

from calculations.notes import Json
from proposals.models import Proposal
from tenants import audit, webhooks

EVENTS = {
    "proposal.sent": _("A proposal was sent"),
    "proposal.viewed": _("The customer opened a proposal"),
    "proposal.accepted": _("The customer accepted a proposal"),
    "proposal.declined": _("The customer declined a proposal"),
    "proposal.lost": _("A proposal was marked as lost"),
    "proposal.reopened": _("A proposal was reopened"),
    "client.erased": _("A client's data was erased"),
}


def register_events() -> None:
    for name, label in EVENTS.items():
        webhooks.register_event(name, label)


def announce(proposal: Proposal, event: str, **more: int | float | str) -> None:
    payload: Json = {
        "proposal": proposal.pk,
        "number": proposal.number,
        "client": proposal.client_id,
        "status": proposal.status,
        "kwp": proposal.kwp,
        "price": float(proposal.price),
        "currency": proposal.currency,
    }
    webhooks.emit(proposal.company, event, payload | more)
    if event != "proposal.viewed":
        audit.record(audit.Action(event.removeprefix("proposal.")), proposal, **more)
