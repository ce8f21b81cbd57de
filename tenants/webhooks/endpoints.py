from typing import Any

from django.db import IntegrityError, transaction

from calculations.errors import refusal
from tenants.models import Webhook
from tenants.models.webhooks import new_signing_secret
from tenants.webhooks.addresses import check_url
from tenants.webhooks.events import EVENTS

MAX_WEBHOOKS = 10


def save_webhook(webhook: Webhook, **values: Any) -> Webhook:
    for name, value in values.items():
        setattr(webhook, name, value)
    check_url(webhook.url)
    if not webhook.events or not set(webhook.events) <= set(EVENTS):
        raise refusal("events", "Choose one or more of: {names}.", names=", ".join(EVENTS))
    webhook.events = [name for name in EVENTS if name in webhook.events]
    try:
        with transaction.atomic():
            if webhook.pk is None and Webhook.objects.count() >= MAX_WEBHOOKS:
                raise refusal("", "A company can have up to {limit} webhooks.", limit=MAX_WEBHOOKS)
            webhook.save()
    except IntegrityError:
        raise refusal("url", "Another webhook already has this address.") from None
    return webhook


def replace_secret(webhook: Webhook) -> None:
    webhook.secret = new_signing_secret()
    webhook.save(update_fields=["secret"])
