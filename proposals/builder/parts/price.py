from functools import cached_property
from typing import Any

from django import forms
from django.db.models import Q
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calculations.document.money import MOST_EXTRAS
from calculations.notes import Json
from proposals.builder.binding import Part, Rows, at
from proposals.builder.parts.money import MoneyField, MoneyPart
from proposals.pricing.extras import SOLD_AS_EXTRAS
from proposals.quoting import paths
from tenants.models import Company
from ui.fields import NumberField, PercentField

# Below this, a price per kWp was surely typed per Wp.
LEAST_PER_KWP = 50
OWN_BATTERY = "battery"


class PricePart(MoneyPart):
    total = at("price.total", MoneyField(label=_("System price"), minimum=1))
    per_kwp = at(
        "price.per_kwp", MoneyField(label=_("Or per kWp"), unit="/kWp", minimum=LEAST_PER_KWP), band="price"
    )
    discount_share = at("price.discount_share", PercentField(label=_("Discount"), maximum=99))
    discount = at("price.discount", MoneyField(label=_("Or as an amount")))

    def clean(self) -> Json:
        if self.cleaned_data.get("total") and self.cleaned_data.get("per_kwp"):
            self.add_error("per_kwp", _("Type the total or the price per kWp, not both."))
        if None not in (self.cleaned_data.get("discount"), self.cleaned_data.get("discount_share")):
            self.add_error("discount", _("Type the discount as a percentage or as an amount, not both."))
        return super().clean()

    def apply(self, node: Json) -> None:
        if self.cleaned_data["total"]:
            paths.write(node, "price.per_kwp", None)
        super().apply(node)


class ExtraPart(MoneyPart):
    item = at("", forms.ChoiceField(label=_("Extra")))
    name = at(
        "name",
        forms.CharField(label=_("Description"), max_length=200),
        required=True,
        when=f"item=|{OWN_BATTERY}",
    )
    quantity = at("quantity", NumberField(label=_("Quantity"), minimum=0.01, maximum=100_000, places=2))
    unit_price = at("unit_price", MoneyField(label=_("Unit price")))

    def prepare(self, node: Json) -> None:
        super().prepare(node)
        self.initial["item"] = OWN_BATTERY if node.get("kind") == "battery" else ""
        for model in SOLD_AS_EXTRAS:
            if model.DOCUMENT_KEY in node:
                self.initial["item"] = f"{model.DOCUMENT_KEY}:{node[model.DOCUMENT_KEY]}"

    def apply(self, node: Json) -> None:
        super().apply(node)
        node["id"] = self.row_key
        reference, _colon, key = self.cleaned_data["item"].partition(":")
        if key:
            node[reference] = int(key)
        elif reference:
            node["kind"] = reference


class ExtraRows(Rows):
    def __init__(self, company: Company, document: Json, data: QueryDict | None) -> None:
        self.lines = paths.read(document, "price.extras") or []
        super().__init__(ExtraPart, "price.extras", company, document, data, least=0, most=MOST_EXTRAS)

    @cached_property
    def choices(self) -> list[tuple[str, Any]]:
        choices: list[tuple[str, Any]] = [("", _("Other item")), (OWN_BATTERY, _("Other battery"))]
        for model in SOLD_AS_EXTRAS:
            # Retired items stay on the drafts that have them.
            used = [line.get(model.DOCUMENT_KEY) for line in self.lines]
            offered = model.objects.filter(Q(is_active=True) | Q(pk__in=used))
            choices += [(f"{model.DOCUMENT_KEY}:{item.pk}", str(item)) for item in offered]
        return choices

    def key_of(self, index: int, item: Json) -> str:
        return item.get("id") or str(index)

    def row(self, key: str, item: Json, data: QueryDict | None) -> Part:
        form = super().row(key, item, data)
        form.offer("item", self.choices)
        return form
