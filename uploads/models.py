from typing import Any
from uuid import uuid4

from django.db import models
from django.utils.translation import gettext_lazy as _

from calculations.errors import refusal
from tenants.models import Job, TenantModel, User


class Kind(models.TextChoices):
    LOAD = "load", _("Load curve")
    PRODUCTION = "production", _("Production")
    WEATHER = "weather", _("Weather")


class State(models.TextChoices):
    READING = "reading", _("Being read")
    DOUBT = "doubt", _("Needs an answer")
    REFUSED = "refused", _("Could not be read")
    READY = "ready", _("To be confirmed")
    CONFIRMED = "confirmed", _("Confirmed")


class Upload(TenantModel):
    """One or several files that are read together, and what was understood of them."""

    kind = models.CharField(max_length=12, choices=Kind)
    name = models.CharField(max_length=120)
    # Whose data it is, such as "client:12". Text, because the apps that know about clients sit above this one.
    subject = models.CharField(max_length=60, blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.READING)
    options = models.JSONField(default=dict)
    # Rises with each change of options, so that a late job or an old tab cannot pass off an earlier reading.
    version = models.PositiveIntegerField(default=1)
    report = models.JSONField(default=dict)
    parsed = models.BinaryField(default=b"")
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["company", "subject"])]
        constraints = [
            models.CheckConstraint(condition=models.Q(kind__in=Kind.values), name="known_upload_kind"),
            models.CheckConstraint(condition=models.Q(state__in=State.values), name="known_upload_state"),
        ]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.pk and Upload._base_manager.filter(pk=self.pk, state=State.CONFIRMED).exists():
            raise refusal("", "A confirmed upload cannot be changed. Upload the files again.")
        super().save(*args, **kwargs)

    @property
    def is_confirmed(self) -> bool:
        return self.state == State.CONFIRMED

    @property
    def is_read(self) -> bool:
        return self.state in (State.READY, State.CONFIRMED)


def _stored_name(original: "Original", _name: str) -> str:
    return f"uploads/{original.company_id}/{uuid4().hex}"


class Original(TenantModel):
    """A file as the user gave it."""

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="originals")
    name = models.CharField(max_length=255)
    size = models.PositiveIntegerField()
    content = models.FileField(upload_to=_stored_name)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
