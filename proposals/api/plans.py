from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers, viewsets

from calculations.confidential import public_document
from calculations.notes import Json
from proposals.api.base import RecordViewSet, with_changes
from proposals.equipment.starter import settings_for
from proposals.models import Plan
from proposals.plans.services import save_plan
from tenants.access import Permission
from tenants.api import StrictModelSerializer


class PlanSerializer(StrictModelSerializer):
    offer = serializers.DictField(help_text="One item of a quote document's `offers`.")

    class Meta:
        model = Plan
        fields = ["id", "name", "offer", "in_new_quotes"]

    def to_representation(self, plan: Plan) -> Json:
        shown = super().to_representation(plan)
        return shown if self.context["request"].access.sees_confidential else public_document(shown)


@extend_schema_view(list=extend_schema(summary="List the plans that an offer can name by `plan_id`"))
class PlanViewSet(RecordViewSet, viewsets.ModelViewSet):
    """Reusable ways to pay."""

    queryset = Plan.objects.none()
    serializer_class = PlanSerializer
    write_permission = Permission.MANAGE

    def get_queryset(self) -> QuerySet:
        if self.action == "list":
            settings_for(self.request.company)
        return super().get_queryset()

    def perform_create(self, serializer: serializers.BaseSerializer) -> None:
        save_plan(with_changes(Plan(), serializer))

    def perform_update(self, serializer: serializers.BaseSerializer) -> None:
        save_plan(with_changes(self.get_object(), serializer))
