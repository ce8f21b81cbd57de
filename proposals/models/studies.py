from django.db import models

from proposals.models.proposals import Proposal
from tenants.models import Job, TenantModel


class Study(TenantModel):
    """A proposal's latest job of one kind and its outcome, which is kept here because any seller may read a job."""

    proposal = models.OneToOneField(Proposal, models.CASCADE, related_name="+")
    proposal_version = models.PositiveIntegerField()
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+")
    result = models.JSONField(null=True, blank=True)
    """It holds confidential figures."""

    class Meta(TenantModel.Meta):
        abstract = True

    def __str__(self) -> str:
        return f"{self.proposal} v{self.proposal_version}"

    @property
    def is_stale(self) -> bool:
        return self.proposal_version != self.proposal.version


class RiskAnalysis(Study):
    """Its result is the engine's, with its risk and without its months."""


class SizeSearch(Study):
    """Its result is the engine's `sizing`, with the currency and the panel's power."""

    options = models.JSONField(default=dict)
    """`goal`, `coverage` and `margin`, and under `floors` the minimum IRR of each party."""
