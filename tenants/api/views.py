from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from calculations.errors import refusal
from tenants import branding, invitations, jobs, members
from tenants.access import Permission
from tenants.api import serializers
from tenants.api.base import ApiRequest, CompanyApiMixin, CompanyApiView
from tenants.api.errors import ErrorsSerializer
from tenants.models import Company, Invitation, Job, Membership


class CompanyDetail(CompanyApiMixin, generics.RetrieveUpdateAPIView):
    """The key's company and its brand. Only an owner's key may change it."""

    permission = Permission.VIEW
    write_permission = Permission.MANAGE
    serializer_class = serializers.CompanySerializer
    http_method_names = ["get", "head", "patch"]

    def get_object(self) -> Company:
        return self.request.company


class Logo(CompanyApiView):
    """The company's logo, always as a PNG. Only an owner's key may change it."""

    permission = Permission.VIEW
    write_permission = Permission.MANAGE
    parser_classes = [MultiPartParser]

    def perform_content_negotiation(self, request: Any, force: bool = False) -> Any:
        # "Accept: image/png" is right here, though refusals are still JSON.
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(responses={(200, "image/png"): OpenApiTypes.BINARY, 404: ErrorsSerializer})
    def get(self, request: ApiRequest) -> HttpResponse:
        if not (png := branding.logo_bytes(request.company)):
            raise Http404
        return HttpResponse(png, content_type="image/png")

    @extend_schema(request=serializers.LogoSerializer, responses={204: None, 400: ErrorsSerializer})
    def put(self, request: ApiRequest) -> Response:
        upload = serializers.LogoSerializer(data=request.data)
        upload.is_valid(raise_exception=True)
        branding.set_logo(request.company, upload.validated_data["logo"])
        return Response(status=204)

    @extend_schema(responses={204: None})
    def delete(self, request: ApiRequest) -> Response:
        branding.set_logo(request.company, None)
        return Response(status=204)


class MemberView(CompanyApiMixin, generics.GenericAPIView):
    permission = Permission.MANAGE
    serializer_class = serializers.MemberSerializer
    queryset = Membership.objects.none()

    def get_queryset(self) -> QuerySet[Membership]:
        return Membership.objects.select_related("user")


class MemberList(MemberView, generics.ListAPIView):
    """The team. People join it by invitation."""


class MemberDetail(MemberView, generics.RetrieveUpdateDestroyAPIView):
    """One member. The last owner can be neither removed nor given another role."""

    http_method_names = ["get", "head", "patch", "delete"]

    def perform_update(self, serializer: Any) -> None:
        member = serializer.instance
        grant = {"role": member.role, "sees_confidential": member.sees_confidential}
        members.change_member(member, **(grant | serializer.validated_data))

    def perform_destroy(self, instance: Membership) -> None:
        members.remove_member(instance)


class InvitationView(CompanyApiMixin, generics.GenericAPIView):
    permission = Permission.MANAGE
    serializer_class = serializers.InvitationSerializer
    queryset = Invitation.objects.none()

    def get_queryset(self) -> QuerySet[Invitation]:
        return Invitation.objects.all()


class InvitationList(InvitationView, generics.ListAPIView):
    """Invitations that were not yet accepted."""

    @extend_schema(responses={201: serializers.InvitedSerializer, 400: ErrorsSerializer})
    def post(self, request: ApiRequest) -> Response:
        given = self.get_serializer(data=request.data)
        given.is_valid(raise_exception=True)
        invited = invitations.invite(
            request.company, site_url=request.build_absolute_uri("/"), **given.validated_data
        )
        return Response(serializers.InvitedSerializer(invited).data, status=201)


class InvitationDetail(InvitationView, generics.RetrieveDestroyAPIView):
    """One invitation. Deleting it ends its link."""


class JobView(CompanyApiMixin, generics.GenericAPIView):
    permission = Permission.VIEW
    serializer_class = serializers.JobSerializer
    queryset = Job.objects.none()

    def get_queryset(self) -> QuerySet[Job]:
        return jobs.visible_jobs(self.request.access)


class JobDetail(JobView, generics.RetrieveAPIView):
    """A background job. Poll it until its state is done, failed or cancelled."""


@extend_schema_view(post=extend_schema(request=None))
class JobRetry(JobView):
    """Starts a failed or cancelled job again."""

    def post(self, request: ApiRequest, pk: int) -> Response:
        job = self.get_object()
        if not jobs.retry(job):
            raise refusal("state", "Only a failed or cancelled job can be tried again.")
        return Response(self.get_serializer(job).data)


@extend_schema_view(post=extend_schema(request=None))
class JobCancel(JobView):
    """Stops a job that is waiting or running."""

    def post(self, request: ApiRequest, pk: int) -> Response:
        job = self.get_object()
        if not jobs.cancel(job):
            raise refusal("state", "This job has already ended.")
        return Response(self.get_serializer(job).data)
