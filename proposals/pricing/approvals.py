"""Asking for, giving and checking the owner's approval of a discount."""

from dataclasses import asdict, dataclass
from functools import partial

from django.db import transaction
from django.utils import timezone

from calculations.errors import refusal
from proposals.drafts.services import locked
from proposals.models import DiscountApproval, Proposal
from proposals.pricing import mail
from proposals.pricing.discounts import Discount, discount_of, limit_for
from proposals.quoting.calculation import Calculation, calculate
from tenants import audit
from tenants.models import User

Status = DiscountApproval.Status
FREE, NEEDED = "not_needed", "needed"


@dataclass(frozen=True)
class Standing:
    discount: Discount
    limit: float | None
    approval: DiscountApproval | None

    @property
    def is_outgrown(self) -> bool:
        return self.approval is not None and not self.discount.is_within(self.approval)

    @property
    def state(self) -> str:
        if not self.discount.exceeds(self.limit):
            return FREE
        return NEEDED if self.approval is None or self.is_outgrown else self.approval.status

    @property
    def may_send(self) -> bool:
        return self.state in (FREE, Status.APPROVED)


def standing(proposal: Proposal, calculation: Calculation, user: User | None) -> Standing:
    approval = DiscountApproval.objects.filter(proposal=proposal).first()
    return Standing(discount_of(calculation), limit_for(user), approval)


def require_approved_discount(proposal: Proposal, calculation: Calculation, user: User | None) -> None:
    if limit_for(user) is not None and not standing(proposal, calculation, user).may_send:
        raise refusal(
            "",
            "The discount on proposal {number} needs an owner's approval before it is sent. See its Price tab.",
            number=str(proposal),
        )


@transaction.atomic
def request_approval(proposal: Proposal, user: User | None, reason: str, site_url: str) -> DiscountApproval:
    """It takes the place of any earlier request. Asking again while one waits changes nothing."""
    proposal = locked(proposal)
    now = standing(proposal, calculate(proposal.document, proposal.company, risk=False), user)
    if now.may_send:
        raise refusal("", "This price needs no approval.")
    if now.approval and now.state == Status.PENDING:
        return now.approval
    DiscountApproval.objects.filter(proposal=proposal).delete()
    approval = DiscountApproval.objects.create(
        proposal=proposal, requested_by=user, reason=reason, **asdict(now.discount)
    )
    audit.record(audit.Action.DISCOUNT_ASKED, proposal)
    transaction.on_commit(partial(mail.send, mail.to_owners(approval, site_url)))
    return approval


@transaction.atomic
def decide(
    approval: DiscountApproval, user: User | None, *, approve: bool, answer: str, site_url: str
) -> DiscountApproval:
    locked(approval.proposal)
    waiting = DiscountApproval.objects.filter(pk=approval.pk, status=Status.PENDING).first()
    if waiting is None:
        raise refusal("", "This request was already answered or replaced.")
    waiting.status = Status.APPROVED if approve else Status.REFUSED
    waiting.answer, waiting.decided_by, waiting.decided_at = answer, user, timezone.now()
    waiting.save()
    audit.record(
        audit.Action.DISCOUNT_APPROVED if approve else audit.Action.DISCOUNT_REFUSED, approval.proposal
    )
    transaction.on_commit(partial(mail.send, mail.to_requester(waiting, site_url)))
    return waiting
