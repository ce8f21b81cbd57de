"""Queues, signs, sends and retries."""

import hmac
import json
import ssl
from datetime import timedelta
from typing import Any
from uuid import UUID, uuid4

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from calculations.errors import refusal
from tenants.jobs import enqueue
from tenants.models import Company, Job, Webhook, WebhookDelivery
from tenants.scoping import company_scope
from tenants.webhooks import transport
from tenants.webhooks.addresses import PrivateAddress
from tenants.webhooks.events import EVENTS, PING

State, Fault = WebhookDelivery.State, WebhookDelivery.Fault

JOB = "webhook-delivery"
PAUSES = [timedelta(minutes=minutes) for minutes in (1, 5, 30, 120, 360, 1440)]
# A delivery whose job never ends is queued again after this long.
LEASE = timedelta(minutes=15)
KEPT_FOR = timedelta(days=30)


def emit(company: Company, event: str, payload: dict[str, Any]) -> None:
    """Call it inside the transaction that makes the event true. The payload must hold nothing confidential."""
    if event not in EVENTS:
        raise LookupError(f"No app has registered the event {event!r}.")
    event_id = uuid4()
    with company_scope(company):
        for webhook in Webhook.objects.filter(is_active=True):
            if event in webhook.events:
                _start(webhook, event, payload, event_id)


def ping(webhook: Webhook) -> WebhookDelivery:
    _check_active(webhook)
    return _start(webhook, PING, {}, uuid4())


@transaction.atomic
def send_again(delivery: WebhookDelivery) -> None:
    _check_active(delivery.webhook)
    ended = WebhookDelivery.objects.filter(pk=delivery.pk).exclude(state=State.PENDING)
    if not ended.update(state=State.PENDING, attempts=0, next_attempt_at=timezone.now() + LEASE):
        raise refusal("state", "This delivery is still being tried.")
    delivery.refresh_from_db()
    _queue(delivery)


def _check_active(webhook: Webhook) -> None:
    if not webhook.is_active:
        raise refusal("is_active", "The webhook is paused")


@transaction.atomic
def _start(webhook: Webhook, event: str, payload: dict[str, Any], event_id: UUID) -> WebhookDelivery:
    delivery = webhook.deliveries.create(
        event=event, payload=payload, event_id=event_id, next_attempt_at=timezone.now() + LEASE
    )
    _queue(delivery)
    return delivery


def _queue(delivery: WebhookDelivery) -> None:
    enqueue(delivery.company, JOB, {"delivery": delivery.pk, "attempts": delivery.attempts})


def signature(secret: str, timestamp: int, body: bytes) -> str:
    digest = hmac.new(secret.encode(), b"%d.%s" % (timestamp, body), "sha256").hexdigest()
    return f"t={timestamp},v1={digest}"


def attempt(delivery_id: int, attempts_before: int) -> None:
    """Does nothing if that attempt was already made, so a job that runs twice sends once."""
    row = WebhookDelivery.objects.filter(pk=delivery_id, state=State.PENDING)
    if not row.filter(attempts=attempts_before).update(attempts=attempts_before + 1):
        return
    if (delivery := row.select_related("webhook", "company").first()) is None:
        return
    status, fault = _send(delivery) if delivery.webhook.is_active else (None, Fault.PAUSED)
    now = timezone.now()
    state, next_at = State.FAILED if fault else State.DELIVERED, None
    if fault and fault not in (Fault.PRIVATE, Fault.PAUSED) and attempts_before < len(PAUSES):
        state, next_at = State.PENDING, now + PAUSES[attempts_before]
    row.update(state=state, status_code=status, fault=fault, last_attempt_at=now, next_attempt_at=next_at)


def _send(delivery: WebhookDelivery) -> tuple[int | None, str]:
    message = {
        "id": str(delivery.event_id),
        "event": delivery.event,
        "company": delivery.company.slug,
        "created_at": delivery.created_at.isoformat(),
        "data": delivery.payload,
    }
    body = json.dumps(message).encode()
    headers = {
        "Content-Type": "application/json",
        "User-Agent": "Girassol",
        "Girassol-Event": delivery.event,
        "Girassol-Signature": signature(delivery.webhook.secret, int(timezone.now().timestamp()), body),
    }
    try:
        status = transport.post(delivery.webhook.url, body, headers, settings.WEBHOOK_SECONDS)
    except PrivateAddress:
        return None, Fault.PRIVATE
    except TimeoutError:
        return None, Fault.TIMEOUT
    except ssl.SSLError:
        return None, Fault.TLS
    except (OSError, UnicodeError):
        return None, Fault.UNREACHABLE
    return status, {2: "", 3: Fault.REDIRECT}.get(status // 100, Fault.STATUS)


def sweep() -> int:
    """Queues every company's deliveries that are due, and returns how many. Drops the old log."""
    now, everyones = timezone.now(), WebhookDelivery._base_manager
    everyones.filter(created_at__lt=now - KEPT_FOR).exclude(state=State.PENDING).delete()
    Job._base_manager.filter(kind=JOB, finished_at__lt=now - KEPT_FOR).delete()
    due, queued = everyones.filter(state=State.PENDING, next_attempt_at__lte=now), 0
    for delivery in due.select_related("company").order_by("pk"):
        with company_scope(delivery.company), transaction.atomic():
            if due.filter(pk=delivery.pk).update(next_attempt_at=now + LEASE):
                _queue(delivery)
                queued += 1
    return queued
