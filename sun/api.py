from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from calculations.errors import InputError, Problem
from sun import atlas, lookup
from sun.models import Atlas
from tariffs.places.search import MAX_LENGTH
from tenants.access import Permission
from tenants.api import ApiRequest, CompanyApiView, ErrorsSerializer


class SunPlaceSerializer(serializers.Serializer):
    place = serializers.CharField(max_length=MAX_LENGTH, help_text="A town, or coordinates.")


class SunStatusSerializer(serializers.Serializer):
    state = serializers.CharField(help_text="`known`, `fetching` or `offline`.")
    # DRF takes declared fields off the class, so this does not clash with a field's own `source`.
    source = serializers.CharField(allow_null=True)  # type: ignore[assignment]
    job = serializers.IntegerField(allow_null=True, help_text="The job to follow while it is fetching.")


class AtlasSerializer(serializers.ModelSerializer):
    class Meta:
        model = Atlas
        fields = ("file_name", "points", "imported_at")


class HeldAtlasSerializer(serializers.Serializer):
    atlas = AtlasSerializer(allow_null=True)


class AtlasFileSerializer(serializers.Serializer):
    file = serializers.FileField()


class SunView(CompanyApiView):
    permission = Permission.SELL

    @extend_schema(request=SunPlaceSerializer, responses={200: SunStatusSerializer, 400: ErrorsSerializer})
    def post(self, request: ApiRequest) -> Response:
        """Fetches a place's sun unless it is known. Once it is, quotes without `weather` use it."""
        asked = SunPlaceSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        try:
            status = lookup.sun_status(request.company, asked.validated_data["place"], None)
        except InputError as error:
            raise InputError(*(Problem("place", problem.note) for problem in error.problems)) from None
        return Response(SunStatusSerializer(status).data)


class AtlasView(CompanyApiView):
    """The company's own copy of INPE's atlas."""

    permission = Permission.MANAGE
    parser_classes = [MultiPartParser]

    @extend_schema(responses=HeldAtlasSerializer)
    def get(self, request: ApiRequest) -> Response:
        return Response(HeldAtlasSerializer({"atlas": Atlas.objects.first()}).data)

    @extend_schema(request=AtlasFileSerializer, responses={200: HeldAtlasSerializer, 400: ErrorsSerializer})
    def put(self, request: ApiRequest) -> Response:
        sent = AtlasFileSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        atlas.import_atlas(request.company, sent.validated_data["file"])
        return self.get(request)

    @extend_schema(responses={204: None})
    def delete(self, request: ApiRequest) -> Response:
        atlas.remove_atlas(request.company)
        return Response(status=204)
