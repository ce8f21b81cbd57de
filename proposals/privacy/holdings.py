from django.db.models import Q, QuerySet

from proposals.models import Client, Proposal
from uploads.models import Upload

CURVES = ("document__consumption__upload", "document__production__upload")


def _curve_ids(proposals: QuerySet[Proposal]) -> set[int]:
    named = (str(key) for row in proposals.values_list(*CURVES) for key in row)
    return {int(key) for key in named if key.isdecimal()}


def uploads_about(client: Client) -> QuerySet[Upload]:
    """Those uploaded for the client, and curves of no stated subject that only this client's proposals use."""
    used = _curve_ids(client.proposals.all())
    if used:
        used -= _curve_ids(Proposal.objects.exclude(client=client))
    return Upload.objects.filter(Q(subject=f"client:{client.pk}") | Q(subject="", pk__in=used)).defer(
        "parsed"
    )
