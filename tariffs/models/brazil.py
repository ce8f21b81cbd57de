from typing import Any

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from tariffs.models.base import within
from tariffs.models.distributors import Distributor
from tariffs.models.owned import Owned, Priced, dates_in_order, price_column, starts_once
from tariffs.models.taxes import Band
from ui import formats

LOW_VOLTAGE = ("B1", "B2", "B3")
HIGH_VOLTAGE = ("A1", "A2", "A3", "A3a", "A4", "AS")


class Modality(models.TextChoices):
    CONVENTIONAL = "conventional", _("Conventional")
    WHITE = "white", _("White tariff")
    GREEN = "green", _("Green tariff")
    BLUE = "blue", _("Blue tariff")


def subgroups_of(modality: str) -> tuple[str, ...]:
    return HIGH_VOLTAGE if modality in (Modality.GREEN, Modality.BLUE) else LOW_VOLTAGE


class TariffVersion(Priced):
    """A Brazilian tariff before taxes, in R$/kWh and R$/kW. `te`, `tusd` and `fio_b` are off-peak.

    Any price may be unknown, since ANEEL publishes Fio B in one file and TE and TUSD in another.
    """

    distributor = models.ForeignKey(
        Distributor,
        models.CASCADE,
        related_name="versions",
        verbose_name=_("distributor"),
        limit_choices_to={"country": "BR"},
    )
    modality = models.CharField(_("modality"), max_length=12, choices=Modality, default=Modality.CONVENTIONAL)
    subgroup = models.CharField(
        _("subgroup"),
        max_length=3,
        choices=[(name, name) for name in LOW_VOLTAGE + HIGH_VOLTAGE],
        default="B1",
    )
    social = models.BooleanField(
        _("social tariff"), default=False, help_text=_("The low-income prices, before the banded discounts.")
    )
    te = price_column("TE")
    tusd = price_column("TUSD")
    fio_b = price_column("Fio B")
    te_scee = price_column("TE SCEE")
    peak_te = price_column(_("peak TE"))
    peak_tusd = price_column(_("peak TUSD"))
    peak_fio_b = price_column(_("peak Fio B"))
    intermediate_te = price_column(_("intermediate TE"))
    intermediate_tusd = price_column(_("intermediate TUSD"))
    intermediate_fio_b = price_column(_("intermediate Fio B"))
    demand_price = price_column(_("demand"), help_text=_("Off-peak, in the blue tariff."))
    peak_demand_price = price_column(_("peak demand"))
    generation_demand_price = price_column(_("generation demand (TUSDg)"))
    transmission = price_column(_("transmission"), help_text=_("The whole component. GD III pays 40% of it."))
    pd_tfsee = price_column(_("P&D and TFSEE"))

    SERIES = ("distributor_id", "modality", "subgroup", "social")

    class Meta:
        ordering = ["-valid_from"]
        verbose_name = _("tariff")
        verbose_name_plural = _("tariffs")
        constraints = [
            *starts_once("tariff", "distributor", "modality", "subgroup", "social"),
            dates_in_order("tariff"),
            models.CheckConstraint(
                condition=Q(te__gte=0, tusd__gt=0, fio_b__gte=0, fio_b__lte=F("tusd")), name="tariff_prices"
            ),
        ]

    @property
    def kind(self) -> str:
        return str(_("Social tariff")) if self.social else self.get_modality_display()

    @property
    def title(self) -> str:
        return f"{self.distributor} {self.subgroup} ({self.kind})"

    def faults(self) -> dict[str, Any]:
        faults = super().faults()
        for period in ("", "peak_", "intermediate_"):
            tusd, fio_b = getattr(self, f"{period}tusd"), getattr(self, f"{period}fio_b")
            if tusd is not None and tusd <= 0:
                faults[f"{period}tusd"] = _("TUSD must be above zero.")
            elif tusd and fio_b and fio_b > tusd:
                faults[f"{period}fio_b"] = _("Fio B is a part of TUSD, so it cannot be larger.")
        if self.subgroup not in subgroups_of(self.modality):
            faults["subgroup"] = _("This modality is for %s.") % ", ".join(subgroups_of(self.modality))
        if self.social and (self.modality, self.subgroup) != (Modality.CONVENTIONAL, "B1"):
            faults["social"] = _("The social tariff is conventional and B1.")
        return faults


class SocialTable(Owned):
    """The social tariff's minimum and discounts, which are national."""

    minimum_kwh = models.PositiveSmallIntegerField(_("minimum billed (kWh a month)"))

    class Meta:
        ordering = ["-valid_from"]
        verbose_name = _("social tariff discounts")
        verbose_name_plural = _("social tariff discounts")
        constraints = starts_once("social")

    def __str__(self) -> str:
        name = _("Social tariff")
        return f"{name}: {formats.day(self.valid_from, 'short')}"


class SocialBand(Band):
    table = models.ForeignKey(SocialTable, models.CASCADE, related_name="bands")
    discount = models.DecimalField(_("discount"), max_digits=7, decimal_places=6)

    class Meta(Band.Meta):
        constraints = [within("discount_is_a_share", "discount", 0, 1)]
