"""Getting the link to the customer, and the customer's reply to the rep."""

import re
from datetime import timedelta
from email.utils import formataddr, parseaddr
from smtplib import SMTPRecipientsRefused
from urllib.parse import quote

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage, EmailMultiAlternatives
from django.core.validators import validate_email
from django.db import transaction
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from calculations.errors import refusal
from proposals.closing.contracts import choice_facts
from proposals.closing.links import State, customer_link, origin, state_of
from proposals.closing.replies import sellers
from proposals.models import Activity, Proposal, Revision
from proposals.models.clients import market_language
from proposals.options.family import locked_main
from proposals.presentation.proposal import contacts, reference
from tenants import audit
from tenants.access import Role
from tenants.branding import palette
from tenants.jobs import enqueue
from tenants.models import Job, User
from tenants.routing import company_url
from ui import formats

EMAIL_JOB = "proposal_email"
EMAILS_A_DAY = 10
LONGEST_MESSAGE = 1000
# The calling code, and the lengths of a number written without it.
PHONES = {"BR": ("55", (10, 11)), "PT": ("351", (9,)), "CO": ("57", (10,))}


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _greeting(revision: Revision) -> tuple[str, str]:
    names = {"name": revision.snapshot["client"]["name"], "company": revision.snapshot["company"]["name"]}
    return _("Hello, %(name)s.") % names, _("Here is your solar energy proposal from %(company)s.") % names


def whatsapp_number(phone: str, market: str) -> str:
    """With its calling code. Empty if in doubt, and WhatsApp then asks whom to write to."""
    digits, (code, lengths) = re.sub(r"[^0-9]", "", phone), PHONES[market]
    is_international = phone.lstrip("( ").startswith(("+", "00"))
    digits = digits.lstrip("0")
    if is_international:
        return digits if 8 <= len(digits) <= 15 else ""
    if len(digits) in lengths:
        return code + digits
    return digits if digits.startswith(code) and len(digits) - len(code) in lengths else ""


def whatsapp_link(revision: Revision, site_url: str = "") -> str:
    with translation.override(revision.language):
        text = " ".join(_greeting(revision)) + "\n" + customer_link(revision, site_url)
    number = whatsapp_number(revision.proposal.client.phone, revision.proposal.company.market)
    return f"https://wa.me/{number}?text={quote(text, safe='')}"


def email_jobs(proposal: Proposal) -> QuerySet[Job]:
    return Job.objects.filter(kind=EMAIL_JOB, payload__proposal=proposal.pk).order_by("-pk")


@transaction.atomic
def email_proposal(
    proposal: Proposal, user: User | None, site_url: str, to: str = "", message: str = ""
) -> Job:
    """Queues the latest revision's link, for the client's own address unless `to` is given."""
    if not settings.SENDS_EMAIL:
        raise refusal("", "This portal is not set up to send e-mail. Copy the link or use WhatsApp.")
    main = locked_main(proposal)
    revision, to = _open_revision(main.revisions.first()), to or main.client.email
    try:
        validate_email(to)
    except ValidationError:
        raise refusal("to", "Give the customer's e-mail address.") from None
    if len(message) > LONGEST_MESSAGE:
        raise refusal("message", "Use at most {limit} characters.", limit=LONGEST_MESSAGE)
    if email_jobs(main).filter(created_at__gte=timezone.now() - timedelta(days=1)).count() >= EMAILS_A_DAY:
        raise refusal("", "A proposal can be e-mailed {limit} times a day.", limit=EMAILS_A_DAY)
    payload = {"proposal": main.pk, "revision": revision.pk, "to": to, "message": message, "site": site_url}
    return enqueue(main.company, EMAIL_JOB, payload, user)


def _open_revision(revision: Revision | None) -> Revision:
    if revision is None or state_of(revision, revision.proposal) != State.OPEN:
        raise refusal("", "This proposal has no open link. Send it first.")
    return revision


def deliver_link(job: Job) -> None:
    revision, to = _open_revision(Revision.objects.get(pk=job.payload["revision"])), job.payload["to"]
    sent = Activity.objects.filter(revision=revision, kind=Activity.Kind.EMAILED, text=to)
    if job.attempts > 1 and sent.filter(at__gte=job.created_at).exists():
        return
    with translation.override(revision.language):
        email = _link_email(revision, to, job.payload["message"], job.payload["site"])
    try:
        email.send()
    except SMTPRecipientsRefused:
        raise refusal("to", "The mail server refused the address {address}.", address=to) from None
    Activity.objects.create(
        proposal=revision.proposal, revision=revision, kind=Activity.Kind.EMAILED, text=to
    )
    with audit.acting_as(job.user):
        audit.record(audit.Action.EMAILED, revision.proposal, revision=revision.pk)


def _link_email(revision: Revision, to: str, message: str, site_url: str) -> EmailMessage:
    snapshot, link = revision.snapshot, customer_link(revision, site_url)
    brand, (hello, opening) = snapshot["company"], _greeting(revision)
    validity = _("The price and terms hold until %(date)s.") % {
        "date": formats.day(revision.valid_until, "long")
    }
    paragraphs, signature = [hello, message or opening], [brand["name"], *contacts(snapshot)]
    reply_to = (snapshot["seller"] or {}).get("email") or brand["email"]
    email = EmailMultiAlternatives(
        subject=_one_line(f"{brand['name']}: {reference(snapshot)}"),
        body="\n\n".join([*paragraphs, link, validity, "\n".join(signature)]),
        from_email=formataddr((_one_line(brand["name"]), parseaddr(settings.DEFAULT_FROM_EMAIL)[1])),
        to=[to],
        reply_to=[reply_to] if reply_to else None,
    )
    words = {"paragraphs": paragraphs, "link": link, "validity": validity, "signature": signature}
    look = {"brand": brand, "palette": palette(brand["colour"]), "reference": reference(snapshot)}
    email.attach_alternative(render_to_string("proposals/closing/email.html", words | look), "text/html")
    return email


def notify_rep(job: Job) -> None:
    """The record does not depend on this run's claim, so it holds for a run given up for dead or cancelled."""
    row = Job.objects.filter(pk=job.pk)
    email = _notice(Activity.objects.get(pk=job.payload["activity"]))
    job.report(0)
    if not row.filter(result__sent=True).exists():
        email.send()
        row.update(result={"sent": True})


def _notice(activity: Activity) -> EmailMessage:
    """For the rep, or for the owners if the proposal has none."""
    proposal, revision = activity.proposal, activity.revision
    readers = sellers().filter(user=proposal.author_id) or sellers().filter(role=Role.OWNER)
    names = {"client": proposal.client.name, "number": proposal}
    with translation.override(market_language(proposal.company.market)):
        subjects = {
            Activity.Kind.QUESTION.value: _("%(client)s has a question about proposal %(number)s"),
            Activity.Kind.ACCEPTED.value: _("%(client)s accepted proposal %(number)s"),
            Activity.Kind.DECLINED.value: _("%(client)s declined proposal %(number)s"),
        }
        subject, words = _one_line(subjects[activity.kind] % names), activity.text
        if activity.kind == Activity.Kind.ACCEPTED:
            facts = choice_facts(proposal.acceptance.revision, proposal.acceptance.offer_index)
            words = "\n".join(f"{label}: {text}" for label, text in [(_("Accepted by"), words), *facts])
    site = origin(revision) if revision else ""
    link = site and site + company_url(proposal.company, "proposal-detail", proposal.pk)
    return EmailMessage(
        subject,
        "\n\n".join(filter(None, [subject, words, link])),
        to=[member.user.email for member in readers],
        reply_to=[proposal.client.email] if proposal.client.email else None,
    )
