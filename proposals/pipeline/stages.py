"""A proposal's stage is its status, except that one still waiting for an answer expires by the calendar."""

from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

from django.db.models import (
    BigIntegerField,
    Case,
    CharField,
    Count,
    F,
    OuterRef,
    Q,
    QuerySet,
    Subquery,
    Sum,
    Value,
    When,
)
from django.db.models.functions import Coalesce
from django.utils import timezone

from proposals.clients.services import search_clients
from proposals.models import Client, Proposal
from ui.formats import rounded

Status = Proposal.Status
WAITING = (Status.SENT, Status.VIEWED)


@dataclass(frozen=True)
class StageTotal:
    stage: str
    label: str
    count: int
    value: Decimal


def deals() -> QuerySet[Proposal]:
    """One row for each proposal, whatever its options, with its `stage`."""
    lapsed = When(status__in=WAITING, valid_until__lt=timezone.localdate(), then=Value(Status.EXPIRED.value))
    stage = Case(lapsed, default=F("status"), output_field=CharField())
    return Proposal.objects.filter(main=None).annotate(stage=stage)


def start_of(day: date) -> datetime:
    return timezone.make_aware(datetime.combine(day, time.min))


def narrowed(
    proposals: QuerySet[Proposal],
    q: str = "",
    rep: int | None = None,
    since: date | None = None,
    until: date | None = None,
) -> QuerySet[Proposal]:
    """`q` is a number, or words of the client. The dates are of creation, both included."""
    if q:
        found = Q(client__in=search_clients(Client.objects.all(), q).order_by().values("pk"))
        if (digits := q.removeprefix("#")).isdecimal() and len(digits) <= 6:
            # So few digits are part of nearly every phone number.
            found = Q(number=int(digits))
        proposals = proposals.filter(found)
    if rep is not None:
        proposals = proposals.filter(author=rep)
    if since:
        proposals = proposals.filter(created_at__gte=start_of(since))
    if until:
        proposals = proposals.filter(created_at__lte=timezone.make_aware(datetime.combine(until, time.max)))
    return proposals


def value_in(currency: str) -> Sum:
    """Prices in another currency cannot be added, and are left out."""
    return Sum("price", filter=Q(currency=currency), default=0)


def stage_totals(proposals: QuerySet[Any], currency: str) -> list[StageTotal]:
    rows = proposals.order_by().values_list("stage").annotate(Count("pk"), value=value_in(currency))
    found = {stage: (count, rounded(value, 2)) for stage, count, value in rows}
    return [StageTotal(key, str(label), *found.get(key, (0, Decimal(0)))) for key, label in Status.choices]


def rows_of(ids: list[int]) -> QuerySet[Proposal]:
    """Pages are cut from ids alone, which the index holds, and only then are their rows read."""
    recommended = Proposal.objects.filter(main=OuterRef("pk"), is_recommended=True, is_removed=False)
    priced = Coalesce(
        "acceptance__revision__proposal",
        Subquery(recommended.values("pk")[:1]),
        "pk",
        output_field=BigIntegerField(),
    )
    return (
        deals()
        .filter(pk__in=ids)
        .annotate(leading_option=priced)
        .select_related("client", "site", "author")
        .defer("document", "tariff", "other_tariffs")
    )
