from django import forms
from django.utils.translation import gettext_lazy as _

from calculations.notes import Json
from calculations.production import METHODS
from proposals.builder.binding import Part, at
from proposals.builder.parts.choices import UploadField, translated
from proposals.quoting import paths
from ui.fields import MonthsField, NumberField

SOURCES = [
    ("", _("Online, or the nearest city's")),
    ("typed", _("Twelve monthly means")),
    ("file", _("A weather file")),
]


class YieldPart(Part):
    method = at(
        "",
        forms.ChoiceField(
            label=_("Yield model"), choices=[*translated(METHODS), ("file", _("A production file"))]
        ),
    )
    source = at(
        "", forms.ChoiceField(label=_("Sun"), choices=SOURCES), when="method=pvlib|interval|monthly_derating"
    )
    weather = at(
        "weather.upload", UploadField("weather", label=_("A weather file")), required=True, when="source=file"
    )
    ghi = at(
        "weather.monthly_ghi",
        MonthsField(NumberField(maximum=12), label=_("Sun on the horizontal, kWh/m² a day")),
        required=True,
        when="source=typed",
    )
    temperature = at(
        "weather.monthly_temp_c",
        MonthsField(
            NumberField(minimum=-50, maximum=50), one_for_all=True, label=_("Mean air temperature, °C")
        ),
        when="source=typed",
    )
    derating = at(
        "system.derating",
        MonthsField(
            NumberField(minimum=0.05, maximum=1.5),
            one_for_all=True,
            label=_("Derating factor"),
            help_text=_("One value serves for every month. In Rio it runs from 0.69 to 0.77."),
        ),
        required=True,
        when="method=monthly_derating",
    )
    given = at(
        "production.monthly_kwh",
        MonthsField(NumberField(maximum=1e8), label=_("Production in kWh")),
        required=True,
        when="method=given",
    )
    curve = at(
        "production.upload",
        UploadField("production", label=_("A production file")),
        required=True,
        when="method=file",
    )
    given_kwp = at(
        "production.kwp",
        NumberField(label=_("For a system of"), unit="kWp", minimum=0.001, maximum=1e6),
        when="method=given|file|series",
    )

    def prepare(self, node: Json) -> None:
        given = "file" if "curve" in self.initial else "given" if "given" in self.initial else None
        self.initial["method"] = given or paths.read(node, "system.method") or "pvlib"
        self.initial["source"] = (
            "file" if "weather" in self.initial else "typed" if "ghi" in self.initial else ""
        )
        for name, path, key in (
            ("method", "production.series", "series"),
            ("source", "weather.hourly", "hourly"),
        ):
            if paths.read(node, path):
                self.offer(name, [*self.fields[name].choices, (key, _("As sent through the API"))])  # type: ignore[attr-defined]
                self.initial[name] = key

    def apply(self, node: Json) -> None:
        method, source = self.cleaned_data["method"], self.cleaned_data["source"] or ""
        if method != "series":
            node.pop("production", None)
        if source != self.initial["source"]:
            node.pop("weather", None)
        super().apply(node)
        paths.write(node, "system.method", method if method in ("interval", "monthly_derating") else None)
