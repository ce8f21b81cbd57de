from typing import Any, ClassVar, NoReturn, Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tenants.models.base import Row, TenantManager, TenantModel, TenantQuerySet


class AppendOnlyError(Exception):
    """A change to the audit trail. Always a bug in the caller."""


class AppendOnlyQuerySet(TenantQuerySet[Row]):
    def update(self, **values: Any) -> NoReturn:
        raise AppendOnlyError

    def bulk_update(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise AppendOnlyError

    def delete(self) -> NoReturn:
        raise AppendOnlyError

    def forget_addresses(self) -> None:
        """The one change allowed, for erasing a client."""
        super().update(address=None)


class AppendOnlyManager(TenantManager[Row]):
    rows_class = AppendOnlyQuerySet


class AuditEntry(TenantModel):
    """It has no foreign key to its actor or its object, so it outlives both unchanged."""

    class Actor(models.TextChoices):
        USER = "user", _("Member")
        API_KEY = "api_key", _("API key")
        CUSTOMER = "customer", _("Customer, by the link")
        SYSTEM = "system", _("Operator or background job")

    class Action(models.TextChoices):
        CREATED = "created", _("Creation")
        CHANGED = "changed", _("Modification")
        DELETED = "deleted", _("Deletion")
        SIGNED_IN = "signed_in", _("Sign-in")
        WRONG_CODE = "wrong_code", _("Wrong sign-in code")
        TWO_FACTOR_ON = "two_factor_on", _("Two-factor turned on")
        TWO_FACTOR_OFF = "two_factor_off", _("Two-factor turned off")
        TWO_FACTOR_RESET = "two_factor_reset", _("Two-factor reset")
        CODES_RENEWED = "codes_renewed", _("Recovery codes replaced")
        CODE_USED = "code_used", _("Recovery code used")
        SENT = "sent", _("Sending")
        EMAILED = "emailed", _("Sending by e-mail")
        REVOKED = "revoked", _("Revocation")
        ACCEPTED = "accepted", _("Acceptance")
        DECLINED = "declined", _("Refusal by the customer")
        LOST = "lost", _("Marking as lost")
        REOPENED = "reopened", _("Reopening")
        DISCOUNT_ASKED = "discount_asked", _("Discount request")
        DISCOUNT_APPROVED = "discount_approved", _("Discount approval")
        DISCOUNT_REFUSED = "discount_refused", _("Discount refusal")
        EXPORTED = "exported", _("Export or download")
        IMPORTED = "imported", _("Import of data")
        UNDONE = "undone", _("Undoing")
        ERASED = "erased", _("Erasure of personal data")
        RETENTION_ENDED = "retention_ended", _("End of the contract's retention")

    at = models.DateTimeField(default=timezone.now)
    actor_type = models.CharField(max_length=10, choices=Actor)
    actor_id = models.BigIntegerField(null=True)
    actor_name = models.CharField(max_length=254, blank=True)
    address = models.GenericIPAddressField(null=True)
    action = models.CharField(max_length=20, choices=Action)
    object_type = models.CharField(max_length=40)
    object_id = models.BigIntegerField(null=True)
    object_name = models.CharField(max_length=254, blank=True)
    details = models.JSONField(default=dict)

    objects: ClassVar[AppendOnlyManager[Self]] = AppendOnlyManager()

    class Meta:
        ordering = ["-pk"]
        indexes = [
            models.Index(fields=["company", "-id"]),
            models.Index(fields=["company", "object_type", "object_id"]),
        ]

    def __str__(self) -> str:
        return f"{self.object_type} {self.action}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.pk is not None:
            raise AppendOnlyError
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise AppendOnlyError
