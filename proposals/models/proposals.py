import secrets
from typing import Any

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from calculations.standalone import is_standalone
from proposals.models.clients import Client, Site
from tenants.models import Job, TenantModel


class Proposal(TenantModel):
    class Status(models.TextChoices):
        DRAFT = "draft", _("Draft")
        SENT = "sent", _("Sent")
        VIEWED = "viewed", _("Viewed")
        ACCEPTED = "accepted", _("Accepted")
        LOST = "lost", _("Lost")
        EXPIRED = "expired", _("Expired")

    number = models.PositiveIntegerField()
    client = models.ForeignKey(Client, models.RESTRICT, related_name="proposals")
    site = models.ForeignKey(Site, models.SET_NULL, null=True, blank=True, related_name="proposals")
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    status = models.CharField(max_length=10, choices=Status, default=Status.DRAFT)
    main = models.ForeignKey("self", models.CASCADE, null=True, blank=True, related_name="options")
    """Set on a second or third system option. It shares the main proposal's number, link and status."""
    option_name = models.CharField(_("name of the option"), max_length=60, blank=True)
    is_recommended = models.BooleanField(_("recommended"), default=False)
    is_removed = models.BooleanField(default=False)
    """An option that is no longer offered, kept because an earlier revision shows it."""
    valid_until = models.DateField(null=True, blank=True)
    """That of the latest revision."""
    sent_at = models.DateTimeField(null=True, blank=True)
    """When it was first sent."""
    decided_at = models.DateTimeField(null=True, blank=True)
    lost_reason = models.CharField(_("reason"), max_length=200, blank=True)
    document = models.JSONField()
    """The working copy: a quote document that may still name catalogue entries."""
    tariff = models.JSONField(default=dict)
    """The tariff as the catalogue gave it at the last save."""
    other_tariffs = models.JSONField(default=dict)
    """Likewise `tariff_after` and each unit's, by their paths in the document."""
    version = models.PositiveIntegerField(default=1)
    """Rises with each save, so that a stale page cannot overwrite newer work."""
    kwp = models.FloatField()
    price = models.DecimalField(max_digits=18, decimal_places=2)
    """On a main proposal, this and `kwp` are those of the recommended or accepted option, as last sent if it was."""
    own_kwp = models.FloatField(default=0)
    own_price = models.DecimalField(max_digits=18, decimal_places=2, default=0)
    currency = models.CharField(max_length=3)
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-number"]
        indexes = [
            # Holds all that counts and the dashboard read, so that they never walk through the documents.
            models.Index(
                name="proposal_pipeline",
                fields=[
                    *("company", "main", "number", "status", "valid_until", "client", "author"),
                    *("created_at", "sent_at", "decided_at", "currency", "price", "kwp", "lost_reason"),
                ],
            )
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["company", "number"],
                condition=models.Q(main=None),
                name="proposal_number_per_company",
            )
        ]

    def __str__(self) -> str:
        return f"{self.number:04d}"

    @property
    def is_off_grid(self) -> bool:
        return is_standalone(self.document)


def new_token() -> str:
    return secrets.token_urlsafe(24)


def pdf_path(revision: "Revision", _name: str) -> str:
    return f"{revision.company_id}/proposals/{revision.proposal_id}-{revision.number}.pdf"


class Revision(TenantModel):
    """A proposal as it was sent. It copies all that it shows, so no later edit elsewhere can move it."""

    FROZEN = frozenset(
        {"number", "document", "result", "snapshot", "engine_version", "language", "valid_until"}
        | {"option_name", "is_recommended", "tariff_steps", "contract_text"}
    )

    proposal = models.ForeignKey(Proposal, models.RESTRICT, related_name="revisions")
    number = models.PositiveIntegerField()
    main = models.ForeignKey("self", models.CASCADE, null=True, blank=True, related_name="options")
    """Set on the revisions of further options, which were sent with that one and are reached by its link."""
    revoked_at = models.DateTimeField(null=True, blank=True)
    proposal_version = models.PositiveIntegerField()
    document = models.JSONField()
    """Self-contained: `calculations.run_quote` reproduces the figures from it."""
    result = models.JSONField()
    snapshot = models.JSONField()
    """Brand, parties, equipment and terms; see `proposals.revisions.snapshot`."""
    option_name = models.CharField(max_length=60, blank=True)
    is_recommended = models.BooleanField(default=False)
    tariff_steps = models.JSONField(default=list)
    """The stops of the customer's slider; see `proposals.revisions.tariff_steps`."""
    contract_text = models.TextField(blank=True)
    """With its placeholders still open."""
    site_url = models.CharField(max_length=300, blank=True)
    """Where the portal was reached when this was sent."""
    engine_version = models.CharField(max_length=20)
    language = models.CharField(max_length=10)
    valid_until = models.DateField()
    token = models.CharField(max_length=64, unique=True, default=new_token)
    pdf = models.FileField(upload_to=pdf_path, blank=True)
    pdf_job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+")
    sent_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    sent_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["proposal", "number"], name="revision_number_per_proposal")
        ]

    def __str__(self) -> str:
        return f"{self.proposal}-{self.number}"

    def save(self, *args: Any, **options: Any) -> None:
        if not self._state.adding and self.FROZEN & set(options.get("update_fields") or self.FROZEN):
            raise ValueError("A sent revision is frozen; send a new one.")
        super().save(*args, **options)
