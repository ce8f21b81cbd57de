from django.db import models
from django.utils.translation import gettext_lazy as _

from tenants.models import TenantModel


class ProposalSettings(TenantModel):
    """What a company's new proposals start from. A blank text means the standard one."""

    defaults = models.JSONField(default=dict)
    """Part of a quote document. While it is empty, the market's defaults hold."""
    validity_days = models.PositiveSmallIntegerField(_("a proposal is valid for"), default=15)
    workmanship_years = models.PositiveSmallIntegerField(_("installation warranty"), default=1)
    scope = models.TextField(_("what is included"), max_length=2000, blank=True)
    exclusions = models.TextField(_("what is not included"), max_length=2000, blank=True)
    payment_terms = models.TextField(_("payment terms"), max_length=2000, blank=True)
    contract_texts = models.JSONField(default=dict)
    """By language."""
    last_number = models.PositiveIntegerField(default=0)
    hides_checklist = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["company"], name="one_proposal_settings_per_company")]

    def __str__(self) -> str:
        return str(self.company)
