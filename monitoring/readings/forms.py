from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from monitoring.readings.irradiation_file import LIMITS
from ui.fields import MonthField, NumberField


class MonthEnergyForm(forms.Form):
    month = MonthField(label=_("Month"))
    kwh = NumberField(label=_("Energy"), places=3, unit="kWh")


class PlaneForm(forms.Form):
    on_plane = forms.BooleanField(
        label=_("Measured on the panels' plane, not the horizontal"), required=False
    )


class MonthSunForm(PlaneForm):
    field_order = ["month", "kwh_m2"]
    month = MonthField(label=_("Month"))
    kwh_m2 = NumberField(label=_("Irradiation"), maximum=450, places=3, unit="kWh/m²")


class SunFileForm(PlaneForm):
    field_order = ["file"]
    file = forms.FileField(
        label=_("File"),
        help_text=_("CSV or a workbook, with a row for each day: the date, then kWh/m² or Wh/m²."),
    )

    def content(self) -> tuple[str, bytes]:
        file: UploadedFile = self.cleaned_data["file"]
        return file.name or "", file.read(LIMITS.bytes + 1)
