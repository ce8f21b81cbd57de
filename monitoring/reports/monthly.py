"""The customer's monthly report, and the link that opens it."""

import logging
from datetime import timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from calculations.errors import refusal
from calculations.notes import Json
from monitoring.models import Plant
from monitoring.reports.facts import WHOLE, billable_kwh, billed_months, digest, period_facts
from monitoring.reports.models import ReportLink
from monitoring.yields import monthly
from proposals.models.clients import market_language
from ui import formats

logger = logging.getLogger(__name__)

EMAIL_INTERVAL = timedelta(minutes=2)
BILL_KEYS = ("bill_before", "bill_after", "savings", "credit_kwh")


def customer_language(plant: Plant) -> str:
    return plant.client.language if plant.client else market_language(plant.company.market)


def months_until(plant: Plant, month: str) -> list[Json]:
    months = [period_facts(period) for period in monthly(plant) if period.is_finished]
    if month not in {facts["month"] for facts in months}:
        raise refusal("month", "Choose a month that has ended, since the plant started.")
    return [facts for facts in months if facts["month"] <= month]


def monthly_report(plant: Plant, months: list[Json]) -> Json:
    """On the last of `months`. Gaps are billed as forecast; a month with no readings claims no savings."""
    billed = billed_months(plant, [billable_kwh(month) for month in months])
    money = None
    if len(billed) == len(months):
        counted = [(bill, m) for bill, m in zip(billed, months, strict=True) if m["measured_kwh"] is not None]
        has_readings = months[-1]["measured_kwh"] is not None
        money = {key: billed[-1].get(key) if has_readings else None for key in BILL_KEYS} | {
            "currency": plant.currency,
            "savings_to_date": sum(bill["savings"] for bill, _month in counted),
            "months_counted": len(counted),
            "months_with_gaps": sum(month["coverage"] < WHOLE for month in months),
        }
    return months[-1] | {"started_on": plant.started_on.isoformat(), "months": months[-12:], "money": money}


def create_link(plant: Plant, month: str) -> ReportLink:
    """A month has one link. Deleting it revokes it, and the next one has another address."""
    months_until(plant, month)
    return ReportLink.objects.get_or_create(plant=plant, month=month)[0]


def link_address(link: ReportLink, site_url: str) -> str:
    return site_url.rstrip("/") + reverse("customer-report", args=[link.token])


def report_of(link: ReportLink) -> Json:
    months = months_until(link.plant, link.month)
    if link.report is None or link.digest != digest(months):
        link.report, link.digest = monthly_report(link.plant, months), digest(months)
        ReportLink.objects.filter(pk=link.pk).update(report=link.report, digest=link.digest)
    return link.report


def email_link(link: ReportLink, site_url: str, address: str = "") -> None:
    """To the client, unless another address is given."""
    plant, now = link.plant, timezone.now()
    if not settings.SENDS_EMAIL:
        raise refusal("", "This server does not send e-mail. Copy the link instead.")
    address = address or (plant.client.email if plant.client else "")
    if not address:
        raise refusal("email", "The client has no e-mail address. Type one.")
    row = ReportLink.objects.filter(pk=link.pk)
    if not row.exclude(emailed_at__gt=now - EMAIL_INTERVAL).update(emailed_at=now):
        raise refusal("", "This report was sent a moment ago. Wait two minutes to send it again.")
    words = {
        "company": " ".join(plant.company.name.split()),
        "link": link_address(link, site_url),
    }
    with translation.override(customer_language(plant)):
        words["month"] = formats.month(link.month)
        subject = _("%(company)s: your solar report for %(month)s") % words
        body = render_to_string("monitoring/reports/email.txt", words)
    try:
        send_mail(subject, body, None, [address])
    except (OSError, ValueError) as error:
        logger.warning("Report link %s was not e-mailed: %s", link.pk, error)
        row.update(emailed_at=link.emailed_at)
        raise refusal("", "The e-mail could not be sent. Try again, or copy the link.") from None
    link.emailed_at = now
