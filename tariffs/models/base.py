from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from tariffs.places.names import BRAZILIAN_STATES, fold

STATE_CHOICES = [(code, f"{code} – {name}") for code, name in BRAZILIAN_STATES.items()]


class Tracked(models.Model):
    history = HistoricalRecords(inherit=True)

    class Meta:
        abstract = True


class Sourced(Tracked):
    source = models.CharField(
        _("source"), max_length=120, help_text=_("The act or the bill. Customers read it in the proposal.")
    )
    confirmed = models.BooleanField(
        _("confirmed"), default=True, help_text=_("Untick it for an estimate: proposals then flag it.")
    )

    class Meta:
        abstract = True


class Dated(Sourced):
    """In force from its date until the next of its kind starts."""

    valid_from = models.DateField(_("valid from"))

    class Meta:
        abstract = True


class InTown(models.Model):
    town: Any
    town_key = models.CharField(max_length=120, editable=False, blank=True, db_index=True)
    """The town without accents or case, which is how places are matched to it."""

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.town_key = fold(self.town)
        super().save(*args, **kwargs)


def within(name: str, field: str, low: float, high: float) -> models.CheckConstraint:
    return models.CheckConstraint(condition=models.Q(**{f"{field}__range": (low, high)}), name=name)
