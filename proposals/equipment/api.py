"""The import through the API, and the routes of the kinds of equipment beyond panels and inverters."""

from django.urls import URLPattern, URLResolver, path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from proposals.api import equipment
from proposals.equipment.importing import import_rows, plan_import
from proposals.equipment.kinds import KINDS
from proposals.equipment.sheets import read_rows
from proposals.sheet_imports.api import SheetImportView, SheetSerializer
from tenants.access import Permission
from tenants.api import ApiRequest


class EquipmentImportSerializer(SheetSerializer):
    lists = serializers.ChoiceField(
        list(KINDS), write_only=True, required=False, help_text="The kind of the rows that name none."
    )
    decimal_mark = serializers.RegexField(r"^[.,]$", write_only=True, required=False)
    new = serializers.IntegerField(read_only=True)
    changed = serializers.IntegerField(read_only=True)
    unchanged = serializers.IntegerField(read_only=True)


class EquipmentImport(SheetImportView):
    """All or nothing. A bad line is refused under the path `lines.<number>`."""

    permission = Permission.MANAGE

    @extend_schema(
        summary="Import a supplier's spreadsheet",
        request=EquipmentImportSerializer,
        responses=EquipmentImportSerializer,
    )
    def post(self, request: ApiRequest) -> Response:
        given = self.validated(EquipmentImportSerializer)
        rows = read_rows(given["file"], given.get("lists", ""), given.get("decimal_mark", ""))
        plan = (plan_import if given["preview"] else import_rows)(request.company, rows)
        return self.answer(plan, plan.counts, preview=given["preview"])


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
