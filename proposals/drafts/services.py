from django.db import transaction
from django.db.models import F

from calculations.document.parsing import plain_copy
from calculations.errors import refusal
from calculations.notes import Json
from proposals.clients.services import hold_against_erasure, refuse_erased
from proposals.equipment.starter import settings_for
from proposals.models import Client, Proposal, ProposalSettings, Site
from proposals.options.family import follow_recommended, locked_main, options_of
from proposals.plans.terms import expand_plans
from proposals.quoting import paths
from proposals.quoting.calculation import Calculation, calculate
from proposals.quoting.tariffs import other_tariffs
from tenants.models import User
from ui.formats import rounded


def create_proposal(
    client: Client,
    document: Json,
    author: User | None,
    address: str = "",
    *,
    main: Proposal | None = None,
    calculation: Calculation | None = None,
) -> Proposal:
    """Raises InputError, and saves nothing, unless the document can be calculated. With `main`, it is an option.

    `calculation` is this document's, where the caller has it already.
    """
    settings = settings_for(client.company)
    document = _with_plans_copied(document)
    calculation = calculation or calculate(document, client.company)
    with transaction.atomic():
        hold_against_erasure(client)
        counter = ProposalSettings.objects.filter(pk=settings.pk)
        if main is None:
            counter.update(last_number=F("last_number") + 1)
        number = main.number if main else counter.get().last_number
        proposal = Proposal(number=number, client=client, author=author, main=main)
        _store(proposal, document, calculation, address)
    return proposal


def update_proposal(
    proposal: Proposal,
    document: Json,
    *,
    version: int | None = None,
    address: str | None = None,
    calculation: Calculation | None = None,
) -> Proposal:
    """`version` is the one that the user was editing; the save is refused if someone has saved since."""
    document = _with_plans_copied(document)
    calculation = calculation or calculate(document, proposal.company)
    with transaction.atomic():
        proposal = editable(proposal, version)
        currency, others = calculation.result["currency"], options_of(proposal).exclude(pk=proposal.pk)
        if currency != proposal.currency and others.exclude(currency=currency).exists():
            raise refusal("", "A proposal's options must be in one currency.")
        if proposal.sent_at and currency != proposal.currency:
            raise refusal("", "A proposal that was sent keeps its currency. Duplicate it instead.")
        current = proposal.site.address if proposal.site else ""
        address = current if address is None else address
        if (document, address) != (proposal.document, current) or is_superseded(proposal, calculation):
            proposal.version += 1
        _store(proposal, document, calculation, address)
    return proposal


def saved_tariffs(proposal: Proposal) -> Json:
    """By their paths in the document."""
    return ({"tariff": proposal.tariff} if proposal.tariff else {}) | proposal.other_tariffs


def is_superseded(proposal: Proposal, current: Calculation) -> bool:
    """Whether the catalogue has changed any of the proposal's tariffs since it was saved."""
    return any(paths.read(current.document, path) != saved for path, saved in saved_tariffs(proposal).items())


def delete_draft(proposal: Proposal) -> None:
    with transaction.atomic():
        if proposal.main_id:
            raise refusal("", "This is one option of a proposal. Remove the option instead.")
        if locked(proposal).revisions.exists():
            raise refusal("", "A proposal that was sent cannot be deleted.")
        proposal.delete()


def locked(proposal: Proposal, version: int | None = None) -> Proposal:
    fresh = locked_main(proposal)
    if proposal.main_id:
        option = Proposal.objects.select_for_update().filter(pk=proposal.pk, is_removed=False).first()
        if option is None:
            raise refusal("", "This option was removed from the proposal.")
        fresh = option
    if version is not None and version != fresh.version:
        raise refusal(
            "version", "Someone else saved this proposal while you were editing. Reload to see their changes."
        )
    return fresh


def editable(proposal: Proposal, version: int | None = None) -> Proposal:
    fresh = locked(proposal, version)
    refuse_accepted(fresh)
    return fresh


def refuse_accepted(proposal: Proposal) -> None:
    if proposal.status == Proposal.Status.ACCEPTED:
        raise refusal("", "An accepted proposal cannot be changed or sent again. Duplicate it instead.")


def record_figures(proposal: Proposal, result: Json) -> None:
    """Keeps what lists show beside the document, so that they need not calculate."""
    proposal.own_kwp, proposal.own_price = result["system"]["kwp"], rounded(result["price"], 2)
    proposal.currency = result["currency"]
    if proposal.main_id or not proposal.sent_at:
        proposal.kwp, proposal.price = proposal.own_kwp, proposal.own_price


def _with_plans_copied(document: Json) -> Json:
    copy = plain_copy(document)
    expand_plans(copy)
    return copy


def _store(proposal: Proposal, document: Json, calculation: Calculation, address: str) -> None:
    refuse_erased(proposal.client)
    proposal.document = document
    proposal.site = _site(proposal, paths.read(calculation.document, "site.place"), address)
    proposal.tariff = calculation.document.get("tariff", {})
    proposal.other_tariffs = other_tariffs(calculation.document)
    record_figures(proposal, calculation.result)
    is_alone = proposal.pk is None and proposal.main_id is None
    proposal.save()
    if not is_alone:
        follow_recommended(proposal)


def _site(proposal: Proposal, place: str | None, address: str) -> Site | None:
    if not place:
        return None
    if proposal.site and (proposal.site.place, proposal.site.address) == (place, address):
        return proposal.site
    where = {"client": proposal.client, "place": place, "address": address}
    return Site.objects.filter(**where).first() or Site.objects.create(**where)
