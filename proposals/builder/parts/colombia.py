from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calculations.billing.colombia import METHODS
from calculations.notes import Json
from proposals.builder.binding import at
from proposals.builder.parts.choices import YesNoField, translated
from proposals.builder.parts.tariff import CataloguePart, ChangePart
from ui.fields import NumberField, PercentField

CLASSES = [
    ("", _("Choose…")),
    *(
        (f"stratum_{number}", format_lazy(_("Home, stratum {number}"), number=number))
        for number in range(1, 7)
    ),
    ("commercial", _("Commerce")),
    ("industrial", _("Industry")),
    ("industrial_exempt", _("Industry, exempt from the contribution")),
]


def _price(label: StrOrPromise, minimum: float = 0) -> NumberField:
    return NumberField(label=label, unit="$/kWh", minimum=minimum, maximum=20_000)


class ColombiaTariffPart(CataloguePart):
    customer_class = at(
        "customer_class", forms.ChoiceField(label=_("Kind of customer"), choices=CLASSES), required=True
    )
    method = at("method", forms.ChoiceField(label=_("Billing method"), choices=translated(METHODS)))
    g = at("g", _price("G"))
    t = at("t", _price("T"))
    d = at("d", _price("D"))
    cv = at("cv", _price("Cv"))
    pr = at("pr", _price("PR"))
    r = at("r", _price("R", -1000))
    cot = at("cot", _price("COT", -1000))
    export_price = at("export_price", _price(_("Price of surplus")))
    contribution = at("contribution", PercentField(label=_("Solidarity contribution")))
    subsidy = at("subsidy", PercentField(label=_("Subsidy")))
    subsistence = at("subsistence_kwh", NumberField(label=_("Subsidised up to"), unit="kWh", maximum=999))
    on_net = at("on_net_imports", YesNoField(label=_("Contribution and subsidy fall on net imports")))

    def prepare(self, node: Json) -> None:
        super().prepare(node)
        self.fields["code"].label = _("Operator")


class ColombiaChangePart(ChangePart):
    export_price = at("export_price", _price(_("Price of surplus")))
    contribution = at("contribution", PercentField(label=_("Solidarity contribution")))
