"""What webhooks and the audit trail are told of a proposal. Ids only for people, and no confidential figure."""

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from calculations.notes import Json
from proposals.models import Proposal, Revision
from tenants import audit, webhooks
from ui.formats import rounded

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
        **_figures(proposal),
    }
    webhooks.emit(proposal.company, event, payload | more)
    if event != "proposal.viewed":
        audit.record(audit.Action(event.removeprefix("proposal.")), proposal, **more)


def _figures(proposal: Proposal) -> Json:
    """Until acceptance the row follows the draft, which may have changed since it was sent."""
    latest = proposal.revisions.values_list("pk", flat=True).first()
    if latest is None or proposal.status == Proposal.Status.ACCEPTED:
        return {"kwp": proposal.kwp, "price": float(proposal.price), "currency": proposal.currency}
    sent = Revision.objects.filter(Q(pk=latest) | Q(main=latest)).order_by("-is_recommended", "pk")
    result = sent.values_list("result", flat=True)[0]
    price = float(rounded(result["price"], 2))
    return {"kwp": result["system"]["kwp"], "price": price, "currency": result["currency"]}
