from django.db import models

from proposals.models.proposals import Proposal
from tenants.models import Job, TenantModel


class RiskAnalysis(TenantModel):
    """A proposal's latest risk job and its outcome, which is kept here because any seller may read a job."""

    proposal = models.OneToOneField(Proposal, models.CASCADE, related_name="+")
    proposal_version = models.PositiveIntegerField()
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+")
    result = models.JSONField(null=True, blank=True)
    """The engine's result with its risk and without its months. It holds confidential figures."""

    def __str__(self) -> str:
        return f"{self.proposal} v{self.proposal_version}"

    @property
    def is_stale(self) -> bool:
        return self.proposal_version != self.proposal.version
