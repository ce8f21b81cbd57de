from django.db import transaction
from django.utils import translation

from calculations.errors import refusal
from proposals.clients.services import refuse_erased
from proposals.drafts.services import create_proposal, editable
from proposals.models import Client, DiscountApproval, Proposal, RiskAnalysis, SizeSearch
from proposals.options.family import (
    MOST_OPTIONS,
    follow_recommended,
    locked_main,
    option_label,
    options_of,
)
from proposals.privacy.anonymous import for_another_client
from tenants.models import User

LONGEST_NAME = 60
OWN_FIELDS = ("site", "document", "tariff", "other_tariffs", "own_kwp", "own_price", "currency")
SHARED_FIELDS = (
    "number",
    "client",
    "author",
    "status",
    "valid_until",
    "sent_at",
    "decided_at",
    "lost_reason",
)


@transaction.atomic
def add_option(source: Proposal, name: str = "") -> Proposal:
    """A copy of `source`. A discount's approval is not copied with it."""
    source, main = editable(source), locked_main(source)
    refuse_erased(main.client)
    options = list(options_of(main))
    if len(options) >= MOST_OPTIONS:
        raise refusal("", "A proposal has at most {limit} options.", limit=MOST_OPTIONS)
    if len(options) == 1:
        main.option_name, main.is_recommended = main.option_name or _free_name(main, []), True
        main.save(update_fields=["option_name", "is_recommended"])
        options = [main]
    return Proposal.objects.create(
        main=main,
        option_name=_checked_name(name.strip() or _free_name(main, options), options),
        kwp=source.own_kwp,
        price=source.own_price,
        **{field: getattr(source, field) for field in OWN_FIELDS},
        **{field: getattr(main, field) for field in SHARED_FIELDS},
    )


@transaction.atomic
def change_option(option: Proposal, name: str | None = None, *, recommend: bool = False) -> Proposal:
    option = editable(option)
    others = options_of(option).exclude(pk=option.pk)
    if name is not None:
        option.option_name = _checked_name(name, list(others))
    if recommend:
        others.update(is_recommended=False)
        option.is_recommended = True
    option.save(update_fields=["option_name", "is_recommended"])
    follow_recommended(option)
    return option


@transaction.atomic
def remove_option(option: Proposal) -> Proposal:
    """Returns the main proposal. What was sent stays as it is until the next revision."""
    option = editable(option)
    heir = options_of(option).exclude(pk=option.pk).first()
    if heir is None:
        raise refusal("", "A proposal needs at least one option.")
    if option.main_id is None:
        _take_over(option, heir)
        option = heir
    main = locked_main(option)
    if option.revisions.exists():
        Proposal.objects.filter(pk=option.pk).update(is_removed=True, is_recommended=False)
        DiscountApproval.objects.filter(proposal=option).delete()
    else:
        option.delete()
    if not options_of(main).filter(is_recommended=True).exists():
        main.is_recommended = True
        main.save(update_fields=["is_recommended"])
    follow_recommended(main)
    return main


def _take_over(main: Proposal, heir: Proposal) -> None:
    """The main row holds the number and the history, so the next option moves into it."""
    for field in (*OWN_FIELDS, "option_name", "is_recommended"):
        setattr(main, field, getattr(heir, field))
    main.version += 1
    main.save()
    for model in (DiscountApproval, RiskAnalysis, SizeSearch):
        model.objects.filter(proposal=main).delete()
    DiscountApproval.objects.filter(proposal=heir).update(proposal=main)


@transaction.atomic
def duplicate_proposal(proposal: Proposal, user: User | None, client: Client | None = None) -> Proposal:
    """A new draft with every option. Another client gets neither the address nor the files of the first."""
    client = client or proposal.client
    refuse_erased(client)
    is_same = client.pk == proposal.client_id
    main = None
    # Acceptance brings back options that were sent and then replaced, so there may be more.
    for option in options_of(proposal)[:MOST_OPTIONS]:
        document = option.document if is_same else for_another_client(option.document, proposal.client)
        address = option.site.address if is_same and option.site else ""
        copy = create_proposal(client, document, user, address, main=main)
        copy.option_name, copy.is_recommended = option.option_name, option.is_recommended
        copy.save(update_fields=["option_name", "is_recommended"])
        main = main or copy
    assert main is not None
    follow_recommended(main)
    return main


def _free_name(main: Proposal, options: list[Proposal]) -> str:
    taken = {option.option_name.casefold() for option in options}
    with translation.override(main.client.language):
        names = [option_label("", len(options) + step) for step in range(1, MOST_OPTIONS + 1)]
    return next(name for name in names if name.casefold() not in taken)


def _checked_name(name: str, others: list[Proposal]) -> str:
    name = " ".join(name.split())
    if not name or len(name) > LONGEST_NAME or not name.isprintable():
        raise refusal("name", "Give the option a name of up to {limit} characters.", limit=LONGEST_NAME)
    if name.casefold() in {other.option_name.casefold() for other in others}:
        raise refusal("name", "Another option has this name.")
    return name
