"""Every refusal has one shape: {"errors": [{"path", "message"}]}."""

from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.http import Http404
from django.utils.translation import gettext
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler, set_rollback

from calculations.errors import InputError
from ui.notes import note_text


class TooLarge(exceptions.APIException):
    status_code = 413


class ProblemSerializer(serializers.Serializer):
    path = serializers.CharField(help_text="The key at fault, such as `system.roofs.0.tilt`; may be empty.")
    message = serializers.CharField()


class ErrorsSerializer(serializers.Serializer):
    """Describes a refusal in the OpenAPI schema."""

    def get_fields(self) -> dict[str, serializers.Field]:
        # Declared as an attribute, it would hide the serializer's own `errors`.
        return {"errors": ProblemSerializer(many=True)}


def _problems(detail: Any, path: tuple[str, ...] = ()) -> Iterator[dict[str, str]]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _problems(inner, path if key == "non_field_errors" else (*path, str(key)))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _problems(inner, path if isinstance(inner, str) else (*path, str(index)))
    else:
        yield {"path": ".".join(path), "message": str(detail)}


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, InputError):
        set_rollback()
        problems = [{"path": problem.path, "message": note_text(problem.note)} for problem in error.problems]
        return Response({"errors": problems}, status=400)
    if isinstance(error, Http404):
        error = exceptions.NotFound()
    elif isinstance(error, RequestDataTooBig):
        megabytes = settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 2**20
        error = TooLarge(gettext("The body is larger than %(limit)s MB.") % {"limit": megabytes})
    response = exception_handler(error, context)
    if response is not None:
        detail = error.detail if isinstance(error, exceptions.APIException) else response.data["detail"]
        response.data = {"errors": list(_problems(detail))}
    return response
