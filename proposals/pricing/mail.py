"""E-mails about discounts, in the market's language. They carry no cost or margin."""

import logging

from django.conf import settings
from django.core.mail import EmailMessage
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from proposals.models import DiscountApproval
from proposals.models.clients import market_language
from tenants.models import Membership, Role
from tenants.routing import company_url
from ui import formats

logger = logging.getLogger(__name__)


def to_owners(approval: DiscountApproval, site_url: str) -> EmailMessage:
    owners = Membership.objects.filter(role=Role.OWNER).values_list("user__email", flat=True)
    subject = gettext_noop("Proposal %s: a discount waits for your approval")
    return _message(approval, subject, approval.reason, list(owners), site_url)


def to_requester(approval: DiscountApproval, site_url: str) -> EmailMessage:
    asker = Membership.objects.filter(user=approval.requested_by).values_list("user__email", flat=True)
    subject = (
        gettext_noop("Proposal %s: the discount was approved")
        if approval.status == DiscountApproval.Status.APPROVED
        else gettext_noop("Proposal %s: the discount was refused")
    )
    return _message(approval, subject, approval.answer, list(asker), site_url)


def _message(
    approval: DiscountApproval, subject: str, words: str, to: list[str], site_url: str
) -> EmailMessage:
    proposal, company = approval.proposal, approval.company
    with translation.override(market_language(company.market)):
        title = _(subject) % proposal
        lines = [title, _("Price") + ": " + formats.money(approval.price, proposal.currency)]
        if approval.discount_share is not None:
            lines.append(_("Discount") + ": " + formats.percent(approval.discount_share, 2))
    link = site_url.rstrip("/") + company_url(company, "proposal-price", proposal.pk)
    return EmailMessage(title, "\n\n".join(filter(None, [*lines, words, link])), to=to)


def send(message: EmailMessage) -> None:
    """The pages list every request, so a mail that fails loses nothing."""
    if settings.SENDS_EMAIL:
        try:
            message.send()
        except (OSError, ValueError) as error:
            logger.warning("A discount's e-mail was not sent: %s", error)
