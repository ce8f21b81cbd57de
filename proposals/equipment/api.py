"""The import through the API, and the routes of the kinds of equipment beyond panels and inverters."""

from django.urls import URLPattern, URLResolver, path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from proposals.api import equipment
from proposals.api.base import SchemaWithRefusals
from proposals.equipment.importing import import_rows, plan_import, summary
from proposals.equipment.kinds import KINDS
from proposals.equipment.sheets import read_rows
from tenants.access import Permission
from tenants.api import ApiRequest, CompanyApiView


class EquipmentImportSerializer(serializers.Serializer):
    file = serializers.FileField(write_only=True, help_text="XLSX, XLS, ODS or CSV.")
    lists = serializers.ChoiceField(
        list(KINDS), write_only=True, required=False, help_text="The kind of the rows that name none."
    )
    decimal_mark = serializers.RegexField(r"^[.,]$", write_only=True, required=False)
    preview = serializers.BooleanField(default=False, help_text="Check the file, and save nothing.")
    new = serializers.IntegerField(read_only=True)
    changed = serializers.IntegerField(read_only=True)
    unchanged = serializers.IntegerField(read_only=True)
    skipped_lines = serializers.ListField(child=serializers.IntegerField(), read_only=True)


class EquipmentImport(CompanyApiView):
    """All or nothing. A bad line is refused under the path `lines.<number>`."""

    permission = Permission.MANAGE
    parser_classes = [MultiPartParser]
    schema = SchemaWithRefusals()

    @extend_schema(
        summary="Import a supplier's spreadsheet",
        request=EquipmentImportSerializer,
        responses=EquipmentImportSerializer,
    )
    def post(self, request: ApiRequest) -> Response:
        serializer = EquipmentImportSerializer(data=request.data)
        serializer.is_valid(raise_exception=True)
        given = serializer.validated_data
        rows = read_rows(given["file"], given.get("lists", ""), given.get("decimal_mark", ""))
        plan = (plan_import if given["preview"] else import_rows)(request.company, rows)
        if plan.faults:
            raise serializers.ValidationError({f"lines.{line}": message for line, message in plan.faults})
        skipped = [line for line, _name in plan.skipped]
        return Response(summary(plan) | {"preview": given["preview"], "skipped_lines": skipped})


router = SimpleRouter(use_regex_path=False)
router.register("kits", equipment.KitViewSet, "api-kit")
router.register("batteries", equipment.BatteryViewSet, "api-battery")
router.register("charge-controllers", equipment.ChargeControllerViewSet, "api-charge-controller")
router.register("offgrid-inverters", equipment.OffGridInverterViewSet, "api-offgrid-inverter")
router.register("extras", equipment.ExtraViewSet, "api-extra")
patterns: list[URLPattern | URLResolver] = [
    path("equipment/import/", EquipmentImport.as_view(), name="api-equipment-import"),
    *router.urls,
]
