"""Telling people and their systems of an alert, once."""

import logging

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import QuerySet, Subquery
from django.template.loader import render_to_string
from django.utils import timezone, translation

from calculations.errors import refusal
from calculations.progress import Progress
from monitoring.models import Alert
from proposals.models.clients import market_language
from tenants import jobs, webhooks
from tenants.models import Company, Job, Membership, Role
from tenants.routing import company_url

logger = logging.getLogger(__name__)

EMAIL_JOB = "email_alerts"


def announce(alert: Alert) -> None:
    plant = alert.plant
    payload = {
        "alert": alert.pk,
        "plant": plant.pk,
        "client": plant.client_id,
        "kind": alert.kind,
        "level": alert.level or None,
        "first_day": alert.first_day.isoformat(),
        "last_day": alert.last_day.isoformat(),
        "plant_yield": alert.plant_yield,
        "is_weather_corrected": alert.is_weather_corrected,
        "lost_kwh": alert.lost_kwh,
        "lost_money": None if alert.lost_money is None else float(alert.lost_money),
        "currency": plant.currency,
    }
    event = "plant.recovered" if alert.kind == Alert.Kind.RECOVERED else "alert.opened"
    webhooks.emit(plant.company, event, payload)


def _unsent() -> QuerySet[Alert]:
    return Alert.objects.filter(emailed_at=None, is_withdrawn=False, plant__is_demo=False)


@transaction.atomic
def queue_emails(company: Company) -> None:
    """A company has one such job at a time, so that two checks at once send one message."""
    if not _unsent().exists():
        return
    Company.objects.select_for_update(no_key=True).get(pk=company.pk)
    if not Job.objects.filter(kind=EMAIL_JOB, state__in=[Job.State.QUEUED, Job.State.RUNNING]).exists():
        jobs.enqueue(company, EMAIL_JOB, {})


def send_emails(company: Company, progress: Progress) -> None:
    """One message for each plant with news, to owners and technicians. What fails waits for the next check."""
    members = Membership.objects.filter(role__in=[Role.OWNER, Role.TECHNICIAN], user__is_active=True)
    addresses = list(members.values_list("user__email", flat=True))
    unsent = (
        _unsent().select_related("plant").defer("plant__document").order_by("plant_id", "first_day", "pk")
    )
    # Asked again each time, since a check that finds this job running starts no other.
    while alerts := list(unsent.filter(plant=Subquery(unsent.values("plant")[:1]))):
        progress(0)
        try:
            _message(company, alerts, addresses).send()
        except (OSError, ValueError) as error:
            logger.warning("Alerts of plant %s were not e-mailed: %s", alerts[0].plant_id, error)
            raise refusal("", "The alerts could not be e-mailed. The next check tries again.") from None
        Alert.objects.filter(pk__in=[alert.pk for alert in alerts]).update(emailed_at=timezone.now())


def _message(company: Company, alerts: list[Alert], addresses: list[str]) -> EmailMessage:
    plant = alerts[0].plant
    link = settings.SITE_URL and settings.SITE_URL.rstrip("/") + company_url(
        company, "plant-alerts", plant.pk
    )
    with translation.override(market_language(company.market)):
        kinds = ", ".join(dict.fromkeys(map(str, alerts)))
        body = render_to_string(
            "monitoring/alerts/email.txt", {"plant": plant, "alerts": alerts, "link": link}
        )
    return EmailMessage(" ".join(f"{plant.name}: {kinds}".split()), body, None, addresses)
