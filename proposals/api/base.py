"""What the resources share."""

from typing import Any

from django.db.models import Model, QuerySet
from drf_spectacular.openapi import AutoSchema
from rest_framework import serializers, viewsets

from tenants.access import Permission
from tenants.api import CompanyApiMixin, ErrorsSerializer


class SchemaWithRefusals(AutoSchema):
    """Adds to each operation the refusals that it can answer with."""

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        refusals = {"401": "No key, or an unknown one.", "403": "The key's role does not allow it."}
        if self.method != "GET":
            refusals["400"] = "Bad input, or a change that is not allowed. Nothing was saved."
        if "{" in self.path:
            refusals["404"] = "The key's company has no such record."
        content = {"application/json": {"schema": self.resolve_serializer(ErrorsSerializer(), direction).ref}}
        usual = {status: {"description": text, "content": content} for status, text in refusals.items()}
        return dict(sorted((usual | super()._get_response_bodies(direction)).items()))


class RecordViewSet(CompanyApiMixin, viewsets.GenericViewSet):
    """`queryset` only names the model, for the schema. The rows are fetched for each request."""

    permission = Permission.SELL
    schema = SchemaWithRefusals()
    lookup_value_converter = "int"
    queryset: Any

    def get_queryset(self) -> QuerySet:
        return self.queryset.model.objects.all()


class CompanyRowField(serializers.PrimaryKeyRelatedField):
    """The id of a row of the key's company. A manager, unlike a queryset, is scoped when it is read."""

    def __init__(self, model: Any, **options: Any) -> None:
        super().__init__(queryset=model.objects, pk_field=serializers.IntegerField(), **options)


def with_changes(row: Model, serializer: serializers.BaseSerializer) -> Any:
    """The row with the request's values set on it, for a service to save. The answer will show it."""
    for name, value in serializer.validated_data.items():
        setattr(row, name, value)
    serializer.instance = row
    return row
