"""What the markets' tariff forms share."""

from django import forms
from django.utils.translation import gettext_lazy as _

from calculations.notes import Json
from proposals.builder.binding import Part, at
from tariffs.resolve import tariff_choices
from ui.fields import MonthField


class CataloguePart(Part):
    ROOT = "tariff."
    code = at("code", forms.ChoiceField(label=_("Distributor")), required=True)

    def prepare(self, node: Json) -> None:
        super().prepare(node)
        self.offer("code", [("", _("Choose…")), *tariff_choices(self.company)])
        self.fields["code"].widget.attrs["data-distributors"] = True
        if "code" in self.initial:
            self.initial["code"] = self.initial["code"].lower()


class ChangePart(Part):
    """New values from a month inside the projection."""

    from_month = at("from_month", MonthField(label=_("From")), required=True)
