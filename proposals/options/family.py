"""A proposal's options are rows of their own that point to the first, and so are their revisions."""

from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from proposals.models import Proposal, Revision
from ui.formats import rounded

MOST_OPTIONS = 3


def main_id(proposal: Proposal) -> int:
    return proposal.main_id or proposal.pk


def _rows(proposal: Proposal) -> QuerySet[Proposal]:
    return Proposal.objects.filter(Q(pk=main_id(proposal)) | Q(main=main_id(proposal)))


def options_of(proposal: Proposal) -> QuerySet[Proposal]:
    """Those on offer, the main one first."""
    return _rows(proposal).filter(is_removed=False).order_by("pk")


def locked_main(proposal: Proposal) -> Proposal:
    """Every write to a proposal or to its options takes this lock first."""
    return Proposal.objects.select_for_update().get(pk=main_id(proposal))


def sent_options(revision: Revision) -> list[Revision]:
    """All that went out under a main revision's link, itself first."""
    return [revision, *revision.options.order_by("pk")]


def restore_sent(revision: Revision) -> None:
    """Lists the options as they went out, whatever was renamed, edited or removed in the draft since."""
    _rows(revision.proposal).update(is_recommended=False)
    for sent in sent_options(revision):
        Proposal.objects.filter(pk=sent.proposal_id).update(
            is_removed=False,
            option_name=sent.option_name,
            is_recommended=sent.is_recommended,
            own_kwp=sent.result["system"]["kwp"],
            own_price=rounded(sent.result["price"], 2),
        )


def option_label(name: str, place: int) -> str:
    return name or _("Option %(number)s") % {"number": place}


def set_shared(proposal: Proposal, **values: Any) -> None:
    """Sets what the options have in common, such as the status."""
    _rows(proposal).update(updated_at=timezone.now(), **values)


def follow_recommended(proposal: Proposal, *, is_sending: bool = False) -> None:
    """Lists read the main row alone, so it carries the recommended option's figures. Once sent, only sending moves them."""
    # The main one is never removed, and comes first.
    options = list(options_of(proposal).values("sent_at", "is_recommended", "own_kwp", "own_price"))
    values: dict[str, Any] = {"updated_at": timezone.now()}
    if is_sending or options[0]["sent_at"] is None:
        shown = next((option for option in options if option["is_recommended"]), options[0])
        values["kwp"], values["price"] = shown["own_kwp"], shown["own_price"]
    Proposal.objects.filter(pk=main_id(proposal)).update(**values)
    if proposal.main_id is None:
        vars(proposal).update(values)
