from datetime import date

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from tariffs.models.base import STATE_CHOICES, Dated, InTown, Tracked
from ui import formats


class Distributor(Tracked):
    code = models.SlugField(
        _("code"), max_length=40, unique=True, help_text=_("Quotes name it by this, so avoid changing it.")
    )
    name = models.CharField(_("name"), max_length=80)
    country = models.CharField(_("country"), max_length=2, default="BR", editable=False)
    tax_id = models.CharField("CNPJ", max_length=20, unique=True)
    state = models.CharField(_("main state"), max_length=40, choices=STATE_CHOICES)

    class Meta:
        ordering = ["name"]
        verbose_name = _("distributor")
        verbose_name_plural = _("distributors")
        constraints = [models.CheckConstraint(condition=Q(code=Lower("code")), name="distributor_code_lower")]

    def __str__(self) -> str:
        return self.name

    @property
    def states(self) -> list[str]:
        return list(dict.fromkeys([self.state, *(area.state for area in self.areas.all())]))


class ServiceArea(InTown, Tracked):
    """A town that a distributor is known to serve or, with no town, a state besides its main one."""

    distributor = models.ForeignKey(
        Distributor, models.CASCADE, related_name="areas", verbose_name=_("distributor")
    )
    state = models.CharField(pgettext_lazy("of a country", "state"), max_length=40, choices=STATE_CHOICES)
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


class TariffVersion(Dated):
    """The conventional low-voltage tariff, per kWh before taxes."""

    distributor = models.ForeignKey(
        Distributor, models.CASCADE, related_name="versions", verbose_name=_("distributor")
    )
    valid_to = models.DateField(_("valid until"))
    te = models.DecimalField("TE", max_digits=12, decimal_places=5)
    tusd = models.DecimalField("TUSD", max_digits=12, decimal_places=5)
    fio_b = models.DecimalField("Fio B", max_digits=12, decimal_places=5)
    te_scee = models.DecimalField("TE SCEE", max_digits=12, decimal_places=5, null=True, blank=True)

    class Meta:
        ordering = ["-valid_from"]
        verbose_name = _("tariff")
        verbose_name_plural = _("tariffs")
        constraints = [
            models.UniqueConstraint(fields=["distributor", "valid_from"], name="tariff_starts_once"),
            models.CheckConstraint(condition=Q(valid_to__gte=F("valid_from")), name="tariff_dates_in_order"),
            models.CheckConstraint(
                condition=Q(te__gte=0, tusd__gt=0, fio_b__gte=0, fio_b__lte=F("tusd")), name="tariff_prices"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.distributor}: {self.period}"

    @property
    def period(self) -> str:
        return f"{formats.day(self.valid_from, 'short')} – {formats.day(self.valid_to, 'short')}"

    def overlaps(self, other: "TariffVersion") -> bool:
        return self.valid_from <= other.valid_to and other.valid_from <= self.valid_to

    def has_expired(self, today: date) -> bool:
        return self.valid_to < today

    def clean(self) -> None:
        faults = {}
        if self.valid_from and self.valid_to and self.valid_to < self.valid_from:
            faults["valid_to"] = _("The end cannot come before the start.")
        if self.tusd is not None and self.tusd <= 0:
            faults["tusd"] = _("TUSD must be above zero.")
        elif self.tusd and self.fio_b and self.fio_b > self.tusd:
            faults["fio_b"] = _("Fio B is a part of TUSD, so it cannot be larger.")
        if faults:
            raise ValidationError(faults)
