from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from tariffs.models.base import STATE_CHOICES, InTown, Tracked, within
from tariffs.models.distributors import Distributor
from tariffs.models.owned import Owned, starts_once
from ui import formats


class DistributorTaxes(Owned):
    distributor = models.ForeignKey(
        Distributor,
        models.CASCADE,
        related_name="taxes",
        verbose_name=_("distributor"),
        limit_choices_to={"country": "BR"},
    )
    pis_cofins = models.DecimalField("PIS + COFINS", max_digits=7, decimal_places=6)
    pis = models.DecimalField(
        _("of which PIS"),
        max_digits=7,
        decimal_places=6,
        null=True,
        blank=True,
        help_text=_("If empty, the split is estimated. The bill depends only on the total."),
    )
    tusd_icms_exempt = models.BooleanField(_("compensated TUSD is free of ICMS"), null=True, blank=True)
    tax_on_minimum = models.BooleanField(_("taxes the minimum even when Fio B covers it"), default=False)

    SERIES = ("distributor_id",)

    class Meta:
        ordering = ["-valid_from"]
        verbose_name = _("PIS, COFINS and exemption")
        verbose_name_plural = _("PIS, COFINS and exemptions")
        constraints = [
            *starts_once("taxes", "distributor"),
            within("pis_cofins_is_a_share", "pis_cofins", 0, 0.5),
            models.CheckConstraint(condition=Q(pis__gte=0, pis__lte=F("pis_cofins")), name="pis_in_total"),
        ]

    def __str__(self) -> str:
        return f"{self.distributor}: {formats.day(self.valid_from, 'short')}"

    def clean(self) -> None:
        if self.pis and self.pis_cofins is not None and self.pis > self.pis_cofins:
            raise ValidationError({"pis": _("PIS cannot be more than the total.")})


class IcmsTable(Owned):
    state = models.CharField(pgettext_lazy("of a country", "state"), max_length=40, choices=STATE_CHOICES)

    SERIES = ("state",)

    class Meta:
        ordering = ["state", "-valid_from"]
        verbose_name = _("ICMS table")
        verbose_name_plural = _("ICMS tables")
        constraints = starts_once("icms", "state")

    def __str__(self) -> str:
        return f"ICMS {self.state}: {formats.day(self.valid_from, 'short')}"


class CosipTable(InTown, Owned):
    state = models.CharField(pgettext_lazy("of a country", "state"), max_length=40, choices=STATE_CHOICES)
    town = models.CharField(_("town"), max_length=120)

    SERIES = ("state", "town")

    class Meta:
        ordering = ["state", "town_key", "-valid_from"]
        verbose_name = _("COSIP table")
        verbose_name_plural = _("COSIP tables")
        constraints = starts_once("cosip", "state", "town")

    def __str__(self) -> str:
        return f"COSIP {self.town}, {self.state}: {formats.day(self.valid_from, 'short')}"


class Band(Tracked):
    up_to_kwh = models.PositiveIntegerField(
        _("up to (kWh a month)"), null=True, blank=True, help_text=_("Leave it empty in the last band.")
    )

    class Meta:
        abstract = True
        ordering = [F("up_to_kwh").asc(nulls_last=True)]
        verbose_name = _("band")
        verbose_name_plural = _("bands")

    def __str__(self) -> str:
        return str(_("last band")) if self.up_to_kwh is None else f"≤ {self.up_to_kwh} kWh"


class IcmsBand(Band):
    table = models.ForeignKey(IcmsTable, models.CASCADE, related_name="bands")
    rate = models.DecimalField(_("tax rate"), max_digits=7, decimal_places=6)

    class Meta(Band.Meta):
        constraints = [within("icms_is_a_share", "rate", 0, 0.5)]


class CosipBand(Band):
    table = models.ForeignKey(CosipTable, models.CASCADE, related_name="bands")
    amount = models.DecimalField(
        _("monthly charge"),
        max_digits=9,
        decimal_places=2,
        null=True,
        blank=True,
        help_text=_("Leave it empty if unknown: quotes then use a neighbouring band and say so."),
    )

    class Meta(Band.Meta):
        constraints = [models.CheckConstraint(condition=Q(amount__gte=0), name="cosip_not_negative")]
