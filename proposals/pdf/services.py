from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import timezone, translation
from django.utils.text import slugify

from calculations.notes import Json
from proposals.closing.links import customer_link, origin
from proposals.drafts.shown import shown_draft
from proposals.models import Proposal, Revision
from proposals.options.cards import option_cards
from proposals.options.family import options_of, sent_options
from proposals.pdf.document import render_proposal
from proposals.presentation.proposal import reference
from proposals.revisions.snapshot import proposal_snapshot


def has_pdf(revision: Revision) -> bool:
    name = revision.pdf.name
    return bool(name and revision.pdf.storage.exists(name))


def store_pdf(revision: Revision) -> Revision:
    """Renders the revision unless its PDF is stored. Of two runs at once, the first to finish is kept."""
    if has_pdf(revision):
        return revision
    with translation.override(revision.language):
        cards = option_cards([(own, own.result) for own in sent_options(revision.main or revision)], revision)
        link = customer_link(revision) if origin(revision) else ""
        content = render_proposal(
            revision.result, revision.snapshot, revision.document, cards=cards, link=link
        )
    with transaction.atomic():
        revision = Revision.objects.select_for_update().get(pk=revision.pk)
        # The client may have been erased while this was being rendered.
        if not has_pdf(revision) and not revision.proposal.client.erased_at:
            revision.pdf.save("proposal.pdf", ContentFile(content), save=False)
            revision.save(update_fields=["pdf"])
    return revision


def preview_pdf(proposal: Proposal) -> tuple[bytes, str]:
    """The saved draft in its client's language, and a name for the file. Nothing is stored."""
    calculation = shown_draft(proposal, risk=True)
    with translation.override(proposal.client.language):
        snapshot = proposal_snapshot(proposal, calculation, None, timezone.localdate())
        options = [
            (own, (calculation if own == proposal else shown_draft(own)).result)
            for own in options_of(proposal)
        ]
        cards = option_cards(options, proposal)
        content = render_proposal(calculation.result, snapshot, calculation.document, cards=cards)
        return content, _file_name(snapshot, proposal.option_name)


def pdf_name(revision: Revision) -> str:
    with translation.override(revision.language):
        return _file_name(revision.snapshot, revision.option_name)


def _file_name(snapshot: Json, option: str) -> str:
    return slugify(f"{reference(snapshot)} {option} {snapshot['company']['name'][:40]}") + ".pdf"
