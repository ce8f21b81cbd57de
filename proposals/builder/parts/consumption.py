from django import forms
from django.utils.translation import gettext_lazy as _

from calculations.notes import Json
from proposals.builder.binding import Part, at
from ui import formats
from ui.fields import MonthsField, NumberField, PercentField

MOST_KWH = 1e8


class ConsumptionPart(Part):
    mode = at(
        "",
        forms.ChoiceField(
            label=_("What do you have?"),
            choices=[("average", _("Average")), ("months", _("12 months")), ("bill", _("Bill amount"))],
            widget=forms.RadioSelect,
        ),
    )
    average = at(
        "consumption.average_kwh",
        NumberField(label=_("Average consumption"), unit=_("kWh a month"), maximum=MOST_KWH),
        required=True,
        when="mode=average",
    )
    months = at(
        "consumption.monthly_kwh",
        MonthsField(
            NumberField(maximum=MOST_KWH),
            label=_("Consumption in kWh"),
            help_text=_("You can paste a row or a column from a spreadsheet."),
        ),
        required=True,
        when="mode=months",
    )
    bill = at(
        "consumption.monthly_bill",
        NumberField(
            label=_("Usual monthly bill"), places=2, help_text=_("With taxes, as the customer pays it.")
        ),
        required=True,
        when="mode=bill",
    )
    simultaneity = at(
        "consumption.simultaneity",
        PercentField(label=_("Simultaneity"), help_text=_("About 30% for a home, 50 to 70% for a shop.")),
    )
    growth = at("consumption.growth", PercentField(label=_("Yearly growth of consumption"), minimum=-50))

    def prepare(self, node: Json) -> None:
        self.fields["bill"].unit = formats.currency_symbol(self.company.currency)  # type: ignore[attr-defined]
        if isinstance(bills := self.initial.get("bill"), list):
            self.initial["bill"] = sum(bills) / len(bills)
        self.initial["mode"] = next((mode for mode in ("months", "bill") if mode in self.initial), "average")
