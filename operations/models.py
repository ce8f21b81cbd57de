from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class Chore(models.Model):
    """When a piece of periodic work is next due. operations.periodic lists them."""

    name = models.CharField(_("name"), max_length=40, primary_key=True)
    due_at = models.DateTimeField(_("next run"), default=timezone.now)
    succeeded_at = models.DateTimeField(_("last success"), null=True)

    class Meta:
        ordering = ["name"]
        verbose_name = _("periodic task")
        verbose_name_plural = _("periodic tasks")

    def __str__(self) -> str:
        return self.name
