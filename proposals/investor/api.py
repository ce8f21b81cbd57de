from io import BytesIO
from typing import Any

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework import exceptions
from rest_framework.response import Response

from calculations.errors import InputError
from calculations.notes import Json
from proposals.api.base import SchemaWithRefusals
from proposals.api.result_schema import INVESTOR_VIEW
from proposals.api.revisions import Conflict
from proposals.investor.presentation import investments
from proposals.investor.report import render_report, report_name
from proposals.models import Proposal
from proposals.risk.services import current_result
from tenants.access import Permission
from tenants.api import ApiRequest, CompanyApiView, ErrorsSerializer
from ui.notes import note_text


class ConfidentialView(CompanyApiView):
    permission = Permission.SELL
    schema = SchemaWithRefusals()

    def initial(self, request: Any, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if not request.access.sees_confidential:
            raise exceptions.PermissionDenied(gettext("This API key may not see confidential figures."))


def _result(proposal: Proposal) -> Json:
    try:
        return current_result(proposal)
    except InputError as error:
        raise Conflict(note_text(error.problems[0].note)) from None


class ProposalInvestor(ConfidentialView):
    @extend_schema(
        summary="Get the investor's side of a proposal",
        responses={
            200: INVESTOR_VIEW,
            409: OpenApiResponse(ErrorsSerializer, "The draft can no longer be calculated."),
        },
    )
    def get(self, request: ApiRequest, id: int) -> Response:
        """Confidential: the key must be an owner's, or have been granted such figures."""
        result = _result(get_object_or_404(Proposal, pk=id))
        offers = [
            {"index": index, **{key: offer[key] for key in ("kind", "name", "terms", "investor")}}
            for index, offer in enumerate(result["offers"])
            if "investor" in offer
        ]
        return Response({"currency": result["currency"], "offers": offers, "risk": result["risk"]})


class ProposalInvestorPdf(ConfidentialView):
    @extend_schema(
        summary="Download the investor's report",
        responses={
            (200, "application/pdf"): OpenApiTypes.BINARY,
            409: OpenApiResponse(ErrorsSerializer, "No offer has an investor, or the draft is at fault."),
        },
    )
    def get(self, request: ApiRequest, id: int) -> FileResponse:
        proposal = get_object_or_404(Proposal, pk=id)
        offers = investments(_result(proposal), request.company.colour)
        if not offers:
            raise Conflict(gettext("No offer has an investor"))
        content = BytesIO(render_report(proposal, offers))
        return FileResponse(content, as_attachment=True, filename=report_name(proposal))

    def perform_content_negotiation(self, request: Any, force: bool = False) -> Any:
        # Asking for application/pdf is right, though no renderer makes it.
        return super().perform_content_negotiation(request, force=True)
