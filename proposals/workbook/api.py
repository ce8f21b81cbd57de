from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse, extend_schema

from calculations.errors import InputError
from proposals.api.base import RecordViewSet
from proposals.api.revisions import Conflict
from proposals.models import Proposal
from proposals.workbook.services import proposal_workbook
from tenants.api import ApiRequest, ErrorsSerializer
from ui.notes import note_text
from ui.workbook import CONTENT_TYPE, download


class WorkbookViewSet(RecordViewSet):
    queryset = Proposal.objects.none()

    @extend_schema(
        summary="Download a proposal's audit workbook",
        responses={
            (200, CONTENT_TYPE): OpenApiTypes.BINARY,
            409: OpenApiResponse(ErrorsSerializer, "The draft can no longer be calculated."),
        },
    )
    def retrieve(self, request: ApiRequest, pk: int) -> FileResponse:
        """The figures as sent, unless the proposal has changed since. An investor's need a key that may see them."""
        try:
            return download(*proposal_workbook(self.get_object(), request.access))
        except InputError as error:
            raise Conflict(
                {f"document.{p.path}".rstrip("."): note_text(p.note) for p in error.problems}
            ) from None

    def perform_content_negotiation(self, request: ApiRequest, force: bool = False) -> tuple:  # type: ignore[override]
        # Asking for a spreadsheet is right, though no renderer makes it.
        return super().perform_content_negotiation(request, force=True)
