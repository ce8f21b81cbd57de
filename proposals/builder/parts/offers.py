"""One small form for each way to pay, and the list that holds them."""

import secrets
from typing import ClassVar

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calculations.confidential import CONFIDENTIAL_OFFER_KEYS
from calculations.document.quote import MOST_OFFERS
from calculations.notes import Json
from calculations.offers import KIND_NAMES
from proposals.builder.binding import Part, Rows, at
from proposals.builder.parts.money import MoneyField, MoneyPart
from proposals.models import Plan
from proposals.plans.terms import add_confidential, usual_offer
from tenants.access import Access
from ui.fields import NumberField, NumberListField, PercentField, WholeNumberField


class OfferPart(MoneyPart):
    KIND: ClassVar[str] = "purchase"

    @property
    def title(self) -> str:
        return str(_(KIND_NAMES[self.KIND]))

    def hide_confidential(self) -> None:
        for name in [
            name for name, binding in self.bindings.items() if binding.path in CONFIDENTIAL_OFFER_KEYS
        ]:
            del self.fields[name], self.bindings[name]


class LoanPart(OfferPart):
    KIND = "loan"
    instalments = at(
        "instalments", WholeNumberField(label=_("Instalments"), minimum=1, maximum=480), required=True
    )
    rate = at("monthly_rate", PercentField(label=_("Interest a month"), maximum=20), required=True)
    grace = at("grace_months", WholeNumberField(label=_("Grace"), unit=_("months"), maximum=60))
    down_payment = at("down_payment", MoneyField(label=_("Down payment")))
    down_share = at("down_payment_share", PercentField(label=_("Or, of the price")))
    fees = at("fee_share", PercentField(label=_("Fees and IOF"), maximum=50))


class ContractPart(OfferPart):
    term = at(
        "term_years", WholeNumberField(label=_("Term"), unit=_("years"), minimum=1, maximum=40), required=True
    )
    wacc = at("wacc", PercentField(label="WACC", minimum=-50))

    def prepare(self, node: Json) -> None:
        super().prepare(node)
        self.order_fields(
            [name for name, binding in self.bindings.items() if binding.path not in CONFIDENTIAL_OFFER_KEYS]
        )


class CostRecoveringPart(ContractPart):
    target_irr = at("target_irr", PercentField(label=_("Target IRR"), minimum=-49, maximum=200))


class EnergySalePart(CostRecoveringPart):
    price = at("price_per_kwh", MoneyField(label=_("Price of energy"), unit="/kWh", places=5))


class PpaPart(EnergySalePart):
    KIND = "ppa"
    escalator = at("escalator", PercentField(label=_("Yearly increase"), minimum=-50))
    opex = at("opex_share_of_price", PercentField(label=_("OPEX, of the price")))
    revenue_opex = at("opex_share_of_revenue", PercentField(label=_("OPEX, of revenue"), maximum=90))
    repowering = at("repowering_share_of_price", PercentField(label=_("Repowering")))


class BootPart(EnergySalePart):
    KIND = "boot"
    transfer = at("transfer_price", MoneyField(label=_("Transfer price")))


class ChauffagePart(CostRecoveringPart):
    KIND = "chauffage"
    discount = at("discount", PercentField(label=_("Below today's bill")))
    fee = at("monthly_fee", MoneyField(label=_("Or a monthly fee")))
    escalator = at("escalator", PercentField(label=_("Yearly increase"), minimum=-50))


class GuaranteedSavingsPart(ContractPart):
    KIND = "guaranteed_savings"
    share = at(
        "guarantee_share", PercentField(label=_("Guaranteed, of the forecast"), minimum=1, maximum=150)
    )
    amounts = at("guarantee", NumberListField(NumberField(places=2), label=_("Or amounts a year")))
    excess = at("excess_share", PercentField(label=_("ESCO's part of any excess")))


class SharedSavingsPart(ContractPart):
    KIND = "shared_savings"
    FEES = [
        ("variable", _("Variable")),
        ("stepped", _("Stepped")),
        ("fixed", _("Fixed")),
        ("capped", _("Capped")),
    ]
    fee = at(
        "fee", forms.ChoiceField(label=_("Kind of fee"), choices=FEES, initial="variable"), required=True
    )
    share = at(
        "customer_share",
        PercentField(label=_("Customer's share")),
        required=True,
        when="fee=variable|stepped|fixed",
    )
    per_year = at(
        "fee_per_year", MoneyField(label=_("Fee a year"), minimum=1), required=True, when="fee=fixed"
    )
    cap = at("cap", MoneyField(label=_("Sum to reach"), minimum=1), required=True, when="fee=capped")
    recovered = at(
        "steps",
        NumberListField(
            PercentField(minimum=1, maximum=2000), label=_("Once the ESCO has recovered"), unit="%"
        ),
        required=True,
        when="fee=stepped",
    )
    shares = at(
        "",
        NumberListField(PercentField(), label=_("The share becomes"), unit="%"),
        required=True,
        when="fee=stepped",
    )

    def prepare(self, node: Json) -> None:
        super().prepare(node)
        for name, key, example in (
            ("recovered", "recovered", "50; 100"),
            ("shares", "customer_share", "25; 50"),
        ):
            self.initial[name] = [step[key] for step in node.get("steps") or []]
            self.fields[name].widget.attrs["placeholder"] = example

    def clean(self) -> Json:
        values = super().clean()
        if (
            values.get("recovered")
            and values.get("shares")
            and len(values["recovered"]) != len(values["shares"])
        ):
            self.add_error("shares", _("Give one share for each step."))
        return values

    def apply(self, node: Json) -> None:
        super().apply(node)
        if "steps" in node:
            pairs = zip(node["steps"], self.cleaned_data["shares"], strict=True)
            node["steps"] = [{"recovered": limit, "customer_share": float(share)} for limit, share in pairs]


OFFER_PARTS: dict[str, type[OfferPart]] = {
    part.KIND: part
    for part in (
        OfferPart,
        LoanPart,
        PpaPart,
        SharedSavingsPart,
        GuaranteedSavingsPart,
        ChauffagePart,
        BootPart,
    )
}


class OfferRows(Rows):
    """Each row's key is its offer's `id`. A row also carries its kind, its name and the plan that it came from."""

    def __init__(self, access: Access, document: Json, data: QueryDict | None) -> None:
        self.access = access
        self.saved_keys = {
            self.key_of(index, item) for index, item in enumerate(document.get("offers") or [])
        }
        super().__init__(OfferPart, "offers", access.company, document, data, least=1, most=MOST_OFFERS)

    def key_of(self, index: int, item: Json) -> str:
        return item.get("id") or str(index)

    def new_row(self, offer: Json, plan: Plan | None) -> Part:
        return self.row(secrets.token_hex(4), offer | {"plan_id": plan.pk if plan else ""}, None)

    def row(self, key: str, item: Json, data: QueryDict | None) -> Part:
        if data is not None:
            item = {name: data.get(f"offers-{key}-{name}", "") for name in ("kind", "name", "plan_id")}
        self.part = OFFER_PARTS.get(item.get("kind", ""), OfferPart)
        form = super().row(key, item, data)
        assert isinstance(form, OfferPart)
        form.carried = {
            "kind": form.KIND,
            "name": item.get("name") or "",
            "plan_id": str(item.get("plan_id", "")),
        }
        if not self.access.sees_confidential:
            form.hide_confidential()
        return form

    def item(self, form: Part) -> Json:
        offer = {"id": form.row_key, "kind": form.carried["kind"], **super().item(form)}
        if form.carried["name"]:
            offer["name"] = form.carried["name"]
        if not self.access.sees_confidential and form.row_key not in self.saved_keys:
            key = form.carried["plan_id"]
            plan = Plan.objects.filter(pk=key, offer__kind=offer["kind"]).first() if key.isdecimal() else None
            add_confidential(offer, plan.offer if plan else usual_offer(offer["kind"], self.company.market))
        return offer
