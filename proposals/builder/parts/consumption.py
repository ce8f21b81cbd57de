from django import forms
from django.utils.translation import gettext_lazy as _

from calculations.curves.profiles import NAMES
from calculations.notes import Json
from proposals.builder.binding import Part, at
from proposals.builder.parts.choices import UploadField, translated
from ui import formats
from ui.fields import MonthsField, NumberField, PercentField, WholeNumberField

MOST_KWH = 1e8
MODES = [
    ("average", _("Average")),
    ("months", _("12 months")),
    ("bill", _("Bill amount")),
    ("curve", _("Load curve")),
]
AT_WORK = "profile=shop|office|factory"


class ConsumptionPart(Part):
    ROOT = "consumption."
    mode = at("", forms.ChoiceField(label=_("What do you have?"), choices=MODES, widget=forms.RadioSelect))
    average = at(
        "average_kwh",
        NumberField(label=_("Average consumption"), unit=_("kWh a month"), maximum=MOST_KWH),
        required=True,
        when="mode=average",
    )
    months = at(
        "monthly_kwh",
        MonthsField(
            NumberField(maximum=MOST_KWH),
            label=_("Consumption in kWh"),
            help_text=_("You can paste a row or a column from a spreadsheet."),
        ),
        required=True,
        when="mode=months",
    )
    bill = at(
        "monthly_bill",
        NumberField(
            label=_("Usual monthly bill"), places=2, help_text=_("With taxes, as the customer pays it.")
        ),
        required=True,
        when="mode=bill",
    )
    curve = at("upload", UploadField("load", label=_("Load curve")), required=True, when="mode=curve")
    profile = at(
        "profile",
        forms.ChoiceField(
            label=_("Daily profile (synthetic)"),
            choices=[("", _("None: use the simultaneity")), *translated(NAMES)],
        ),
        when="mode=average|months|bill",
    )
    simultaneity = at(
        "simultaneity",
        PercentField(label=_("Simultaneity"), help_text=_("About 30% for a home, 50 to 70% for a shop.")),
        when="profile=",
    )
    opens = at(
        "working_hours.opens", NumberField(label=_("Opens at"), unit="h", maximum=24, places=2), when=AT_WORK
    )
    closes = at(
        "working_hours.closes",
        NumberField(label=_("Closes at"), unit="h", maximum=24, places=2),
        when=AT_WORK,
    )
    days = at(
        "working_hours.days_a_week",
        WholeNumberField(label=_("Working days a week"), minimum=1, maximum=7),
        when=AT_WORK,
    )
    peak_share = at(
        "peak_share",
        PercentField(label=_("Share of consumption in peak hours")),
        when="profile=" + "|".join(NAMES),
    )
    growth = at("growth", PercentField(label=_("Yearly growth of consumption"), minimum=-50))

    def prepare(self, node: Json) -> None:
        self.fields["bill"].unit = formats.currency_symbol(self.company.currency)  # type: ignore[attr-defined]
        if isinstance(bills := self.initial.get("bill"), list):
            self.initial["bill"] = sum(bills) / len(bills)
        self.initial["mode"] = next(
            (mode for mode in ("months", "bill", "curve") if mode in self.initial), "average"
        )
        if "series" in node.get("consumption", {}):
            self.offer("mode", [*MODES, ("series", _("As sent through the API"))])
            self.initial["mode"] = "series"

    def apply(self, node: Json) -> None:
        if self.cleaned_data["mode"] != "series":
            node.get("consumption", {}).pop("series", None)
        super().apply(node)
