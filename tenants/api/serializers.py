from typing import Any

from rest_framework import serializers

from tenants.api.base import StrictModelSerializer
from tenants.companies import checked_tax_id
from tenants.models import Company, Invitation, Job, Membership


class CompanySerializer(StrictModelSerializer):
    currency = serializers.CharField(read_only=True)
    has_logo = serializers.BooleanField(source="logo", read_only=True)

    class Meta:
        model = Company
        read_only_fields = ["slug", "market", "is_demo", "requires_two_factor"]
        fields = [
            *("name", "slug", "market", "currency", "tax_id", "colour", "has_logo"),
            *("email", "phone", "website", "address", "legal_text", "is_demo", "requires_two_factor"),
        ]

    def validate_tax_id(self, text: str) -> str:
        return checked_tax_id(self.context["request"].company.market, text)


class LogoSerializer(serializers.Serializer):
    logo = serializers.FileField(help_text="PNG, JPEG or WebP, up to 2 MB.")


class MemberSerializer(StrictModelSerializer):
    email = serializers.EmailField(source="user.email", read_only=True)
    name = serializers.CharField(source="user.name", read_only=True)
    has_two_factor = serializers.BooleanField(source="user.has_two_factor", read_only=True)

    class Meta:
        model = Membership
        fields = ["id", "email", "name", "role", "sees_confidential", "has_two_factor", "created_at"]
        extra_kwargs = {"sees_confidential": {"help_text": "Granted by an owner. Owners need no grant."}}


class InvitationSerializer(StrictModelSerializer):
    class Meta:
        model = Invitation
        fields = ["id", "email", "role", "sees_confidential", "expires_at"]
        extra_kwargs = {"role": {"required": True}}
        # Inviting an address again replaces its invitation.
        validators: list[Any] = []


class InvitedSerializer(serializers.Serializer):
    invitation = InvitationSerializer()
    link = serializers.URLField(help_text="Given only this once.")
    emailed = serializers.BooleanField()


class JobSerializer(serializers.ModelSerializer):
    class Meta:
        model = Job
        fields = [
            "id",
            "kind",
            "state",
            "progress",
            "attempts",
            "error",
            "result",
            "created_at",
            "finished_at",
        ]
