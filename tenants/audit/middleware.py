from collections.abc import Callable
from typing import Any

from django.http import HttpResponseBase

from tenants.audit.actors import acting_as, during
from tenants.audit.recording import Action, append

FILE = "file"


class AuditMiddleware:
    """Tells the trail whose request this is, and records every file that a member or a key takes away."""

    def __init__(self, get_response: Callable[..., HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: Any) -> HttpResponseBase:
        with during(request):
            response = self.get_response(request)
            if response.status_code == 200 and request.method != "HEAD" and "Content-Disposition" in response:
                _record_download(request)
        return response


def _record_download(request: Any) -> None:
    key = getattr(request, "api_key", None)
    if company := key.company if key else getattr(request, "company", None):
        # The path holds only ids. The file's name may hold a client's.
        with acting_as(key):
            append(
                company.pk, Action.EXPORTED, FILE, object_name=request.path.removeprefix(f"/c/{company.slug}")
            )
