import secrets
from uuid import uuid4

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils.translation import gettext_lazy as _

from tenants.models.base import TenantModel


def new_signing_secret() -> str:
    return "whsec_" + secrets.token_urlsafe(32)


class Webhook(TenantModel):
    url = models.CharField(_("address"), max_length=500)
    events = models.JSONField(default=list)
    is_active = models.BooleanField(_("active"), default=True)
    # Not a hash, unlike other secrets: every delivery is signed with it.
    secret = models.CharField(max_length=64, default=new_signing_secret, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["company", "url"], name="one_webhook_per_address")]

    def __str__(self) -> str:
        return self.url


class WebhookDelivery(TenantModel):
    """One event on its way to one address. Retries start from this row, so they outlive workers and brokers."""

    class State(models.TextChoices):
        PENDING = "pending", _("Waiting")
        DELIVERED = "delivered", _("Delivered")
        FAILED = "failed", _("Failed")

    class Fault(models.TextChoices):
        PRIVATE = "private", _("The address is private")
        UNREACHABLE = "unreachable", _("The server could not be reached")
        TLS = "tls", _("The secure connection failed")
        TIMEOUT = "timeout", _("No answer in time")
        REDIRECT = "redirect", _("Redirects are not followed")
        STATUS = "status", _("The server answered with an error")
        PAUSED = "paused", _("The webhook is paused")

    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    event_id = models.UUIDField(default=uuid4)
    event = models.CharField(max_length=60)
    payload = models.JSONField(encoder=DjangoJSONEncoder)
    state = models.CharField(max_length=10, choices=State, default=State.PENDING)
    attempts = models.PositiveSmallIntegerField(default=0)
    next_attempt_at = models.DateTimeField(null=True, blank=True)
    last_attempt_at = models.DateTimeField(null=True, blank=True)
    status_code = models.PositiveSmallIntegerField(null=True, blank=True)
    fault = models.CharField(max_length=12, choices=Fault, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["state", "next_attempt_at"])]

    def __str__(self) -> str:
        return f"{self.event} #{self.pk}"
