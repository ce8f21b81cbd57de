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
    "cost": (Decimal("0.01"), Decimal(10**11)),
    "price": (Decimal("0.01"), Decimal(10**11)),
    "voc": (Decimal(1), Decimal(500)),
    "vmp": (Decimal(1), Decimal(500)),
    "isc": (Decimal("0.1"), Decimal(50)),
    "voc_coefficient": (Decimal("-0.01"), Decimal(0)),
    "max_dc_voltage": (10, 2000),
    "mppt_min_voltage": (1, 2000),
    "max_strings": (1, 1000),
    "voltage": (Decimal(1), Decimal(1500)),
    "capacity_ah": (Decimal(1), Decimal(100_000)),
    "depth_of_discharge": (Decimal("0.1"), Decimal(1)),
    "life_years": (1, 50),
    "current_a": (Decimal(1), Decimal(2000)),
    "panel_count": (1, 10_000),
    "inverter_count": (1, 1000),
}
OPTIONAL: dict[str, Any] = {"null": True, "blank": True}


def _validators(field: str) -> list[Any]:
    least, most = LIMITS[field]
    return [MinValueValidator(least), MaxValueValidator(most)]


def _decimal(field: str, label: Any, places: int = 2, **options: Any) -> models.DecimalField:
    digits = len(str(int(LIMITS[field][1]))) + places
    return models.DecimalField(
        label, max_digits=digits, decimal_places=places, validators=_validators(field), **options
    )


def _whole(field: str, label: Any, **options: Any) -> models.PositiveSmallIntegerField:
    return models.PositiveSmallIntegerField(label, validators=_validators(field), **options)


def _within_limits(model: str, *fields: str) -> list[models.BaseConstraint]:
    return [
        models.CheckConstraint(
            condition=models.Q((f"{field}__range", LIMITS[field])), name=f"{model}_{field}"
        )
        for field in fields
    ]


class Equipment(TenantModel):
    DOCUMENT_KEY: ClassVar[str] = ""
    """The key that names one of these, under a quote document's `system` or in one of its extras."""

    manufacturer = models.CharField(_("manufacturer"), max_length=80, blank=True)
    model = models.CharField(_("model"), max_length=100)
    warranty_years = models.PositiveSmallIntegerField(
        _("product warranty"), null=True, blank=True, validators=_validators("warranty_years")
    )
    cost = _decimal("cost", _("cost"), **OPTIONAL)
    """What the company pays for one. Confidential."""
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
    voc = _decimal("voc", _("open-circuit voltage (Voc)"), **OPTIONAL)
    vmp = _decimal("vmp", _("voltage at maximum power (Vmp)"), **OPTIONAL)
    isc = _decimal("isc", _("short-circuit current (Isc)"), **OPTIONAL)
    voc_coefficient = _decimal("voc_coefficient", _("temperature coefficient of Voc"), 6, **OPTIONAL)
    is_default = models.BooleanField(_("first choice in new quotes"), default=False)

    class Meta:
        ordering = ["-is_default", "power_w", "pk"]
        constraints = [
            *_within_limits("panel", "power_w", "temp_coefficient", "footprint_m2", "cost", "voc", "vmp"),
            models.UniqueConstraint(
                fields=["company"], condition=models.Q(is_default=True), name="one_default_panel"
            ),
        ]


class Inverter(Equipment):
    DOCUMENT_KEY = "inverter_id"

    power_kw = models.DecimalField(
        _("AC power"), max_digits=8, decimal_places=3, validators=_validators("power_kw")
    )
    max_dc_voltage = _whole("max_dc_voltage", _("highest DC voltage"), **OPTIONAL)
    mppt_min_voltage = _whole("mppt_min_voltage", _("lowest MPPT voltage"), **OPTIONAL)
    max_strings = _whole("max_strings", _("string inputs"), **OPTIONAL)

    class Meta:
        ordering = ["power_kw", "pk"]
        constraints = _within_limits("inverter", "power_kw", "cost", "max_dc_voltage", "mppt_min_voltage")


class Kit(Equipment):
    """Panels and inverters that a supplier sells together. Its cost takes the place of theirs."""

    DOCUMENT_KEY = "kit_id"

    panel = models.ForeignKey(Panel, models.RESTRICT, related_name="kits", verbose_name=_("panel"))
    panel_count = _whole("panel_count", _("number of panels"))
    inverter = models.ForeignKey(Inverter, models.RESTRICT, related_name="kits", verbose_name=_("inverter"))
    inverter_count = _whole("inverter_count", _("number of inverters"), default=1)

    class Meta:
        ordering = ["panel_count", "pk"]
        constraints = _within_limits("kit", "panel_count", "inverter_count", "cost")

    @property
    def kwp(self) -> float:
        return self.panel_count * self.panel.power_w / 1000


class Battery(Equipment):
    DOCUMENT_KEY = "battery_id"

    voltage = _decimal("voltage", _("nominal voltage"))
    capacity_ah = _decimal("capacity_ah", _("capacity"))
    depth_of_discharge = _decimal("depth_of_discharge", _("depth of discharge"), 4)
    life_years = _whole("life_years", _("service life"))
    price = _decimal("price", _("sale price"), **OPTIONAL)
    """Of one, as an extra in an on-grid quote."""

    class Meta:
        ordering = ["voltage", "capacity_ah", "pk"]
        constraints = _within_limits(
            "battery", "voltage", "capacity_ah", "depth_of_discharge", "life_years", "cost", "price"
        )

    @property
    def kwh(self) -> Decimal:
        return self.voltage * self.capacity_ah / 1000


class ChargeController(Equipment):
    current_a = _decimal("current_a", _("charging current"))
    voltage = _decimal("voltage", _("battery bank voltage"))
    """The highest that it charges."""
    max_dc_voltage = _whole("max_dc_voltage", _("highest DC voltage"), **OPTIONAL)

    class Meta:
        ordering = ["current_a", "pk"]
        constraints = _within_limits("controller", "current_a", "voltage", "cost")


class OffGridInverter(Equipment):
    power_kw = _decimal("power_kw", _("AC power"), 3)
    voltage = _decimal("voltage", _("battery bank voltage"))
    is_hybrid = models.BooleanField(_("hybrid: it also works with the grid"), default=False)

    class Meta:
        ordering = ["power_kw", "pk"]
        constraints = _within_limits("offgrid_inverter", "power_kw", "voltage", "cost")


class Extra(Equipment):
    """Goods or work sold beside the system, such as a new meter box."""

    DOCUMENT_KEY = "extra_id"

    price = _decimal("price", _("sale price"))

    class Meta:
        ordering = ["model", "pk"]
        constraints = _within_limits("extra", "cost", "price")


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
