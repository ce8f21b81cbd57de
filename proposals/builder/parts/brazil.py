from django import forms
from django.utils.translation import gettext_lazy as _

from calculations.billing.brazil.rule import REGIMES, TAX_METHODS
from calculations.billing.brazil.keys import FLAGS
from calculations.notes import Json
from proposals.builder.binding import Part, at
from proposals.builder.parts.choices import YesNoField, translated
from tariffs.resolve import catalogue_for
from ui.fields import NumberField, PercentField

CONNECTIONS = [
    ("single_phase", _("Single-phase")),
    ("two_phase", _("Two-phase")),
    ("three_phase", _("Three-phase")),
]
FLAG_NAMES = {
    "green": _("Green"),
    "yellow": _("Yellow"),
    "red1": _("Red, level 1"),
    "red2": _("Red, level 2"),
}


def _price(label: str) -> NumberField:
    return NumberField(label=label, unit="R$/kWh", maximum=10)


class BrazilTariffPart(Part):
    code = at("tariff.code", forms.ChoiceField(label=_("Distributor")), required=True)
    connection = at(
        "tariff.connection",
        forms.ChoiceField(label=_("Connection"), choices=CONNECTIONS, widget=forms.RadioSelect),
        required=True,
    )
    regime = at(
        "tariff.regime",
        forms.ChoiceField(label=_("Compensation regime"), choices=translated(REGIMES), initial="gd2"),
    )
    flag = at(
        "tariff.flag",
        forms.ChoiceField(
            label=_("Tariff flag"),
            choices=[("", FLAG_NAMES["green"]), *[(name, FLAG_NAMES[name]) for name in FLAGS if FLAGS[name]]],
        ),
    )
    te = at("tariff.te", _price("TE"))
    tusd = at("tariff.tusd", _price("TUSD"))
    fio_b = at("tariff.fio_b", _price("Fio B"))
    pis = at("tariff.pis", PercentField(label="PIS", maximum=45))
    cofins = at("tariff.cofins", PercentField(label="COFINS", maximum=45))
    icms = at("tariff.icms", PercentField(label="ICMS", maximum=45), band="rate")
    cosip = at(
        "tariff.cosip", NumberField(label=_("Public lighting (COSIP)"), unit="R$", places=2), band="amount"
    )
    tusd_icms_exempt = at("tariff.tusd_icms_exempt", YesNoField(label=_("Compensated TUSD is free of ICMS")))
    tax_method = at("tariff.tax_method", forms.ChoiceField(label=_("Taxes"), choices=translated(TAX_METHODS)))

    def prepare(self, node: Json) -> None:
        distributors = [(item.code, item.name) for item in catalogue_for(self.company)]
        self.fields["code"].choices = [("", _("Choose…")), *distributors]  # type: ignore[attr-defined]
        self.fields["code"].widget.attrs["data-distributors"] = True
        if "code" in self.initial:
            self.initial["code"] = self.initial["code"].lower()
        for name in ("icms", "cosip"):
            self.fields[name].widget.attrs["placeholder"] = _("By band")
