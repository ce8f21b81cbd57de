from typing import Any

from django import forms
from django.utils.translation import gettext as _

from proposals.equipment.prices import Band
from proposals.models import PriceBand
from tenants.forms import BrandForm
from ui.fields import NumberField
from ui.formats import currency_symbol, short_number


class FirstBrandForm(BrandForm):
    """What a customer sees first. The rest waits in Settings."""

    website = remove_logo = None  # type: ignore[assignment]
    field_order = ["logo", "colour", "phone", "email", "tax_id"]

    class Meta(BrandForm.Meta):
        fields = ["colour", "phone", "email", "tax_id"]


class FirstPricesForm(forms.Form):
    """A price for each band. Fields are named by the paths that `replace_price_bands` refuses."""

    def __init__(self, currency: str, *args: Any) -> None:
        super().__init__(*args)
        self._bands = list(PriceBand.objects.all())
        for index, band in enumerate(self._bands):
            if band.up_to_kwp:
                label = _("Systems up to %s kWp") % short_number(band.up_to_kwp)
            else:
                label = _("Larger systems") if index else _("Systems of any size")
            self.fields[f"bands.{index}.price"] = NumberField(
                label=label, initial=band.price, places=2, unit=f"{currency_symbol(currency)}/kWp"
            )

    def bands(self) -> list[Band]:
        return [
            Band(up_to_kwp=band.up_to_kwp, price=self.cleaned_data[f"bands.{index}.price"])
            for index, band in enumerate(self._bands)
        ]
