from typing import Any

from django.http import Http404, HttpResponse
from django.utils.translation import gettext
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from calculations.notes import Json
from proposals.api.base import SchemaWithRefusals
from proposals.layout import services
from proposals.layout.photos import MAX_MEGABYTES, cover_jpeg
from proposals.layout.sample import sample_pdf
from proposals.layout.sections import LONGEST_INTRO, LONGEST_TITLE, SECTIONS, full_order
from proposals.models import PdfLayout
from proposals.models.clients import languages, market_language
from tenants.access import Permission
from tenants.api import ApiRequest, CompanyApiView, ErrorsSerializer, StrictModelSerializer


def _keys(help_text: str, **options: Any) -> serializers.ListField:
    return serializers.ListField(
        child=serializers.CharField(), max_length=100, help_text=help_text, **options
    )


class PdfLayoutSerializer(StrictModelSerializer):
    order = _keys(
        "Keys of sections. One left out follows the one before it in the standard order.", required=False
    )
    hidden = _keys("The sections that are switched off.", required=False)
    always_shown = _keys("The sections that cannot be switched off.", read_only=True)
    wording = serializers.DictField(
        child=serializers.DictField(
            child=serializers.DictField(child=serializers.CharField(allow_blank=True))
        ),
        required=False,
        help_text=f"By language, then by section: a `title` of up to {LONGEST_TITLE} characters "
        f"and an `intro` of up to {LONGEST_INTRO}, in plain text.",
    )
    has_photo = serializers.BooleanField(read_only=True)

    class Meta:
        model = PdfLayout
        fields = ["order", "hidden", "always_shown", "wording", "has_photo"]

    def to_representation(self, layout: PdfLayout) -> Json:
        return _choices(layout) | {
            "always_shown": [key for key, section in SECTIONS.items() if section.is_required],
            "has_photo": layout.photo_id is not None,
        }


class PdfSampleSerializer(PdfLayoutSerializer):
    language = serializers.CharField(required=False, help_text="By default, that of the company's market.")

    class Meta:
        model = PdfLayout
        fields = ["order", "hidden", "wording", "language"]

    def validate_language(self, code: str) -> str:
        if code not in dict(languages()):
            raise serializers.ValidationError(gettext("Proposals are not written in this language."))
        return code


class CoverPhotoSerializer(serializers.Serializer):
    photo = serializers.FileField(help_text=f"PNG, JPEG or WebP, up to {MAX_MEGABYTES} MB.")


def _choices(layout: PdfLayout) -> Json:
    return {"order": full_order(layout.order), "hidden": layout.hidden, "wording": layout.wording}


def _given(serializer: type[serializers.Serializer], request: ApiRequest) -> Json:
    given = serializer(data=request.data)
    given.is_valid(raise_exception=True)
    return dict(given.validated_data)


class Layout(CompanyApiView):
    permission = Permission.MANAGE
    schema = SchemaWithRefusals()

    @extend_schema(summary="Get the PDF's order and wording", responses=PdfLayoutSerializer)
    def get(self, request: ApiRequest) -> Response:
        return Response(PdfLayoutSerializer(services.layout_of(request.company)).data)

    @extend_schema(
        summary="Change the PDF's order and wording",
        request=PdfLayoutSerializer,
        responses=PdfLayoutSerializer,
    )
    def patch(self, request: ApiRequest) -> Response:
        """Each key that is given is replaced whole. Revisions already sent do not change."""
        choices = _choices(services.layout_of(request.company)) | _given(PdfLayoutSerializer, request)
        return Response(PdfLayoutSerializer(services.save_layout(request.company, **choices)).data)


class FileView(CompanyApiView):
    permission = Permission.MANAGE
    schema = SchemaWithRefusals()

    def perform_content_negotiation(self, request: Any, force: bool = False) -> Any:
        # A caller may accept only the file's type, though refusals are still JSON.
        return super().perform_content_negotiation(request, force=True)


class Sample(FileView):
    @extend_schema(
        summary="Render a sample proposal, with changes that are not saved",
        request=PdfSampleSerializer,
        responses={(200, "application/pdf"): OpenApiTypes.BINARY},
    )
    def post(self, request: ApiRequest) -> HttpResponse:
        layout, given = services.layout_of(request.company), _given(PdfSampleSerializer, request)
        language = given.pop("language", market_language(request.company.market))
        services.arrange(layout, **_choices(layout) | given)
        return HttpResponse(sample_pdf(layout, language), content_type="application/pdf")


class Photo(FileView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        summary="Get the cover photo",
        responses={(200, "image/jpeg"): OpenApiTypes.BINARY, 404: ErrorsSerializer},
    )
    def get(self, request: ApiRequest) -> HttpResponse:
        if not (jpeg := services.photo_bytes(services.layout_of(request.company).photo_id)):
            raise Http404
        return HttpResponse(jpeg, content_type="image/jpeg")

    @extend_schema(summary="Set the cover photo", request=CoverPhotoSerializer, responses={204: None})
    def put(self, request: ApiRequest) -> Response:
        services.set_photo(request.company, cover_jpeg(_given(CoverPhotoSerializer, request)["photo"]))
        return Response(status=204)

    @extend_schema(summary="Remove the cover photo", responses={204: None})
    def delete(self, request: ApiRequest) -> Response:
        services.set_photo(request.company, b"")
        return Response(status=204)
