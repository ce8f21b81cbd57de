from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.errors import InputError
from calculations.notes import Json
from monitoring.reports import bills
from monitoring.reports.models import VerificationPlan
from monitoring.reports.verification import INPUTS
from ui import formats
from ui.fields import MonthField, NumberField, PercentField
from ui.notes import note_text

LIMITS = {"measured_kwp": (0.01, 100_000), "kwh_per_kwp": (100, 3000), "price": (0.0001, 100_000)}


def _number(key: str, **options: Any) -> NumberField:
    return NumberField(minimum=LIMITS[key][0], maximum=LIMITS[key][1], **options)


class FloorForm(forms.Form):
    irr_floor = PercentField(label=_("Investor's IRR floor"), required=False)


class LinkForm(forms.Form):
    month = MonthField(label=_("Month"))


class EmailForm(forms.Form):
    email = forms.EmailField(
        label=_("E-mail"),
        required=False,
        max_length=254,
        help_text=_("Leave empty for the client's address."),
    )


class PlanForm(forms.Form):
    """Has only the fields of one option."""

    measured_kwp = _number("measured_kwp", label=_("Measured power"), unit="kWp")
    kwh_per_kwp = _number("kwh_per_kwp", label=_("Agreed yearly yield"), unit="kWh/kWp")
    bills = forms.CharField(
        label=_("Monthly bills"),
        required=False,
        max_length=40_000,
        widget=forms.Textarea({"rows": 10, "placeholder": "2025-03; 1250; 31; 24", "spellcheck": "false"}),
        help_text=_(
            "Type or paste one a line: month; kWh net of exports; days; temperature; output. "
            "Give at least 12 from before the plant started, and those since."
        ),
    )
    sheet = forms.FileField(
        label=_("Or a spreadsheet"),
        required=False,
        help_text=_("With those columns named in its first row. It replaces the bills above."),
    )
    drivers = forms.MultipleChoiceField(
        label=_("What drives the consumption"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        choices=[
            ("days", _("Days billed")),
            ("temperature", _("Temperature")),
            ("output", _("Site's output")),
        ],
    )
    price = _number("price", label=_("Agreed value of a kWh"))

    def __init__(self, plan: VerificationPlan, option: str, data: Any = None, files: Any = None) -> None:
        initial = {key: getattr(plan, key) for key in INPUTS[option]}
        super().__init__(data, files, initial=initial | {"bills": bills.bills_as_text(plan.bills)})
        self.option = option
        self.fields["price"].unit = formats.currency_symbol(plan.plant.currency)  # type: ignore[attr-defined]
        wanted = {*INPUTS[option], *(["sheet"] if option == "C" else [])}
        self.fields = {key: field for key, field in self.fields.items() if key in wanted}

    def clean(self) -> Json:
        values = self.cleaned_data
        sheet = values.pop("sheet", None)
        try:
            if sheet and sheet.size > bills.MOST_BYTES:
                self.add_error("sheet", gettext("The file is larger than 2 MB."))
            elif sheet:
                values["bills"] = bills.bills_from_file(sheet.read(), sheet.name)
            elif "bills" in values:
                values["bills"] = bills.bills_from_text(values["bills"])
        except InputError as error:
            self.add_error("sheet" if sheet else "bills", note_text(error.problems[0].note))
        return values | {key: float(values[key]) for key in LIMITS if key in values} | {"option": self.option}
