from typing import Any

from django.core.exceptions import TooManyFilesSent
from django.db.models import QuerySet
from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, generics
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from tenants.access import Permission
from tenants.api import ApiRequest, CompanyApiMixin, ErrorsSerializer
from tenants.api.errors import TooLarge
from ui.notes import note_text
from uploads import limits, services
from uploads.access import allowed_kinds, visible_uploads
from uploads.models import State, Upload
from uploads.serializers import NewUploadSerializer, UploadChangeSerializer, UploadSerializer


class UploadView(CompanyApiMixin, generics.GenericAPIView):
    permission = Permission.MONITOR
    serializer_class = UploadSerializer
    queryset = Upload.objects.none()

    def get_queryset(self) -> QuerySet[Upload]:
        return visible_uploads(self.request.access).prefetch_related("originals")


class UploadList(UploadView, generics.ListAPIView):
    """Load curves, production exports and weather files. A technician's key has production only."""

    parser_classes = [MultiPartParser]
    filterset_fields = ["kind", "state", "subject"]

    @extend_schema(
        summary="Upload files to be read",
        request=NewUploadSerializer,
        responses={201: UploadSerializer, 400: ErrorsSerializer, 413: ErrorsSerializer},
    )
    def post(self, request: ApiRequest) -> Response:
        given = self._given(request)
        kind, files = given.pop("kind"), given.pop("files")
        if kind not in allowed_kinds(request.access):
            raise exceptions.PermissionDenied(gettext("This API key's role does not allow that."))
        subject, name = given.pop("subject", ""), given.pop("name", "")
        upload = services.create_upload(request.company, kind, files, given, None, subject, name)
        if upload.state == State.REFUSED:
            services.delete_upload(upload)
            raise services.problems_of(upload)
        return Response(UploadSerializer(upload).data, status=201)

    def _given(self, request: ApiRequest) -> dict[str, Any]:
        if limits.body_is_too_large(request):
            raise TooLarge({"files": note_text(limits.too_large().problems[0].note)})
        try:
            given = NewUploadSerializer(data=request.data)
        except TooManyFilesSent:
            raise limits.too_many() from None
        given.is_valid(raise_exception=True)
        return dict(given.validated_data)


class UploadDetail(UploadView, generics.RetrieveDestroyAPIView):
    """One upload. Drafts that name a deleted one are refused until they name another."""

    @extend_schema(
        summary="Correct options and read again",
        request=UploadChangeSerializer,
        responses={200: UploadSerializer, 400: ErrorsSerializer},
    )
    def patch(self, request: ApiRequest, pk: int) -> Response:
        upload = self.get_object()
        given = UploadChangeSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        if "options" in given.validated_data:
            services.read_again(upload, upload.options | given.validated_data["options"])
        if "name" in given.validated_data:
            services.rename(upload, given.validated_data["name"])
        return Response(UploadSerializer(upload).data)

    def perform_destroy(self, instance: Upload) -> None:
        services.delete_upload(instance)


class UploadConfirm(UploadView):
    """Accepts the reading. The upload can then be named in a quote, and no longer changed."""

    @extend_schema(request=None, responses={200: UploadSerializer, 400: ErrorsSerializer})
    def post(self, request: ApiRequest, pk: int) -> Response:
        return Response(UploadSerializer(services.confirm(self.get_object())).data)
