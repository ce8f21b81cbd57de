"""What a proposal's page shows of its link, its revisions and its customer."""

from django.conf import settings
from django.db.models import Count

from calculations.notes import Json
from proposals.closing import contracts, delivery, links
from proposals.closing.forms import EmailForm
from proposals.models import Activity, Proposal
from proposals.revisions.services import has_unsent_changes

ACTIVITIES_SHOWN = 12
HEAVY = ("document", "result", "snapshot", "tariff_steps", "contract_text")


def panel_context(proposal: Proposal, site_url: str) -> Json:
    deal = proposal.main or proposal
    revisions = list(deal.revisions.defer(*HEAVY))
    latest = revisions[0] if revisions else None
    context: Json = {"deal": deal, "revisions": revisions, "latest": latest}
    context["unsent"] = has_unsent_changes(deal, latest)
    if latest is None:
        return context
    own = {
        revision.number: revision
        for revision in (proposal.revisions.defer(*HEAVY) if proposal.main_id else revisions)
    }
    counts = dict(deal.activities.order_by().values_list("kind").annotate(Count("pk")))
    context |= {
        "rows": [(revision, own.get(revision.number)) for revision in revisions],
        "own_latest": own.get(latest.number),
        "state": links.state_of(latest, deal),
        "link": links.customer_link(latest, site_url),
        "whatsapp_link": delivery.whatsapp_link(latest, site_url),
        "sends_email": settings.SENDS_EMAIL,
        "email_form": EmailForm(initial={"to": deal.client.email}),
        "email_job": settings.SENDS_EMAIL
        and delivery.email_jobs(deal).filter(payload__revision=latest.pk).first(),
        "counts": counts,
        "activities": _activities(deal) if counts else [],
    }
    if acceptance := getattr(deal, "acceptance", None):
        context |= {
            "acceptance": acceptance,
            "moment": contracts.moment(acceptance),
            "facts": contracts.choice_facts(acceptance.revision, acceptance.offer_index),
        }
    return context


def _activities(deal: Proposal) -> list[Activity]:
    visits = deal.activities.filter(kind__in=[Activity.Kind.VIEWED, Activity.Kind.DOWNLOADED])
    # Visits are many and alike, and must not push a question off the list.
    listed = [*visits[:ACTIVITIES_SHOWN], *deal.activities.exclude(pk__in=visits)]
    return sorted(listed, key=lambda activity: (activity.at, activity.pk), reverse=True)
