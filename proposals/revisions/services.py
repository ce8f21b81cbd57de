from datetime import date

from django.conf import settings
from django.db import transaction
from django.utils import timezone, translation

from calculations import ENGINE_VERSION
from calculations.errors import InputError, refusal
from calculations.notes import Json
from proposals.clients.services import refuse_erased
from proposals.closing.wording import contract_text_for
from proposals.drafts.services import is_superseded, record_figures, refuse_accepted
from proposals.models import Proposal, Revision
from proposals.options.family import follow_recommended, locked_main, options_of, sent_options, set_shared
from proposals.pipeline.events import announce
from proposals.pricing.approvals import require_approved_discount
from proposals.quoting.calculation import Calculation, calculate
from proposals.revisions.snapshot import proposal_snapshot
from proposals.revisions.tariff_steps import tariff_steps
from tenants.jobs import enqueue
from tenants.models import User
from ui.notes import note_text

PDF_JOB = "proposal_pdf"


def send_proposal(
    proposal: Proposal, user: User | None, site_url: str = "", *, calculation: Calculation | None = None
) -> Revision:
    """Freezes every option and orders their PDFs. Sending again with nothing changed gives the same revision.

    `site_url` is the sending request's own address, for links where `SITE_URL` is not set.
    `calculation` is that of `proposal` as given, with its risk analysis, where the caller has it already.
    """
    with transaction.atomic():
        main = locked_main(proposal)
        refuse_accepted(main)
        # Read after the lock is held, so that an erasure that went first is seen.
        options = list(options_of(main).select_related("client", "site", "author"))
        refuse_erased(options[0].client)
        latest, ready = main.revisions.first(), {(proposal.pk, proposal.version): calculation}
        calculations = [
            _sendable(option, ready.get((option.pk, option.version)), user, is_named=len(options) > 1)
            for option in options
        ]
        number = latest.number + 1 if latest else 1
        contents = [_content(*pair, number) for pair in zip(options, calculations, strict=True)]
        is_live = latest and not latest.revoked_at and main.status != Proposal.Status.LOST
        if latest and is_live and _is_same(sent := sent_options(latest), contents):
            for revision, option in zip(sent, options, strict=True):
                revision.proposal_version = option.version
                revision.save(update_fields=["proposal_version"])
            return latest

        first = None
        for option, calculated, content in zip(options, calculations, contents, strict=True):
            revision = Revision.objects.create(
                main=first,
                number=number,
                proposal_version=option.version,
                tariff_steps=tariff_steps(calculated.design),
                engine_version=ENGINE_VERSION,
                valid_until=date.fromisoformat(content["snapshot"]["valid_until"]),
                site_url=(settings.SITE_URL or site_url).rstrip("/"),
                sent_by=user,
                **content,
            )
            revision.pdf_job = enqueue(main.company, PDF_JOB, {"revision": revision.pk}, user)
            revision.save(update_fields=["pdf_job"])
            record_figures(option, calculated.result)
            option.save(update_fields=["own_kwp", "own_price", "currency", "kwp", "price"])
            first = first or revision
        assert first is not None
        _mark_sent(main, first)
    # The status has moved, and with no worker the job has run by now.
    first.refresh_from_db(fields=["proposal", "pdf", "pdf_job"])
    return first


def has_unsent_changes(proposal: Proposal, latest: Revision | None) -> bool:
    if latest is None:
        return True
    shown = ("option_name", "is_recommended")
    sent = Revision.objects.filter(main=latest).order_by("pk")
    first = (latest.proposal_id, latest.proposal_version, latest.option_name, latest.is_recommended)
    return list(options_of(proposal).values_list("pk", "version", *shown)) != [
        first,
        *sent.values_list("proposal", "proposal_version", *shown),
    ]


def _sendable(
    option: Proposal, ready: Calculation | None, user: User | None, *, is_named: bool
) -> Calculation:
    try:
        calculation = ready or calculate(option.document, option.company, risk=True)
        if is_superseded(option, calculation):
            raise refusal(
                "", "The tariff has changed since this proposal was saved. Recalculate it before sending."
            )
        require_approved_discount(option, calculation, user)
    except InputError as error:
        if not is_named:
            raise
        problem = note_text(error.problems[0].note)
        raise refusal("", "Option “{name}”: {problem}", name=option.option_name, problem=problem) from None
    return calculation


def _content(option: Proposal, calculation: Calculation, number: int) -> Json:
    language = option.client.language
    with translation.override(language):
        return {
            "proposal": option,
            "document": calculation.document,
            "result": calculation.result,
            "snapshot": proposal_snapshot(option, calculation, number, timezone.localdate()),
            "language": language,
            "option_name": option.option_name,
            "is_recommended": option.is_recommended,
            "contract_text": contract_text_for(option.company, language),
        }


def _is_same(sent: list[Revision], contents: list[Json]) -> bool:
    renumbered = [own | {"snapshot": own["snapshot"] | {"revision": sent[0].number}} for own in contents]
    return [{key: getattr(revision, key) for key in contents[0]} for revision in sent] == renumbered


def _mark_sent(main: Proposal, revision: Revision) -> None:
    set_shared(
        main,
        status=Proposal.Status.SENT,
        valid_until=revision.valid_until,
        sent_at=main.sent_at or revision.sent_at,
        decided_at=None,
        lost_reason="",
    )
    follow_recommended(main, is_sending=True)
    main.refresh_from_db(fields=["status", "currency"])
    announce(main, "proposal.sent", revision=revision.pk)
