from decimal import Decimal

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tariffs.models.distributors import Distributor
from tariffs.models.owned import Priced, dates_in_order, price_column, starts_once

COMPONENTS = ("g", "t", "d", "cv", "pr", "r", "cot")


class ColombiaTariff(Priced):
    """The components of the unit cost, in COP/kWh. Operators publish them monthly."""

    distributor = models.ForeignKey(
        Distributor,
        models.CASCADE,
        related_name="colombia_tariffs",
        verbose_name=_("operator"),
        limit_choices_to={"country": "CO"},
    )
    voltage_level = models.PositiveSmallIntegerField(
        _("voltage level"), choices=[(level, str(level)) for level in range(1, 5)]
    )
    g = price_column(_("generation (G)"), required=True)
    t = price_column(_("transmission (T)"), required=True)
    d = price_column(_("distribution (D)"), required=True)
    cv = price_column(_("retail margin (Cv)"), required=True)
    pr = price_column(_("losses (PR)"), required=True)
    r = price_column(_("restrictions (R)"), required=True)
    cot = price_column(_("tariff option (COT)"))

    SERIES = ("distributor_id", "voltage_level")

    class Meta:
        ordering = ["-valid_from"]
        verbose_name = _("Colombian tariff")
        verbose_name_plural = _("Colombian tariffs")
        constraints = [
            *starts_once("colombia", "distributor", "voltage_level"),
            dates_in_order("colombia"),
            models.CheckConstraint(
                condition=Q(g__gte=0, t__gte=0, d__gte=0, cv__gte=0, pr__gte=0), name="colombia_prices"
            ),
        ]

    @property
    def code(self) -> str:
        return f"{self.distributor.code}-n{self.voltage_level}"

    @property
    def title(self) -> str:
        values = {"operator": self.distributor, "level": self.voltage_level}
        return gettext("%(operator)s, level %(level)s") % values

    @property
    def unit_cost(self) -> Decimal:
        return Decimal(sum(getattr(self, name) or 0 for name in COMPONENTS))
