"""What a customer does with a link. Each takes the main revision, and checks it again under the lock."""

from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from calculations.errors import InputError, refusal
from proposals.closing.contracts import contract_text, revision_hash
from proposals.closing.links import State, state_of
from proposals.models import Acceptance, Activity, Proposal, Revision
from proposals.models.clients import market_language
from proposals.options.family import locked_main, restore_sent, sent_options, set_shared
from proposals.pipeline.events import announce
from tenants.jobs import enqueue
from ui.formats import rounded

Kind, Status = Activity.Kind, Proposal.Status
CONTRACT_JOB, NOTICE_JOB = "proposal_contract", "proposal_notice"
ONE_VISIT = timedelta(minutes=30)
QUESTION_LIMITS = {timedelta(hours=1): 5, timedelta(days=1): 15}
LONGEST_NAME, LONGEST_QUESTION, LONGEST_REASON = 150, 2000, 200
REFUSALS = {
    State.ACCEPTED: gettext_noop("This proposal was already accepted."),
    State.LOST: gettext_noop("This proposal is closed. Ask us if you would like to take it up again."),
    State.EXPIRED: gettext_noop("This proposal has expired. Ask us for a new one."),
    State.SUPERSEDED: gettext_noop("This proposal was replaced by a newer one. Read it before you answer."),
    State.REVOKED: gettext_noop("This link no longer works."),
}


class TooManyQuestions(InputError):
    pass


def _locked(revision: Revision, *allowed: State) -> Proposal:
    proposal = locked_main(revision.proposal)
    revision.refresh_from_db(fields=["revoked_at", "valid_until"])
    if (state := state_of(revision, proposal)) not in allowed:
        raise refusal("", REFUSALS[state])
    return proposal


def _activities(revision: Revision, kind: str) -> QuerySet[Activity]:
    return Activity.objects.filter(proposal=revision.proposal_id, kind=kind)


def record_visit(revision: Revision, kind: str) -> None:
    """A view or a download. Repeats within half an hour are one visit."""
    earlier = _activities(revision, kind).filter(revision=revision)
    recent = earlier.filter(at__gte=timezone.now() - ONE_VISIT)
    if recent.exists():
        return
    with transaction.atomic():
        proposal = locked_main(revision.proposal)
        if recent.exists():
            return
        is_first_view = kind == Kind.VIEWED and not earlier.exists()
        Activity.objects.create(proposal=proposal, revision=revision, kind=kind)
        if proposal.status == Status.SENT and state_of(revision, proposal) == State.OPEN:
            set_shared(proposal, status=Status.VIEWED)
            proposal.refresh_from_db()
        if is_first_view:
            announce(proposal, "proposal.viewed", revision=revision.pk)


@transaction.atomic
def ask(revision: Revision, question: str) -> Activity:
    question = question.strip()
    if not question or len(question) > LONGEST_QUESTION:
        raise refusal("question", "Write your question in up to {limit} characters.", limit=LONGEST_QUESTION)
    proposal = _locked(revision, State.OPEN, State.ACCEPTED, State.LOST, State.EXPIRED)
    asked, now = _activities(revision, Kind.QUESTION), timezone.now()
    if any(asked.filter(at__gte=now - period).count() >= most for period, most in QUESTION_LIMITS.items()):
        problem = refusal("question", "You have sent several questions. Try again later, or call us.")
        raise TooManyQuestions(*problem.problems)
    return _tell_rep(proposal, revision, Kind.QUESTION, question)


@transaction.atomic
def accept(revision: Revision, option: Revision, offer_index: int, name: str) -> Acceptance:
    proposal, name = _locked(revision, State.OPEN), " ".join(name.split())
    if not 2 <= len(name) <= LONGEST_NAME or not name.isprintable():
        raise refusal("name", "Type your full name.")
    if option not in sent_options(revision) or not 0 <= offer_index < len(option.result["offers"]):
        raise refusal("", "This proposal has no such option or offer.")
    option.refresh_from_db()
    acceptance = Acceptance.objects.create(
        proposal=proposal,
        revision=option,
        offer_index=offer_index,
        name=name,
        revision_hash=revision_hash(option),
        contract_text=contract_text(option, offer_index),
    )
    restore_sent(revision)
    set_shared(proposal, status=Status.ACCEPTED, decided_at=acceptance.accepted_at)
    Proposal.objects.filter(pk=proposal.pk).update(
        kwp=option.result["system"]["kwp"],
        price=rounded(option.result["price"], 2),
        currency=option.result["currency"],
    )
    proposal.refresh_from_db()
    enqueue(proposal.company, CONTRACT_JOB, {"acceptance": acceptance.pk})
    _tell_rep(proposal, revision, Kind.ACCEPTED, name)
    announce(
        proposal,
        "proposal.accepted",
        revision=option.pk,
        offer_index=offer_index,
        revision_hash=acceptance.revision_hash,
    )
    return acceptance


@transaction.atomic
def decline(revision: Revision, reason: str = "") -> None:
    proposal, reason = _locked(revision, State.OPEN), " ".join(reason.split())
    if len(reason) > LONGEST_REASON:
        raise refusal("reason", "Use at most {limit} characters.", limit=LONGEST_REASON)
    with translation.override(market_language(proposal.company.market)):
        # One wording, so that the dashboard can count it. The customer's own words are in the activity.
        lost_reason = _("Declined by the customer")
    set_shared(proposal, status=Status.LOST, decided_at=timezone.now(), lost_reason=lost_reason)
    proposal.refresh_from_db()
    _tell_rep(proposal, revision, Kind.DECLINED, reason)
    announce(proposal, "proposal.declined", revision=revision.pk)


def _tell_rep(proposal: Proposal, revision: Revision, kind: str, text: str) -> Activity:
    activity = Activity.objects.create(
        proposal=proposal, revision=revision, kind=kind, text=text, is_unread=True
    )
    if settings.SENDS_EMAIL:
        enqueue(proposal.company, NOTICE_JOB, {"activity": activity.pk})
    return activity
