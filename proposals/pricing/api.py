from typing import Any

from django.shortcuts import get_object_or_404
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from calculations.confidential import CONFIDENTIAL_RULE_KEYS
from proposals.api.base import RecordViewSet, SchemaWithRefusals
from proposals.api.equipment import AS_NUMBER, CostedSerializer
from proposals.models import DiscountApproval, PricingRules, Proposal, RepLimit
from proposals.pricing import approvals, book
from proposals.quoting.calculation import calculate
from tenants.access import Permission
from tenants.api import ApiRequest, CompanyApiView, StrictModelSerializer
from tenants.models import Membership

SHARE = AS_NUMBER | {"min_value": 0, "max_value": 1}
SECRET = {"help_text": "Confidential: absent unless the key may see it."}


class PricingRulesSerializer(CostedSerializer):
    class Meta:
        model = PricingRules
        fields = ["method", "discount_limit", *sorted(CONFIDENTIAL_RULE_KEYS)]
        extra_kwargs = {
            "discount_limit": SHARE | {"help_text": "Null: no discount needs approval."},
            **dict.fromkeys(("margin", "tax_share", "commission_share"), SHARE | SECRET),
            **dict.fromkeys(("cost_per_kwp", "fixed_cost"), AS_NUMBER | SECRET | {"min_value": 0}),
        }


class RepLimitSerializer(StrictModelSerializer):
    class Meta:
        model = RepLimit
        fields = ["limit"]
        extra_kwargs = {"limit": SHARE | {"allow_null": True, "help_text": "Null: the company's limit."}}


class DiscountApprovalSerializer(StrictModelSerializer):
    discount_share = serializers.FloatField(read_only=True, allow_null=True)
    status = serializers.CharField(read_only=True, help_text="`pending`, `approved` or `refused`.")

    class Meta:
        model = DiscountApproval
        fields = [
            *("id", "proposal", "status", "kwp", "price", "list_price", "discount_share"),
            *("reason", "answer", "requested_at", "decided_at"),
        ]


class DiscountReasonSerializer(StrictModelSerializer):
    class Meta:
        model = DiscountApproval
        fields = ["reason"]


class DiscountAnswerSerializer(StrictModelSerializer):
    class Meta:
        model = DiscountApproval
        fields = ["answer"]


class DiscountStandingSerializer(serializers.Serializer):
    state = serializers.CharField(help_text="`not_needed`, `needed`, `pending`, `approved` or `refused`.")
    may_send = serializers.BooleanField()
    price = serializers.FloatField(source="discount.price")
    list_price = serializers.FloatField(source="discount.list_price", allow_null=True)
    discount_share = serializers.FloatField(source="discount.share", allow_null=True)
    limit = serializers.FloatField(allow_null=True)
    approval = DiscountApprovalSerializer(allow_null=True)


def _validated(serializer: type[serializers.Serializer], request: ApiRequest) -> Any:
    given = serializer(data=request.data)
    given.is_valid(raise_exception=True)
    return given.validated_data


class Rules(CompanyApiView):
    """Margin, taxes and commission are shares of the price that the customer pays."""

    permission, write_permission = Permission.SELL, Permission.MANAGE
    schema = SchemaWithRefusals()

    @extend_schema(summary="Get the pricing rules", responses=PricingRulesSerializer)
    def get(self, request: ApiRequest) -> Response:
        return Response(PricingRulesSerializer(book.pricing_rules(), context={"request": request}).data)

    @extend_schema(
        summary="Change some pricing rules", request=PricingRulesSerializer, responses=PricingRulesSerializer
    )
    def patch(self, request: ApiRequest) -> Response:
        book.save_rules(request.company, _validated(PricingRulesSerializer, request))
        return self.get(request)


class MemberLimit(CompanyApiView):
    permission = Permission.MANAGE
    schema = SchemaWithRefusals()

    @extend_schema(summary="Get a rep's own discount limit", responses=RepLimitSerializer)
    def get(self, request: ApiRequest, id: int) -> Response:
        own = RepLimit.objects.filter(member=get_object_or_404(Membership, pk=id)).first()
        return Response(RepLimitSerializer(own or RepLimit()).data)

    @extend_schema(
        summary="Set a rep's own discount limit", request=RepLimitSerializer, responses=RepLimitSerializer
    )
    def put(self, request: ApiRequest, id: int) -> Response:
        member = get_object_or_404(Membership, pk=id)
        book.save_rules(request.company, {}, {member: _validated(RepLimitSerializer, request)["limit"]})
        return self.get(request, id)


class ProposalDiscount(CompanyApiView):
    """Every key, an owner's too, has the company's limit. An owner's key may then approve the request."""

    permission = Permission.SELL
    schema = SchemaWithRefusals()

    @extend_schema(summary="Get a proposal's discount", responses=DiscountStandingSerializer)
    def get(self, request: ApiRequest, id: int) -> Response:
        proposal = get_object_or_404(Proposal, pk=id)
        calculation = calculate(proposal.document, request.company, risk=False)
        return Response(DiscountStandingSerializer(approvals.standing(proposal, calculation, None)).data)

    @extend_schema(
        summary="Ask for a discount's approval",
        request=DiscountReasonSerializer,
        responses=DiscountApprovalSerializer,
    )
    def post(self, request: ApiRequest, id: int) -> Response:
        proposal = get_object_or_404(Proposal, pk=id)
        reason = _validated(DiscountReasonSerializer, request).get("reason", "")
        approval = approvals.request_approval(proposal, None, reason, request.build_absolute_uri("/"))
        return Response(DiscountApprovalSerializer(approval).data)


class ApprovalFilter(filters.FilterSet):
    status = filters.ChoiceFilter(choices=DiscountApproval.Status.choices)


@extend_schema_view(
    list=extend_schema(summary="List requests for discounts"),
    approve=extend_schema(summary="Approve a discount", request=DiscountAnswerSerializer),
    refuse=extend_schema(summary="Refuse a discount", request=DiscountAnswerSerializer),
)
class ApprovalViewSet(mixins.ListModelMixin, RecordViewSet):
    """Only for an owner's key."""

    permission = Permission.MANAGE
    queryset = DiscountApproval.objects.none()
    serializer_class = DiscountApprovalSerializer
    filterset_class = ApprovalFilter

    @action(detail=True, methods=["post"])
    def approve(self, request: ApiRequest, pk: int) -> Response:
        return self._decide(approve=True)

    @action(detail=True, methods=["post"])
    def refuse(self, request: ApiRequest, pk: int) -> Response:
        return self._decide(approve=False)

    def _decide(self, *, approve: bool) -> Response:
        approval, site_url = self.get_object(), self.request.build_absolute_uri("/")
        answer = _validated(DiscountAnswerSerializer, self.request).get("answer", "")
        decided = approvals.decide(approval, None, approve=approve, answer=answer, site_url=site_url)
        return Response(self.get_serializer(decided).data)
