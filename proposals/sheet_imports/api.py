from typing import Any

from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from calculations.notes import Json
from proposals.api.base import SchemaWithRefusals
from tenants.api import CompanyApiView


class SheetSerializer(serializers.Serializer):
    file = serializers.FileField(write_only=True, help_text="XLSX, XLS, ODS or CSV.")
    preview = serializers.BooleanField(default=False, help_text="Check the file, and save nothing.")
    skipped_lines = serializers.ListField(child=serializers.IntegerField(), read_only=True)


class SheetImportView(CompanyApiView):
    parser_classes = [MultiPartParser]
    schema = SchemaWithRefusals()

    def validated(self, serializer: type[SheetSerializer]) -> Json:
        given = serializer(data=self.request.data)
        given.is_valid(raise_exception=True)
        return given.validated_data

    def answer(self, plan: Any, counts: Json, *, preview: bool) -> Response:
        if plan.faults:
            raise serializers.ValidationError({f"lines.{line}": message for line, message in plan.faults})
        return Response(
            counts | {"preview": preview, "skipped_lines": [line for line, _name in plan.skipped]}
        )
