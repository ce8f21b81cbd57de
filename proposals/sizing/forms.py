from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.notes import Json
from calculations.sizing.search import GOALS
from ui.fields import PercentField, WholeNumberField


class SearchForm(forms.Form):
    goal = forms.ChoiceField(label=_("Goal"), choices=lambda: [(key, gettext(GOALS[key])) for key in GOALS])
    coverage = PercentField(label=_("Consumption to cover"), minimum=1, maximum=1000)
    margin = PercentField(label=_("Margin under the daytime load"), maximum=99)
    min_irr = PercentField(label=_("Minimum IRR"), minimum=-99, maximum=500, required=False)

    def __init__(self, data: Any, options: Json) -> None:
        """`options` are those that the user may see."""
        super().__init__(data, initial=options)
        if "min_irr" not in options:
            del self.fields["min_irr"]

    def asked(self) -> Json:
        return {
            key: float(value) if isinstance(value, Decimal) else value
            for key, value in self.cleaned_data.items()
        }


class AdoptForm(forms.Form):
    panels = WholeNumberField(label=_("Another number of panels"), minimum=1)
