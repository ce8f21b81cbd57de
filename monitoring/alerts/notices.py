"""Telling people and their systems of an alert, once."""

import logging
from collections import defaultdict

from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils import timezone, translation

from monitoring.models import Alert
from proposals.models.clients import market_language
from tenants import jobs, webhooks
from tenants.models import Company, Membership, Role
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


def queue_emails(company: Company) -> None:
    if _unsent().exists():
        jobs.enqueue(company, EMAIL_JOB, {})


def send_emails(company: Company) -> None:
    """One message for each plant with news, to owners and technicians. What fails waits for the next check."""
    members = Membership.objects.filter(role__in=[Role.OWNER, Role.TECHNICIAN], user__is_active=True)
    addresses = list(members.values_list("user__email", flat=True))
    by_plant = defaultdict(list)
    for alert in _unsent().select_related("plant").defer("plant__document").order_by("first_day", "pk"):
        by_plant[alert.plant_id].append(alert)
    for waiting in by_plant.values():
        alerts = [a for a in waiting if _claim(a)]
        if not alerts:
            continue
        try:
            _message(company, alerts, addresses).send()
        except (OSError, ValueError) as error:
            logger.warning("Alerts of plant %s were not e-mailed: %s", alerts[0].plant_id, error)
            Alert.objects.filter(pk__in=[alert.pk for alert in alerts]).update(emailed_at=None)
            return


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


def _claim(alert: Alert) -> bool:
    """Before sending, so that two checks at once send one message."""
    return bool(Alert.objects.filter(pk=alert.pk, emailed_at=None).update(emailed_at=timezone.now()))
