from django import forms
from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from calculations.errors import InputError
from calculations.notes import Json
from proposals.api.base import SchemaWithRefusals
from proposals.bills.services import TAX_KEYS, RealBill, adopt_taxes, compare
from proposals.builder.binding import Part, at
from proposals.builder.editor import DocumentEditor
from proposals.models import Proposal
from proposals.standalone.guards import on_grid_or_404
from tenants.access import CompanyRequest, Permission, requires
from tenants.api import ApiRequest, CompanyApiView
from tenants.routing import redirect_in
from ui.fields import MonthField, NumberField, PercentField


class BillPart(Part):
    month = at("start", MonthField(label=_("Month of the bill")), required=True)
    kwh = at(
        "consumption.average_kwh", NumberField(label=_("Consumption"), unit="kWh", maximum=1e8), required=True
    )
    total = at("total", NumberField(label=_("Total of the bill"), places=2), required=True)


class TaxesPart(Part):
    ROOT = "tariff."
    pis = at("pis", PercentField(label="PIS", maximum=45))
    cofins = at("cofins", PercentField(label="COFINS", maximum=45))
    icms = at("icms", PercentField(label="ICMS", maximum=45), band="rate")
    cosip = at("cosip", NumberField(label=_("Public lighting (COSIP)"), unit="R$", places=2), band="amount")


class BillForm(DocumentEditor):
    def __init__(self, proposal: Proposal, data: QueryDict | None) -> None:
        super().__init__({}, data)
        company = proposal.company
        self.parts = {"bill": BillPart(company, {"start": f"{timezone.localdate():%Y-%m}"}, data, "bill")}
        if proposal.currency == "BRL":
            self.parts["taxes"] = TaxesPart(company, {}, data, "taxes")

    def bill(self) -> RealBill:
        typed = self.document()
        return RealBill(
            typed["start"], typed["consumption"]["average_kwh"], typed["total"], typed.get("tariff", {})
        )


@requires(Permission.SELL)
def check(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    proposal = on_grid_or_404(proposal_id)
    form = BillForm(proposal, request.POST if request.method == "POST" else None)
    context: Json = {"proposal": proposal, "form": form}
    if form.is_valid():
        bill = form.bill()
        try:
            found = compare(proposal, bill)
            implied = {"cosip": [{"amount": found["implied_cosip"]}]} if "implied" in request.POST else {}
            if request.POST.keys() & {"adopt", "implied"}:
                adopt_taxes(proposal, bill.taxes | implied)
                messages.success(
                    request, _("The bill's values now hold for this proposal and this client's next ones.")
                )
                return redirect_in(request, "proposal-detail", proposal.pk)
            ours = [found["quoted"], *filter(None, [found["with_bills_taxes"]])]
            rows = [
                row
                for row in zip(*(item["lines"] for item in ours), strict=True)
                if any(line["amount"] for line in row)
            ]
            context |= {"found": found, "bill": bill, "ours": ours, "rows": rows}
        except InputError as error:
            form.show(error)
    return render(request, "proposals/bill_check.html", context)


class RealBillSerializer(serializers.Serializer):
    month = serializers.RegexField(r"^\d{4}-\d\d$")
    kwh = serializers.FloatField(min_value=0, max_value=1e8)
    total = serializers.FloatField(min_value=0, max_value=1e13)
    taxes = serializers.DictField(
        default=dict, help_text="Any of `pis`, `cofins`, `icms` and `cosip`, as in a tariff."
    )
    adopt = serializers.BooleanField(
        default=False, help_text="Keep the taxes for this proposal and this client."
    )

    def validate_taxes(self, taxes: Json) -> Json:
        if taxes.keys() - set(TAX_KEYS):
            raise forms.ValidationError(_("Unknown key."))
        return taxes


class BillCheck(CompanyApiView):
    permission = Permission.SELL
    schema = SchemaWithRefusals()

    @extend_schema(
        summary="Check a proposal's tariff against a real bill", request=RealBillSerializer, responses=dict
    )
    def post(self, request: ApiRequest, pk: int) -> Response:
        proposal, given = get_object_or_404(Proposal, pk=pk), RealBillSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        adopt = given.validated_data.pop("adopt")
        bill = RealBill(**given.validated_data)
        found = compare(proposal, bill)
        if adopt:
            adopt_taxes(proposal, bill.taxes)
        return Response(found)
