from datetime import date

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from calculations.monitoring.baseline import Baseline
from calculations.monitoring.daylight import Spot
from monitoring.reports import models as reports  # noqa: F401
from proposals.models import Client, Proposal
from tenants.models import TenantModel
from uploads.models import Upload


class Level(models.TextChoices):
    RED = "red", _("Red")
    ORANGE = "orange", _("Orange")
    YELLOW = "yellow", pgettext_lazy("level", "Yellow")
    GREEN = "green", _("Green")


class Limits(TenantModel):
    """Each is the lowest yield of its level."""

    orange = models.FloatField(default=0.7)
    yellow = models.FloatField(default=0.8)
    green = models.FloatField(default=0.9)
    silence_days = models.PositiveSmallIntegerField(default=3)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["company"], name="one_set_of_limits"),
            models.CheckConstraint(
                condition=models.Q(orange__gt=0, yellow__gt=models.F("orange"), green__gt=models.F("yellow")),
                name="limits_rise",
            ),
        ]

    def __str__(self) -> str:
        return str(self.levels)

    @classmethod
    def current(cls) -> "Limits":
        return cls.objects.first() or cls()

    @property
    def levels(self) -> tuple[float, float, float]:
        return self.orange, self.yellow, self.green


class Plant(TenantModel):
    name = models.CharField(_("name"), max_length=150)
    client = models.ForeignKey(Client, models.SET_NULL, null=True, blank=True, related_name="plants")
    proposal = models.OneToOneField(Proposal, models.RESTRICT, null=True, blank=True, related_name="plant")
    kwp = models.FloatField()
    place = models.CharField(max_length=200, blank=True)
    latitude = models.FloatField(null=True, blank=True)
    longitude = models.FloatField(null=True, blank=True)
    timezone = models.CharField(max_length=60)
    started_on = models.DateField()
    document = models.JSONField()
    """The frozen forecast, self-contained. It holds an investor's terms, so it is confidential."""
    offer_index = models.PositiveSmallIntegerField(default=0)
    has_money = models.BooleanField(default=True)
    """False where the document's tariff and price are only placeholders."""
    currency = models.CharField(max_length=3)
    figures = models.JSONField()
    """The fields of a `Baseline`, taken from the forecast once."""
    given = models.JSONField(default=dict)
    """What was typed about an existing plant, to edit it by."""
    warnings = models.JSONField(default=list)
    """What is doubtful in an existing plant's forecast."""
    is_watched = models.BooleanField(default=True)
    silence_days = models.PositiveSmallIntegerField(null=True, blank=True)
    is_demo = models.BooleanField(default=False)
    last_data_on = models.DateField(null=True, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "pk"]
        constraints = [models.CheckConstraint(condition=models.Q(kwp__gt=0), name="plant_has_size")]

    def __str__(self) -> str:
        return self.name

    @property
    def baseline(self) -> Baseline:
        return Baseline(self.started_on, self.kwp, **self.figures)

    @property
    def spot(self) -> Spot:
        return Spot(self.timezone, self.latitude, self.longitude)

    @property
    def today(self) -> date:
        return self.spot.day_at(timezone.now().timestamp())

    @property
    def subject(self) -> str:
        """Marks the plant's uploads."""
        return f"plant:{self.pk}"

    @property
    def start_month(self) -> str:
        return f"{self.started_on:%Y-%m}"


class Import(TenantModel):
    """Readings as they arrived. The days are always worked out from these, so any of them can be undone."""

    class Source(models.TextChoices):
        UPLOAD = "upload", _("File")
        API = "api", _("API")
        TYPED = "typed", _("Typed")
        DEMO = "demo", _("Generated for the demo")

    class State(models.TextChoices):
        COUNTED = "counted", _("Counted")
        HELD = "held", _("Held for review")
        UNDONE = "undone", _("Undone")

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="imports")
    source = models.CharField(max_length=8, choices=Source)
    state = models.CharField(max_length=8, choices=State)
    name = models.CharField(max_length=120, blank=True)
    upload = models.ForeignKey(Upload, models.SET_NULL, null=True, blank=True, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    step_minutes = models.PositiveIntegerField()
    first_day = models.DateField()
    last_day = models.DateField()
    count = models.PositiveIntegerField()
    total_kwh = models.FloatField()
    suggested_factor = models.FloatField(null=True, blank=True)
    """Set while it is held for a unit that seems wrong by 1,000."""
    applied_factor = models.FloatField(default=1)
    created_at = models.DateTimeField(auto_now_add=True)
    packed = models.BinaryField()

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["plant", "state", "last_day"])]

    def __str__(self) -> str:
        return self.name or self.get_source_display()


class Day(TenantModel):
    """The roll-up that pages and checks read. A day without data has no row."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="days", db_index=False)
    date = models.DateField()
    kwh = models.FloatField()
    coverage = models.FloatField()
    is_spread = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["plant", "date"], name="one_energy_a_day")]

    def __str__(self) -> str:
        return str(self.date)


class Irradiation(TenantModel):
    class Source(models.TextChoices):
        GIVEN = "given", _("Measured")
        MONTH = "month", _("Typed for the month")
        SATELLITE = "satellite", _("Satellite")

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="irradiations", db_index=False)
    date = models.DateField()
    kwh_m2 = models.FloatField()
    on_plane = models.BooleanField(default=False)
    source = models.CharField(max_length=10, choices=Source)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["plant", "date"], name="one_irradiation_a_day")]

    def __str__(self) -> str:
        return str(self.date)


class Alert(TenantModel):
    class Kind(models.TextChoices):
        LOW_YIELD = "low_yield", _("Low yield")
        ZERO_OUTPUT = "zero_output", _("No output")
        SILENCE = "silence", _("No readings")
        RECOVERED = "recovered", _("Back to green")

    class State(models.TextChoices):
        OPEN = "open", _("To be looked at")
        ACKNOWLEDGED = "acknowledged", _("Being handled")
        CLOSED = "closed", _("Closed")

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="alerts")
    kind = models.CharField(max_length=12, choices=Kind)
    state = models.CharField(max_length=12, choices=State, default=State.OPEN)
    level = models.CharField(max_length=6, choices=Level, blank=True)
    first_day = models.DateField()
    last_day = models.DateField()
    plant_yield = models.FloatField(null=True, blank=True)
    is_weather_corrected = models.BooleanField(default=False)
    lost_kwh = models.FloatField()
    """For silence, the energy that is unaccounted for."""
    lost_money = models.DecimalField(max_digits=18, decimal_places=2, null=True, blank=True)
    is_withdrawn = models.BooleanField(default=False)
    """Closed by the check, because the readings no longer show it."""
    opened_at = models.DateTimeField(auto_now_add=True)
    emailed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-first_day", "-pk"]
        constraints = [
            models.UniqueConstraint(fields=["plant", "kind", "level", "first_day"], name="one_alert_an_event")
        ]

    def __str__(self) -> str:
        return self.get_kind_display()


class AlertNote(TenantModel):
    class Action(models.TextChoices):
        COMMENT = "comment", _("Comment")
        ACKNOWLEDGE = "acknowledge", _("Acknowledged")
        CLOSE = "close", _("Closed")
        WITHDRAW = "withdraw", _("Closed by the check: the readings no longer show it")
        REOPEN = "reopen", _("Opened again by the check")

    alert = models.ForeignKey(Alert, models.CASCADE, related_name="notes")
    action = models.CharField(max_length=12, choices=Action)
    text = models.TextField(max_length=2000, blank=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.get_action_display()
