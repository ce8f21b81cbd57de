from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.confidential import public_document
from proposals.drafts.shown import shown_draft, shown_revision
from proposals.models import Proposal
from proposals.quoting.calculation import visible
from proposals.workbook.book import render_workbook
from tenants.access import Access
from ui import formats


def proposal_workbook(proposal: Proposal, access: Access) -> tuple[bytes, str]:
    """The figures of the proposal's page, and a name for the file: as sent, unless it has changed since."""
    if latest := shown_revision(proposal):
        result, document, number = latest.result, latest.document, str(latest)
        client = latest.snapshot["client"]["name"]
        state = _("Proposal %(number)s, as sent on %(day)s") % {
            "number": number,
            "day": formats.day(latest.sent_at),
        }
    else:
        calculation = shown_draft(proposal)
        result, document, number = calculation.result, calculation.document, str(proposal)
        client = proposal.client.name
        state = _("Proposal %(number)s, draft calculated on %(day)s") % {
            "number": number,
            "day": formats.day(timezone.localdate()),
        }
    if not access.sees_confidential:
        document = public_document(document)
    content = render_workbook(visible(result, access), document, [client, proposal.company.name, state])
    return content, f"{proposal.company.slug}-{number}"
