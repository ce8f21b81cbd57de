from io import BytesIO
from typing import Any

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions
from rest_framework.response import Response

from calculations.notes import Json
from monitoring.models import Plant
from monitoring.reports import documents, monthly
from monitoring.reports import serializers as shapes
from monitoring.reports.models import AnnualReview, ReportLink
from monitoring.reports.reviews import Evidence, result_for, start_review
from monitoring.reports.verification import plan_of, save_plan, verify
from proposals.api.base import SchemaWithRefusals
from tenants.access import Permission
from tenants.api import ApiRequest, CompanyApiView
from ui.notes import note_text

PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}


class ReportView(CompanyApiView):
    permission = Permission.MONITOR
    schema = SchemaWithRefusals()


class PdfView(ReportView):
    def perform_content_negotiation(self, request: Any, force: bool = False) -> Any:
        # Asking for application/pdf is right, though no renderer makes it.
        return super().perform_content_negotiation(request, force=True)


def _valid(shape: Any, request: ApiRequest) -> Json:
    serializer = shape(data=request.data)
    serializer.is_valid(raise_exception=True)
    return serializer.validated_data


def _need_confidential(request: ApiRequest) -> None:
    if not request.access.sees_confidential:
        raise exceptions.PermissionDenied(gettext("This API key may not see confidential figures."))


def _review_state(review: AnnualReview, evidence: Evidence) -> Json:
    state = {"year": review.year, "job": review.job_id, "reviewed_at": review.reviewed_at}
    return state | {"is_stale": evidence.is_stale(review)}


def _review(request: ApiRequest, plant_id: int, year: int) -> Json:
    review = get_object_or_404(AnnualReview, plant=plant_id, year=year)
    result = result_for(review, sees_confidential=request.access.sees_confidential)
    return _review_state(review, Evidence(review.plant)) | {"result": result}


class Reviews(ReportView):
    @extend_schema(
        summary="List a plant's annual reviews",
        operation_id="plants_reviews_list",
        responses=shapes.ReviewStateSerializer(many=True),
    )
    def get(self, request: ApiRequest, id: int) -> Response:
        evidence = Evidence(get_object_or_404(Plant, pk=id))
        return Response([_review_state(review, evidence) for review in evidence.plant.reviews.all()])

    @extend_schema(
        summary="Review an operating year",
        request=shapes.ReviewOrderSerializer,
        responses={202: shapes.AnnualReviewSerializer},
    )
    def post(self, request: ApiRequest, id: int) -> Response:
        """Follow `job`, then get the review. One that still holds is returned as it is."""
        plant, order = get_object_or_404(Plant, pk=id), _valid(shapes.ReviewOrderSerializer, request)
        if "irr_floor" in order:
            _need_confidential(request)
        start_review(plant, order["year"], None, order.get("irr_floor"))
        return Response(_review(request, id, order["year"]), status=202)


class Review(ReportView):
    @extend_schema(summary="Get an annual review", responses=shapes.AnnualReviewSerializer)
    def get(self, request: ApiRequest, id: int, year: int) -> Response:
        return Response(_review(request, id, year))


def _review_file(plant_id: int, year: int, *, is_internal: bool) -> FileResponse:
    review = get_object_or_404(AnnualReview, plant=plant_id, year=year, result__isnull=False)
    content, name = documents.review_pdf(review, is_internal=is_internal)
    return FileResponse(BytesIO(content), as_attachment=True, filename=name)


class ReviewPdf(PdfView):
    @extend_schema(summary="Download the customer's copy of a review", responses=PDF)
    def get(self, request: ApiRequest, id: int, year: int) -> FileResponse:
        return _review_file(id, year, is_internal=False)


class InternalReviewPdf(PdfView):
    def initial(self, request: Any, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        _need_confidential(request)

    @extend_schema(summary="Download the confidential copy of a review", responses=PDF)
    def get(self, request: ApiRequest, id: int, year: int) -> FileResponse:
        return _review_file(id, year, is_internal=True)


def _link(request: ApiRequest, link: ReportLink) -> Json:
    url = monthly.link_address(link, request.build_absolute_uri("/"))
    facts = {"id": link.pk, "month": link.month, "emailed_at": link.emailed_at}
    return facts | {"url": url, "pdf_url": f"{url}pdf/"}


class Reports(ReportView):
    @extend_schema(
        summary="List the links to a plant's monthly reports",
        operation_id="plants_reports_list",
        responses=shapes.ReportLinkSerializer(many=True),
    )
    def get(self, request: ApiRequest, id: int) -> Response:
        links = get_object_or_404(Plant, pk=id).report_links.defer("pdf", "report")
        return Response([_link(request, link) for link in links])

    @extend_schema(
        summary="Make the link to a monthly report",
        request=shapes.ReportLinkSerializer,
        responses={201: shapes.ReportLinkSerializer},
    )
    def post(self, request: ApiRequest, id: int) -> Response:
        plant = get_object_or_404(Plant, pk=id)
        link = monthly.create_link(plant, _valid(shapes.ReportLinkSerializer, request)["month"])
        return Response(_link(request, link), status=201)


class Report(ReportView):
    @extend_schema(summary="Get a monthly report", responses=shapes.MonthlyReportSerializer)
    def get(self, request: ApiRequest, id: int, link_id: int) -> Response:
        link = get_object_or_404(ReportLink, plant=id, pk=link_id)
        return Response(_link(request, link) | {"report": monthly.report_of(link)})

    @extend_schema(summary="Revoke a monthly report's link", responses={204: None})
    def delete(self, request: ApiRequest, id: int, link_id: int) -> Response:
        get_object_or_404(ReportLink, plant=id, pk=link_id).delete()
        return Response(status=204)


class ReportEmail(ReportView):
    @extend_schema(
        summary="E-mail a monthly report's link",
        request=shapes.ReportEmailSerializer,
        responses=shapes.ReportLinkSerializer,
    )
    def post(self, request: ApiRequest, id: int, link_id: int) -> Response:
        link = get_object_or_404(ReportLink, plant=id, pk=link_id)
        address = _valid(shapes.ReportEmailSerializer, request).get("email", "")
        monthly.email_link(link, request.build_absolute_uri("/"), address)
        return Response(_link(request, link))


class Plan(ReportView):
    @extend_schema(summary="Get a plant's verification plan", responses=shapes.VerificationPlanSerializer)
    def get(self, request: ApiRequest, id: int) -> Response:
        return Response(shapes.VerificationPlanSerializer(plan_of(get_object_or_404(Plant, pk=id))).data)

    @extend_schema(
        summary="Change a plant's verification plan",
        request=shapes.VerificationPlanSerializer,
        responses=shapes.VerificationPlanSerializer,
    )
    def patch(self, request: ApiRequest, id: int) -> Response:
        plant = get_object_or_404(Plant, pk=id)
        plan = save_plan(plant, **_valid(shapes.VerificationPlanSerializer, request))
        return Response(shapes.VerificationPlanSerializer(plan).data)


class VerifiedSavings(ReportView):
    @extend_schema(
        summary="Get an operating year's verified savings",
        operation_id="plants_verified_savings_retrieve",
        responses=shapes.VerifiedSavingsSerializer,
    )
    def get(self, request: ApiRequest, id: int, year: int) -> Response:
        plant = get_object_or_404(Plant, pk=id)
        if year < 1:
            raise exceptions.NotFound
        report = verify(plan_of(plant), year)
        warnings = [warning | {"message": note_text(warning)} for warning in report["warnings"]]
        return Response(report | {"warnings": warnings})
