from collections.abc import Callable, Iterator
from typing import Any

from drf_spectacular.extensions import OpenApiSerializerExtension
from drf_spectacular.plumbing import ResolvedComponent
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from calculations.confidential import CONFIDENTIAL_DOCUMENT_KEYS, COST_KEYS, public_document, public_result
from calculations.errors import refusal
from calculations.notes import Json
from proposals.api.base import SchemaWithRefusals
from proposals.api.document_schema import EXAMPLE, document_schema
from proposals.api.result_schema import RESULT
from proposals.equipment.starter import settings_for
from proposals.quoting.calculation import calculate
from tenants.access import Access, Permission
from tenants.api import ApiRequest, CompanyApiView


class PlainJsonSerializer(serializers.Serializer):
    """Passes JSON through as it is: the engine validates it. Subclasses give it a name in the schema."""

    without_confidential: Callable[[Json], Json]

    def to_internal_value(self, data: Any) -> Any:
        return data

    def to_representation(self, instance: Any) -> Any:
        sees_all = self.context["request"].access.sees_confidential
        return instance if sees_all else self.without_confidential(instance)

    def run_validators(self, value: Any) -> None:
        """The inherited one would take any value for a mapping of fields."""


class QuoteDocumentSerializer(PlainJsonSerializer):
    without_confidential = staticmethod(public_document)


class QuoteResultSerializer(PlainJsonSerializer):
    without_confidential = staticmethod(public_result)


class DocumentExtension(OpenApiSerializerExtension):
    target_class = QuoteDocumentSerializer

    def map_serializer(self, auto_schema: Any, direction: str) -> Json:
        schema, parts = document_schema()
        for name, part in parts.items():
            auto_schema.registry.register_on_missing(
                ResolvedComponent(name, ResolvedComponent.SCHEMA, part, name)
            )
        return schema


class ResultExtension(OpenApiSerializerExtension):
    target_class = QuoteResultSerializer

    def map_serializer(self, auto_schema: Any, direction: str) -> Json:
        return RESULT


def refuse_files(document: Any) -> None:
    """A `file` is a path on the machine that runs a command. Over HTTP it would be one on the server."""
    for path in _paths_of(frozenset({"file"}), document):
        raise refusal(path, "The API does not read files. Send the values themselves.")


def refuse_confidential(document: Any, access: Access, *, is_saved: bool) -> None:
    """With figures of the caller's own beside the company's, the price would give the company's away."""
    if access.sees_confidential:
        return
    for path in _paths_of(COST_KEYS, document):
        raise refusal(path, "Only those who see confidential figures can set costs or a margin.")
    if is_saved or any(_paths_of(frozenset({"plan_id"}), document)):
        for path in _paths_of(CONFIDENTIAL_DOCUMENT_KEYS, document):
            raise refusal(path, "Only those who see confidential figures can set an investor's terms.")


def _paths_of(keys: frozenset[str], node: Any, path: tuple[str, ...] = ()) -> Iterator[str]:
    if isinstance(node, dict):
        yield from (".".join([*path, key]) for key in node if key in keys)
    children = node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ()
    for key, child in children:
        if isinstance(child, dict | list):
            yield from _paths_of(keys, child, (*path, str(key)[:100]))


class Quotes(CompanyApiView):
    permission = Permission.SELL
    schema = SchemaWithRefusals()

    @extend_schema(
        summary="Calculate a quote",
        request=QuoteDocumentSerializer,
        responses=QuoteResultSerializer,
        examples=[OpenApiExample("A home in Rio", EXAMPLE, request_only=True)],
    )
    def post(self, request: ApiRequest) -> Response:
        """Sizes and prices a system, and projects its bills and returns. Nothing is saved."""
        refuse_files(request.data)
        refuse_confidential(request.data, request.access, is_saved=False)
        settings_for(request.company)
        result = calculate(dict(request.data), request.company).result
        return Response(QuoteResultSerializer(result, context={"request": request}).data)
