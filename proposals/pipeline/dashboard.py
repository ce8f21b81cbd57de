"""Sales by month and by rep. docs/pipeline.md defines each figure."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from dateutil.relativedelta import relativedelta
from django.db.models import Case, Count, Q, QuerySet, Sum, When
from django.utils import timezone

from proposals.models import Proposal
from proposals.pipeline.stages import WAITING, Status, deals, narrowed, stage_totals, start_of, value_in
from tenants.models import Company, User
from ui.formats import rounded

MOST_REASONS = 8


@dataclass
class Figures:
    sent: int = 0
    sent_value: Decimal = Decimal(0)
    converted: int = 0
    """How many of those sent have been accepted, at any time."""
    won: int = 0
    won_value: Decimal = Decimal(0)
    won_kwp: float = 0
    lost: int = 0

    @property
    def conversion(self) -> float | None:
        return self.converted / self.sent if self.sent else None

    def add(self, amounts: dict[str, Any]) -> None:
        for name, amount in amounts.items():
            setattr(self, name, getattr(self, name) + (rounded(amount, 2) if "value" in name else amount))


@dataclass
class MonthFigures(Figures):
    month: str = ""


@dataclass
class RepFigures(Figures):
    rep: int | None = None
    name: str = ""


@dataclass(frozen=True)
class Dashboard:
    currency: str
    total: Figures
    months: list[MonthFigures]
    reps: list[RepFigures]
    lost_reasons: list[dict[str, Any]]
    waiting: int
    waiting_value: Decimal
    in_other_currencies: int


def dashboard(company: Company, months: int = 12, rep: int | None = None) -> Dashboard:
    """The last so many months, this one included."""
    this_month = timezone.localdate().replace(day=1)
    edges = [this_month + relativedelta(months=step) for step in range(1 - months, 2)]
    proposals, currency = narrowed(deals(), rep=rep).order_by(), company.currency
    accepted = Q(status=Status.ACCEPTED)
    sent = _by_month_and_rep(proposals, "sent_at", edges).annotate(
        sent=Count("pk"), sent_value=value_in(currency), converted=Count("pk", filter=accepted)
    )
    won = _by_month_and_rep(proposals.filter(accepted), "decided_at", edges).annotate(
        won=Count("pk"), won_value=value_in(currency), won_kwp=Sum("kwp")
    )
    losses = proposals.filter(status=Status.LOST)
    lost = _by_month_and_rep(losses, "decided_at", edges).annotate(lost=Count("pk"))

    total, by_month = Figures(), [MonthFigures(month=f"{edge:%Y-%m}") for edge in edges[:-1]]
    by_rep: dict[int | None, RepFigures] = defaultdict(RepFigures)
    for row in (*sent, *won, *lost):
        for figures in (total, by_month[row.pop("month")], by_rep[row.pop("author")]):
            figures.add(row)
    names = User.objects.in_bulk([pk for pk in by_rep if pk])
    for pk, one in by_rep.items():
        one.rep, one.name = pk, str(names.get(pk, ""))

    reasons = _within(losses, "decided_at", edges).values_list("lost_reason").annotate(count=Count("pk"))
    waiting = [stage for stage in stage_totals(proposals, currency) if stage.stage in WAITING]
    return Dashboard(
        currency,
        total,
        by_month,
        sorted(by_rep.values(), key=lambda one: (-one.won_value, -one.sent_value, one.name)),
        [{"reason": why, "count": n} for why, n in reasons.order_by("-count", "lost_reason")[:MOST_REASONS]],
        sum(stage.count for stage in waiting),
        sum((stage.value for stage in waiting), Decimal(0)),
        proposals.exclude(currency=currency).exclude(sent_at=None).count(),
    )


def _within(proposals: QuerySet[Proposal], field: str, edges: list[date]) -> QuerySet[Proposal]:
    return proposals.filter(**{f"{field}__gte": start_of(edges[0]), f"{field}__lt": start_of(edges[-1])})


def _by_month_and_rep(proposals: QuerySet[Proposal], field: str, edges: list[date]) -> QuerySet[Any, Any]:
    # TruncMonth would call back into Python for every row on SQLite.
    month = Case(*(When(Q(**{f"{field}__lt": start_of(end)}), then=n) for n, end in enumerate(edges[1:])))
    return _within(proposals, field, edges).annotate(month=month).values("month", "author")
