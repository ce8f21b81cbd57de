from django.db.models import QuerySet
from rest_framework import generics, serializers

from tenants.access import Permission
from tenants.api.base import CompanyApiMixin
from tenants.audit.filters import AuditFilter
from tenants.models import AuditEntry


class AuditEntrySerializer(serializers.ModelSerializer):
    class Meta:
        model = AuditEntry
        exclude = ["company"]


class AuditList(CompanyApiMixin, generics.ListAPIView):
    """The audit trail, newest first. It cannot be changed."""

    permission = Permission.MANAGE
    serializer_class = AuditEntrySerializer
    filterset_class = AuditFilter
    queryset = AuditEntry.objects.none()

    def get_queryset(self) -> QuerySet[AuditEntry]:
        return AuditEntry.objects.all()
