from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calculations.notes import Json
from readers.series import CHOICES
from tenants.api.errors import ProblemSerializer
from ui.notes import note_text
from uploads.models import Kind, Original, State, Upload


class Strict(serializers.Serializer):
    # Refuses unknown keys, so that a misspelt option is not silently dropped.

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := [key for key in data if key not in self.fields]):
            raise serializers.ValidationError({key: [gettext("Unknown key.")] for key in unknown})
        return super().to_internal_value(data)


def _option(help_text: str) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, help_text=help_text)


def _one_of(name: str) -> serializers.CharField:
    return _option("One of " + ", ".join(f"`{value}`" for value in CHOICES[name]) + ".")


class NewUploadSerializer(Strict):
    kind = serializers.ChoiceField(Kind.choices)
    files = serializers.ListField(child=serializers.FileField(), help_text="Repeat it for each file.")
    name = serializers.CharField(required=False, max_length=120)
    subject = _option("Whose data it is, such as `client:12`.")
    timezone = _option("An IANA name. By default, the main zone of the company's market.")
    month = _option("`YYYY-MM` of the first sheet or file, where rows give only the day.")
    sheet = _option("The sheet to read.")
    column = _option("One of the answer's `columns`.")
    unit = _one_of("unit")
    value_kind = _one_of("value_kind")
    stamps = _one_of("stamps")
    date_order = _one_of("date_order")
    decimal_mark = _one_of("decimal_mark")
    step_minutes = serializers.IntegerField(required=False, help_text="1440 is a day, and 43200 a month.")
    near = _option("For an atlas of weather: a town, or `latitude, longitude`.")


class UploadChangeSerializer(Strict):
    name = serializers.CharField(required=False, max_length=120)
    options = serializers.DictField(required=False, help_text="Merged into the options. Null removes one.")


class OriginalSerializer(serializers.ModelSerializer):
    class Meta:
        model = Original
        fields = ["name", "size"]


class DoubtChoiceSerializer(serializers.Serializer):
    value = serializers.CharField()
    example = serializers.CharField()


class DoubtSerializer(serializers.Serializer):
    message = serializers.CharField()
    option = serializers.CharField(help_text="The option that settles it.")
    choices = DoubtChoiceSerializer(many=True)


class UploadSerializer(serializers.ModelSerializer):
    files = OriginalSerializer(source="originals", many=True)
    summary = serializers.SerializerMethodField(help_text="What was understood, once `ready` or `confirmed`.")
    doubt = serializers.SerializerMethodField()
    problems = serializers.SerializerMethodField(help_text="Why it was `refused`.")

    class Meta:
        model = Upload
        fields = ["id", "kind", "name", "subject", "state", "job", "files", "options"]
        fields += ["summary", "doubt", "problems", "created_at"]
        read_only_fields = ["job"]

    def get_summary(self, upload: Upload) -> Json | None:
        if not upload.is_read:
            return None
        report = upload.report
        guesses = {key: report[key] for key in ("understood", "columns", "sheets") if key in report}
        warnings = [{"code": note["code"], "message": note_text(note)} for note in report["warnings"]]
        return report["summary"] | guesses | {"warnings": warnings}

    @extend_schema_field(DoubtSerializer(allow_null=True))
    def get_doubt(self, upload: Upload) -> Json | None:
        if upload.state != State.DOUBT:
            return None
        return {
            "message": note_text(upload.report["problems"][0]["note"]),
            "option": upload.report["option"],
            "choices": [{"value": value, "example": example} for value, example in upload.report["choices"]],
        }

    @extend_schema_field(ProblemSerializer(many=True))
    def get_problems(self, upload: Upload) -> list[Json]:
        problems = upload.report["problems"] if upload.state == State.REFUSED else []
        return [{"path": item["path"], "message": note_text(item["note"])} for item in problems]
