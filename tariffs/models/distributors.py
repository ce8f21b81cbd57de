from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from tariffs.models.base import InTown, Tracked
from tenants.models.company import Market


class Distributor(Tracked):
    code = models.SlugField(
        _("code"), max_length=40, unique=True, help_text=_("Quotes name it by this, so avoid changing it.")
    )
    name = models.CharField(_("name"), max_length=80)
    country = models.CharField(_("country"), max_length=2, choices=Market, default=Market.BRAZIL)
    tax_id = models.CharField(_("tax id"), max_length=20, blank=True)
    state = models.CharField(_("main state"), max_length=60, blank=True)
    """Empty when unknown, as in ANEEL's files. The distributor is then accepted in any town."""
    peak_start = models.TimeField(
        _("peak starts at"),
        null=True,
        blank=True,
        help_text=_("In Brazil, the first of the three peak hours."),
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("distributor")
        verbose_name_plural = _("distributors")
        constraints = [
            models.CheckConstraint(condition=Q(code=Lower("code")), name="distributor_code_lower"),
            models.UniqueConstraint(
                fields=["tax_id"],
                condition=~Q(tax_id=""),
                name="distributor_tax_id_once",
                violation_error_message=_("Another distributor has this tax id."),
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def states(self) -> list[str]:
        return list(filter(None, dict.fromkeys([self.state, *(area.state for area in self.areas.all())])))


class ServiceArea(InTown, Tracked):
    """A town that a distributor is known to serve or, with no town, a state besides its main one."""

    distributor = models.ForeignKey(
        Distributor, models.CASCADE, related_name="areas", verbose_name=_("distributor")
    )
    state = models.CharField(pgettext_lazy("of a country", "state"), max_length=60)
    town = models.CharField(
        _("town"), max_length=120, blank=True, help_text=_("Leave it empty to add only the state.")
    )
    partly = models.BooleanField(_("only a part of it"), default=False)

    class Meta:
        ordering = ["state", "town_key"]
        verbose_name = _("area served")
        verbose_name_plural = _("areas served")
        constraints = [models.UniqueConstraint(fields=["distributor", "state", "town"], name="area_once")]

    def __str__(self) -> str:
        return f"{self.town}, {self.state}" if self.town else self.state
