from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from tariffs.models.base import Tracked, within
from tariffs.models.owned import Owned, Priced, dates_in_order, price_column, starts_once
from tariffs.sources import source_text
from ui import formats

LEVELS = [(level, level) for level in ("BTN", "BTE", "MT")]
ENERGY_PRICES = ("all", "fora_vazio", "ponta", "cheias", "vazio", "vazio_normal", "super_vazio")


class PortugalTariff(Priced):
    """In euros before VAT. The energy prices that are filled in say how many periods it has."""

    code = models.SlugField(
        _("code"), max_length=40, help_text=_("Quotes name it by this, so avoid changing it.")
    )
    name = models.CharField(_("name"), max_length=80)
    level = models.CharField(_("voltage level"), max_length=3, choices=LEVELS, default="BTN")
    price_all = price_column(_("single price"))
    price_fora_vazio = price_column("fora de vazio")
    price_ponta = price_column("ponta")
    price_cheias = price_column("cheias")
    price_vazio = price_column("vazio")
    price_vazio_normal = price_column("vazio normal")
    price_super_vazio = price_column("super vazio")
    peak_power_price = price_column(_("power in peak hours"))
    contracted_power_price = price_column(_("contracted power"))
    excise = price_column(_("excise"))
    vat = models.DecimalField(_("VAT"), max_digits=7, decimal_places=6, default=0)
    is_example = models.BooleanField(
        _("example"),
        default=False,
        help_text=_("Quotes on it ask for the prices of the customer's contract."),
    )

    SERIES = ("code",)

    class Meta:
        ordering = ["code", "-valid_from"]
        verbose_name = _("Portuguese tariff")
        verbose_name_plural = _("Portuguese tariffs")
        constraints = [
            *starts_once("portugal", "code"),
            dates_in_order("portugal"),
            within("vat_is_a_share", "vat", 0, 0.5),
        ]

    @property
    def title(self) -> str:
        return source_text(self.name)

    @property
    def prices(self) -> dict[str, float]:
        prices = {period: getattr(self, f"price_{period}") for period in ENERGY_PRICES}
        return {period: float(price) for period, price in prices.items() if price is not None}


class PowerStep(Tracked):
    tariff = models.ForeignKey(PortugalTariff, models.CASCADE, related_name="steps")
    kva = models.DecimalField(_("contracted power"), max_digits=5, decimal_places=2)
    price_per_day = price_column(_("price"), required=True)
    price_all = price_column(_("single price"), help_text=_("Only where this step has a price of its own."))

    class Meta:
        ordering = ["kva"]
        verbose_name = _("BTN power step")
        verbose_name_plural = _("BTN power steps")
        constraints = [
            models.UniqueConstraint(fields=["tariff", "kva"], name="power_step_once"),
            models.CheckConstraint(condition=Q(kva__gt=0, price_per_day__gte=0), name="power_step_prices"),
        ]

    def __str__(self) -> str:
        return f"{formats.number(self.kva, 2)} kVA"


class TimeSchedule(Owned):
    class Cycle(models.TextChoices):
        DAILY = "daily", _("Daily")
        WEEKLY = "weekly", _("Weekly")
        WEEKLY_OPTIONAL = "weekly_optional", _("Weekly, optional")

    level = models.CharField(_("voltage level"), max_length=3, choices=LEVELS)
    cycle = models.CharField(_("cycle"), max_length=16, choices=Cycle)
    holidays = models.BooleanField(_("national holidays count as Sundays"), default=False)

    SERIES = ("level", "cycle")

    class Meta:
        ordering = ["level", "cycle", "-valid_from"]
        verbose_name = _("time-of-use schedule")
        verbose_name_plural = _("time-of-use schedules")
        constraints = starts_once("schedule", "level", "cycle")

    def __str__(self) -> str:
        return f"{self.level}, {self.get_cycle_display()}: {formats.day(self.valid_from, 'short')}"


class TimeSpan(Tracked):
    class Season(models.TextChoices):
        ALL = "all", _("All year")
        WINTER = "winter", _("Winter")
        SUMMER = "summer", _("Summer")

    class Days(models.TextChoices):
        ALL = "all", _("Every day")
        WEEKDAY = "weekday", _("Monday to Friday")
        SATURDAY = "saturday", _("Saturday")
        SUNDAY = "sunday", _("Sunday")

    class Period(models.TextChoices):
        PONTA = "ponta", "Ponta"
        CHEIAS = "cheias", "Cheias"
        VAZIO_NORMAL = "vazio_normal", "Vazio normal"
        SUPER_VAZIO = "super_vazio", "Super vazio"

    schedule = models.ForeignKey(TimeSchedule, models.CASCADE, related_name="spans")
    season = models.CharField(_("season"), max_length=6, choices=Season, default=Season.ALL)
    days = models.CharField(_("days"), max_length=8, choices=Days, default=Days.ALL)
    # Text, because a day ends at 24:00.
    start = models.CharField(_("start time"), max_length=5)
    end = models.CharField(_("end time"), max_length=5)
    period = models.CharField(_("period"), max_length=12, choices=Period)

    class Meta:
        ordering = ["-season", "-days", "start"]
        verbose_name = _("span of hours")
        verbose_name_plural = _("spans of hours")

    def __str__(self) -> str:
        return f"{self.get_season_display()}, {self.get_days_display()}, {self.start}–{self.end}"

    @property
    def for_engine(self) -> dict[str, str]:
        return {name: getattr(self, name) for name in ("season", "days", "start", "end", "period")}
