import math
from typing import Any

from django.utils.translation import gettext
from rest_framework import serializers

from monitoring.alerts.services import ACTIONS
from monitoring.models import Alert, AlertNote, Import, Irradiation, Level, Limits, Plant
from monitoring.plants.services import LEAST_KWP, MOST_KWP
from monitoring.readings.services import DECISIONS
from proposals.api.base import CompanyRowField
from proposals.models import Client, Proposal
from tenants.api import StrictModelSerializer
from uploads.models import Upload

MOST_VALUES = 110_000


class Strict(serializers.Serializer):
    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and (unknown := [key for key in data if key not in self.fields]):
            raise serializers.ValidationError({key: [gettext("Unknown key.")] for key in unknown})
        return super().to_internal_value(data)


class Amount(serializers.FloatField):
    def __init__(self, min_value: float = 0, max_value: float = 1e12, **options: Any) -> None:
        super().__init__(min_value=min_value, max_value=max_value, **options)

    def to_internal_value(self, data: Any) -> float:
        if isinstance(data, bool) or not math.isfinite(value := super().to_internal_value(data)):
            self.fail("invalid")
        return value


class ExistingPlantSerializer(Strict):
    kwp = Amount(LEAST_KWP, MOST_KWP)
    place = serializers.CharField(max_length=200, help_text="A town, or coordinates.")
    tilt = Amount(0, 90, required=False, allow_null=True)
    azimuth = Amount(0, 360, required=False, allow_null=True)
    yearly_kwh = Amount(1, required=False, allow_null=True, help_text="Replaces the model's first year.")
    kwh_value = Amount(0, 100_000, required=False, allow_null=True, help_text="Prices lost energy.")


class PlantSerializer(StrictModelSerializer):
    proposal = CompanyRowField(
        Proposal, required=False, help_text="An accepted one. Or else give `existing`."
    )
    existing = ExistingPlantSerializer(required=False, write_only=True)
    client = CompanyRowField(Client, required=False, allow_null=True)
    silence_days = serializers.IntegerField(min_value=1, max_value=400, required=False, allow_null=True)
    monthly_kwh = serializers.ListField(
        source="figures.monthly_kwh",
        child=serializers.FloatField(),
        read_only=True,
        help_text="The first year's forecast, January first.",
    )

    class Meta:
        model = Plant
        read_only_fields = [
            *("kwp", "place", "latitude", "longitude", "timezone"),
            *("has_money", "currency", "is_demo", "last_data_on"),
        ]
        fields = [
            *("id", "name", "proposal", "existing", "client", "started_on", "is_watched", "silence_days"),
            *read_only_fields,
            "monthly_kwh",
        ]
        extra_kwargs = {"name": {"required": False}, "started_on": {"required": False}}


class PeriodSerializer(serializers.Serializer):
    number = serializers.IntegerField(help_text="Of the operating day, month or year, from 1.")
    first_day = serializers.DateField()
    last_day = serializers.DateField()
    is_finished = serializers.BooleanField()
    measured_kwh = serializers.FloatField(allow_null=True)
    expected_kwh = serializers.FloatField(help_text="Over the time that has data.")
    expected_full_kwh = serializers.FloatField()
    coverage = serializers.FloatField(source="coverage_to_date", help_text="Of the time that has passed.")
    plant_yield = serializers.FloatField(allow_null=True)
    corrected_yield = serializers.FloatField(allow_null=True)
    performance_ratio = serializers.FloatField(allow_null=True)
    level = serializers.ChoiceField(Level.choices, allow_null=True)


class YieldsQuerySerializer(serializers.Serializer):
    period = serializers.ChoiceField(["day", "month", "year"], default="month")
    since = serializers.DateField(required=False)
    until = serializers.DateField(required=False)


class StandingSerializer(serializers.Serializer):
    plant = PlantSerializer()
    recent = PeriodSerializer(allow_null=True, help_text="The 30 days up to the last reading.")
    is_down = serializers.BooleanField()
    is_silent = serializers.BooleanField()
    open_alerts = serializers.IntegerField()
    held_imports = serializers.IntegerField()


class PlantSavingsSerializer(serializers.Serializer):
    currency = serializers.CharField()
    measured = serializers.FloatField(allow_null=True)
    promised = serializers.FloatField(allow_null=True)


class ReadingSeriesSerializer(Strict):
    start = serializers.CharField(
        max_length=40, help_text="ISO 8601. Without an offset, on the plant's clock."
    )
    step_minutes = serializers.IntegerField(min_value=1, max_value=1440, help_text="A divisor of 1440.")
    kwh = serializers.ListField(
        child=Amount(allow_null=True), min_length=1, max_length=MOST_VALUES, help_text="Null is a gap."
    )


class NewReadingsSerializer(Strict):
    upload = CompanyRowField(Upload, required=False, help_text="A confirmed upload of production.")
    series = ReadingSeriesSerializer(required=False)
    month = serializers.DateField(input_formats=["%Y-%m"], required=False, help_text="`YYYY-MM`, with `kwh`.")
    kwh = Amount(required=False)

    def validate(self, values: Any) -> Any:
        if set(values) not in ({"upload"}, {"series"}, {"month", "kwh"}):
            raise serializers.ValidationError(gettext("Give “upload”, or “series”, or “month” with “kwh”."))
        return values


class ReadingsImportSerializer(serializers.ModelSerializer):
    class Meta:
        model = Import
        fields = [
            *("id", "plant", "source", "state", "name", "upload", "step_minutes", "first_day", "last_day"),
            *("count", "total_kwh", "suggested_factor", "applied_factor", "created_at"),
        ]
        read_only_fields = fields


class NewImportsSerializer(serializers.Serializer):
    imports = ReadingsImportSerializer(many=True)


class ImportDecisionSerializer(Strict):
    decision = serializers.ChoiceField(DECISIONS)


class IrradiationSerializer(serializers.ModelSerializer):
    class Meta:
        model = Irradiation
        fields = ["date", "kwh_m2", "on_plane", "source"]


class NewIrradiationSerializer(Strict):
    start = serializers.DateField()
    kwh_m2 = serializers.ListField(
        child=Amount(allow_null=True), min_length=1, max_length=20_000, help_text="A day each. Null is a gap."
    )
    on_plane = serializers.BooleanField(default=False)


class StoredDaysSerializer(serializers.Serializer):
    days = serializers.IntegerField()


class AlertNoteSerializer(serializers.ModelSerializer):
    user = serializers.CharField(allow_null=True)

    class Meta:
        model = AlertNote
        fields = ["action", "text", "user", "at"]


class AlertSerializer(serializers.ModelSerializer):
    currency = serializers.CharField(source="plant.currency")
    lost_money = serializers.FloatField(allow_null=True)
    level = serializers.CharField(help_text="Empty unless it is about the yield.")
    notes = AlertNoteSerializer(many=True)

    class Meta:
        model = Alert
        fields = [
            *("id", "plant", "kind", "state", "level", "first_day", "last_day", "plant_yield"),
            *(
                "is_weather_corrected",
                "lost_kwh",
                "lost_money",
                "currency",
                "is_withdrawn",
                "opened_at",
                "notes",
            ),
        ]


class AlertsQuerySerializer(serializers.Serializer):
    plant = serializers.IntegerField(min_value=1, max_value=2**62, required=False)
    kind = serializers.ChoiceField(Alert.Kind.choices, required=False)
    state = serializers.ChoiceField(Alert.State.choices, required=False)


class AlertActionSerializer(Strict):
    action = serializers.ChoiceField(ACTIONS)
    text = serializers.CharField(max_length=2000, allow_blank=True, default="")


class MonitoringLimitsSerializer(StrictModelSerializer):
    orange = Amount(0.01, 1.5)
    yellow = Amount(0.01, 1.5)
    green = Amount(0.01, 1.5)
    silence_days = serializers.IntegerField(min_value=1, max_value=400)

    class Meta:
        model = Limits
        fields = ["orange", "yellow", "green", "silence_days"]
