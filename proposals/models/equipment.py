from decimal import Decimal
from typing import Any, ClassVar

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from tenants.models import TenantModel

# The engine's limits, so that whatever is saved can be quoted.
LIMITS: dict[str, tuple[Any, Any]] = {
    "power_w": (5, 2000),
    "temp_coefficient": (Decimal("-0.01"), Decimal(0)),
    "footprint_m2": (Decimal("0.1"), Decimal(50)),
    "power_kw": (Decimal("0.1"), Decimal(10_000)),
    "warranty_years": (1, 50),
    "performance_warranty_years": (1, 50),
}


def _validators(field: str) -> list[Any]:
    least, most = LIMITS[field]
    return [MinValueValidator(least), MaxValueValidator(most)]


def _within_limits(model: str, *fields: str) -> list[models.BaseConstraint]:
    return [
        models.CheckConstraint(
            condition=models.Q((f"{field}__range", LIMITS[field])), name=f"{model}_{field}"
        )
        for field in fields
    ]


class Equipment(TenantModel):
    DOCUMENT_KEY: ClassVar[str]
    """The key under a quote document's `system` that names one of these."""

    manufacturer = models.CharField(_("manufacturer"), max_length=80, blank=True)
    model = models.CharField(_("model"), max_length=100)
    warranty_years = models.PositiveSmallIntegerField(
        _("product warranty"), null=True, blank=True, validators=_validators("warranty_years")
    )
    is_active = models.BooleanField(_("offered in new quotes"), default=True)
    is_generic = models.BooleanField(default=False, editable=False)
    """From the starter list, and not yet renamed to a real product."""

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.manufacturer} {self.model}".strip()


class Panel(Equipment):
    DOCUMENT_KEY = "panel_id"

    power_w = models.PositiveSmallIntegerField(_("power"), validators=_validators("power_w"))
    temp_coefficient = models.DecimalField(
        _("temperature coefficient"),
        max_digits=7,
        decimal_places=6,
        default=Decimal("-0.0035"),
        validators=_validators("temp_coefficient"),
    )
    footprint_m2 = models.DecimalField(
        _("roof area per panel"), max_digits=5, decimal_places=2, validators=_validators("footprint_m2")
    )
    performance_warranty_years = models.PositiveSmallIntegerField(
        _("output warranty"), null=True, blank=True, validators=_validators("performance_warranty_years")
    )
    is_default = models.BooleanField(_("first choice in new quotes"), default=False)

    class Meta:
        ordering = ["-is_default", "power_w", "pk"]
        constraints = [
            *_within_limits("panel", "power_w", "temp_coefficient", "footprint_m2"),
            models.UniqueConstraint(
                fields=["company"], condition=models.Q(is_default=True), name="one_default_panel"
            ),
        ]


class Inverter(Equipment):
    DOCUMENT_KEY = "inverter_id"

    power_kw = models.DecimalField(
        _("AC power"), max_digits=8, decimal_places=3, validators=_validators("power_kw")
    )

    class Meta:
        ordering = ["power_kw", "pk"]
        constraints = _within_limits("inverter", "power_kw")


class PriceBand(TenantModel):
    """The first band that fits prices the whole system. The last has no limit."""

    up_to_kwp = models.DecimalField(_("up to"), max_digits=9, decimal_places=2, null=True, blank=True)
    price = models.DecimalField(_("price per kWp"), max_digits=14, decimal_places=2)
    is_generic = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = [models.F("up_to_kwp").asc(nulls_last=True)]
        constraints = [
            models.CheckConstraint(condition=models.Q(price__gt=0), name="band_price_positive"),
            models.CheckConstraint(condition=models.Q(up_to_kwp__gt=0), name="band_limit_positive"),
            models.UniqueConstraint(fields=["company", "up_to_kwp"], name="band_limit_per_company"),
            models.UniqueConstraint(
                fields=["company"], condition=models.Q(up_to_kwp=None), name="one_open_band"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.up_to_kwp or '∞'} kWp: {self.price}"
