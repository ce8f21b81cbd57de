from collections.abc import Iterable
from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.notes import Json
from readers.series.model import CHOICES, DAY_MINUTES, MONTH_MINUTES
from uploads.models import Kind, State, Upload
from uploads.words import LABELS, example_text, value_text

STEPS = (1, 5, 10, 15, 30, 60, DAY_MINUTES, MONTH_MINUTES)
ZONE_REGIONS = ("America/", "Atlantic/", "Europe/")


@cache
def _timezones() -> list[str]:
    return ["UTC", *sorted(zone for zone in available_timezones() if zone.startswith(ZONE_REGIONS))]


class ReviewForm(forms.Form):
    """A field for each guess. Blank leaves it to the reader, and says what the reader made of it."""

    name = forms.CharField(label=_("Name"), max_length=120, required=False)
    version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, upload: Upload, data: QueryDict | None = None) -> None:
        initial = {"name": upload.name} | upload.options
        if near := upload.options.get("near"):
            initial["near"] = "{:.4f}, {:.4f}".format(*near)
        # The form may share a page with the builder, whose ids it must not take.
        super().__init__(data, initial=initial, auto_id="upload-%s")
        self.upload = upload
        self.understood = upload.report.get("understood", {})
        self.asked = upload.report["option"] if upload.state == State.DOUBT else None
        self.option_fields = self._weather_fields() if upload.kind == Kind.WEATHER else self._series_fields()
        if self.asked and upload.report["choices"]:
            self.option_fields[self.asked] = self._question(self.asked, upload.report["choices"])
        self.fields.update(self.option_fields)

    def _series_fields(self) -> dict[str, forms.Field]:
        fields: dict[str, forms.Field] = {}
        for name in ("sheet", "column"):
            known = self.upload.report.get(f"{name}s")
            if known is None:
                fields[name] = self._text(name)
            elif len(known) > 1 or name in self.upload.options or (known and name == "column"):
                fields[name] = self._select(name, known)
        for name in ("unit", "value_kind", "stamps", "step_minutes", "date_order", "decimal_mark"):
            fields[name] = self._select(name, CHOICES.get(name, STEPS))
        fields["timezone"] = self._select("timezone", _timezones(), automatic=False)
        if not self.upload.is_read or "month" in self.understood | self.upload.options:
            fields["month"] = self._text("month", gettext("Such as 2025-01, where rows give only the day."))
        return fields

    def _weather_fields(self) -> dict[str, forms.Field]:
        fields = {"near": self._text("near", gettext("Picks the nearest point of an atlas."))}
        if self.asked == "month" or "month" in self.upload.options:
            fields["month"] = self._text("month", gettext("Such as 2025-01, where rows give only the day."))
        return fields

    def _text(self, name: str, help_text: str = "") -> forms.Field:
        hint = forms.TextInput({"placeholder": self.understood.get(name, "")})
        return forms.CharField(label=LABELS[name], required=False, help_text=help_text, widget=hint)

    def _select(self, name: str, values: Iterable[Any], *, automatic: bool = True) -> forms.Field:
        chosen = [self.upload.options[name]] if name in self.upload.options else []
        choices = [(value, value_text(name, value)) for value in dict.fromkeys([*values, *chosen])]
        if automatic:
            blank = gettext("Automatic")
            if name in self.understood and not chosen:
                blank = gettext("%(value)s (automatic)") % {"value": value_text(name, self.understood[name])}
            choices.insert(0, ("", blank))
        return forms.ChoiceField(label=LABELS[name], choices=choices, required=False)

    def _question(self, name: str, offered: list[list[str]]) -> forms.Field:
        choices = []
        for value, example in offered:
            text = value_text(name, value)
            choices.append(
                (value, f"{text}: {example_text(example)}" if example not in ("", value) else text)
            )
        widget = forms.RadioSelect if len(choices) <= 12 else forms.Select
        return forms.ChoiceField(label=LABELS[name], choices=choices, required=False, widget=widget)

    @property
    def question(self) -> forms.BoundField | None:
        return self[self.asked] if self.asked and self.asked in self.fields else None

    @property
    def corrections(self) -> list[forms.BoundField]:
        return [self[name] for name in self.option_fields if name != self.asked]

    @property
    def has_corrections(self) -> bool:
        return any(name in self.option_fields for name in self.changed_data)

    @property
    def options(self) -> Json:
        options = self.upload.options | {name: self.cleaned_data[name] for name in self.option_fields}
        if options.get("step_minutes"):
            options["step_minutes"] = int(options["step_minutes"])
        return options

    def clean_version(self) -> int:
        if self.cleaned_data["version"] != self.upload.version:
            raise forms.ValidationError("stale")
        return self.cleaned_data["version"]

    @property
    def is_stale(self) -> bool:
        """It was filled in for an earlier reading."""
        return "version" in self.errors

    def as_read(self) -> list[tuple[Any, str]]:
        used = self.understood | self.initial
        return [(label, value_text(name, used[name])) for name, label in LABELS.items() if name in used]
