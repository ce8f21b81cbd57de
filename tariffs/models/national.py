from django.db import models
from django.utils.translation import gettext_lazy as _

from tariffs.models.base import Dated, Sourced, within
from ui import formats


class FioBStep(Sourced):
    """The share of Fio B that GD II pays on compensated energy, from a calendar year on."""

    from_year = models.PositiveSmallIntegerField(_("from the year"), unique=True)
    share = models.DecimalField(_("share of Fio B"), max_digits=7, decimal_places=6)

    class Meta:
        ordering = ["from_year"]
        verbose_name = _("Fio B step")
        verbose_name_plural = _("Fio B schedule")
        constraints = [within("fio_b_step_is_a_share", "share", 0, 1)]

    def __str__(self) -> str:
        return f"{self.from_year}: {formats.percent(self.share)}"


class TariffFlag(Dated):
    class Colour(models.TextChoices):
        GREEN = "green", _("Green flag")
        YELLOW = "yellow", _("Yellow flag")
        RED1 = "red1", _("Red flag, level 1")
        RED2 = "red2", _("Red flag, level 2")

    colour = models.CharField(_("tariff flag"), max_length=10, choices=Colour)
    surcharge = models.DecimalField(_("surcharge"), max_digits=12, decimal_places=5)

    class Meta:
        ordering = ["-valid_from", "surcharge"]
        verbose_name = _("tariff flag")
        verbose_name_plural = _("tariff flags")
        constraints = [
            models.UniqueConstraint(fields=["colour", "valid_from"], name="flag_starts_once"),
            within("flag_is_per_kwh", "surcharge", 0, 1),
        ]

    def __str__(self) -> str:
        return f"{self.get_colour_display()}: {formats.day(self.valid_from, 'short')}"
