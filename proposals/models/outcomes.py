"""What happens to a proposal once it is sent."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from proposals.models.proposals import Proposal, Revision
from tenants.models import TenantModel


class Activity(TenantModel):
    class Kind(models.TextChoices):
        EMAILED = "emailed", _("Sent by e-mail")
        VIEWED = "viewed", _("Viewed")
        DOWNLOADED = "downloaded", _("PDF downloaded")
        QUESTION = "question", _("Question")
        ACCEPTED = "accepted", _("Accepted")
        DECLINED = "declined", _("Declined")
        REVOKED = "revoked", _("Link revoked")

    proposal = models.ForeignKey(Proposal, models.CASCADE, related_name="activities")
    revision = models.ForeignKey(Revision, models.CASCADE, null=True, blank=True, related_name="+")
    kind = models.CharField(max_length=12, choices=Kind)
    text = models.TextField(max_length=2000, blank=True)
    at = models.DateTimeField(default=timezone.now)
    is_unread = models.BooleanField(default=False)
    """A question or an answer that the proposal's rep has not opened yet."""

    class Meta:
        ordering = ["-at", "-pk"]
        indexes = [
            models.Index(name="unread_activity", fields=["company"], condition=models.Q(is_unread=True))
        ]

    def __str__(self) -> str:
        return self.get_kind_display()


def contract_path(acceptance: "Acceptance", _name: str) -> str:
    return f"{acceptance.company_id}/contracts/{acceptance.proposal_id}.pdf"


class Acceptance(TenantModel):
    """The one-to-one key is what makes two acceptances at the same moment give one."""

    proposal = models.OneToOneField(Proposal, models.RESTRICT, related_name="acceptance")
    revision = models.ForeignKey(Revision, models.RESTRICT, related_name="+")
    """That of the option chosen."""
    offer_index = models.PositiveSmallIntegerField()
    name = models.CharField(_("name"), max_length=150)
    accepted_at = models.DateTimeField(default=timezone.now)
    revision_hash = models.CharField(max_length=64)
    contract_text = models.TextField()
    """With its placeholders filled in, as the customer saw it."""
    contract = models.FileField(upload_to=contract_path, blank=True)
    retention_ended_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"{self.proposal}: {self.name}"
