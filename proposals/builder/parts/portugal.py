from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calculations.billing.portugal.rule import CYCLES
from calculations.notes import Json
from proposals.builder.binding import at
from proposals.builder.parts.choices import translated
from proposals.builder.parts.tariff import CataloguePart, ChangePart
from ui.fields import NumberField, PercentField


def _price(label: StrOrPromise, unit: StrOrPromise = "€/kWh") -> NumberField:
    return NumberField(label=label, unit=unit, maximum=5)


class PortugalTariffPart(CataloguePart):
    power = at(
        "contracted_power",
        NumberField(label=_("Contracted power"), unit="kVA", minimum=1, maximum=1e6),
        required=True,
    )
    cycle = at(
        "cycle",
        forms.ChoiceField(
            label=_("Time-of-use cycle"), choices=[("", _("As in the catalogue")), *translated(CYCLES)]
        ),
    )
    all = at("prices.all", _price(_("Energy")))
    fora_vazio = at("prices.fora_vazio", _price("Fora de vazio"))
    ponta = at("prices.ponta", _price("Ponta"))
    cheias = at("prices.cheias", _price("Cheias"))
    vazio = at("prices.vazio", _price("Vazio"))
    vazio_normal = at("prices.vazio_normal", _price("Vazio normal"))
    super_vazio = at("prices.super_vazio", _price("Super vazio"))
    peak_power = at("peak_power_price", _price(_("Power in peak hours"), _("€/kW a day")))
    power_price = at("contracted_power_price", _price(_("Contracted power"), _("€/kW a day")))
    power_per_day = at(
        "power_price_per_day", NumberField(label=_("Contracted power"), unit=_("€ a day"), maximum=999)
    )
    export_price = at("export_price", _price(_("Price of surplus")))
    pool_share = at("export_pool_share", PercentField(label=_("Or, of the pool"), maximum=200))
    pool_price = at("pool_price", _price(_("Pool price")))
    vat = at("vat", PercentField(label=_("VAT")))
    excise = at("excise", _price(_("Excise")))
    levies = at("levies_per_month", NumberField(label=_("Levies a month"), unit="€", places=2))

    def prepare(self, node: Json) -> None:
        super().prepare(node)
        self.fields["code"].label = _("Tariff")
        for name, binding in self.bindings.items():
            if ".prices." in binding.path:
                # Each tariff has only some of the periods.
                self.fields[name].widget.attrs["data-only-if-hinted"] = True


class PortugalChangePart(ChangePart):
    export_price = at("export_price", _price(_("Price of surplus")))
    vat = at("vat", PercentField(label=_("VAT")))

    def apply(self, node: Json) -> None:
        super().apply(node)
        if "export_price" in node:
            node["export_pool_share"] = None
