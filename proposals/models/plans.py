from django.db import models
from django.utils.translation import gettext_lazy as _

from tenants.models import TenantModel


class Plan(TenantModel):
    """An offer that reps add by name. A proposal copies it, so a later edit moves no proposal."""

    name = models.CharField(_("name"), max_length=80)
    offer = models.JSONField()
    """One item of a quote document's `offers`. It may hold confidential keys."""
    in_new_quotes = models.BooleanField(_("add to every new quote"), default=False)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name
