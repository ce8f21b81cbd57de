from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from offgrid.models import Outcome, Study, Technology
from proposals.api.base import CompanyRowField
from tenants.api import StrictModelSerializer


class TechnologySerializer(StrictModelSerializer):
    specification = serializers.DictField(
        help_text="One of a study document's `technologies`, without `name`."
    )

    class Meta:
        model = Technology
        fields = ["id", "name", "currency", "specification", "is_starter"]


class StudySummarySerializer(StrictModelSerializer):
    state = serializers.SerializerMethodField(help_text="`draft`, `calculated`, or `stale` after an edit.")
    job: serializers.Field = serializers.PrimaryKeyRelatedField(read_only=True, allow_null=True)

    class Meta:
        model = Study
        fields = ["id", "name", "state", "job", "updated_at"]

    def get_state(self, study: Study) -> str:
        version = Outcome.objects.filter(study=study).values_list("version", flat=True).first()
        return "draft" if version is None else "calculated" if version == study.version else "stale"


@extend_schema_field({"type": "array", "items": {"type": "object"}})
class CommunitiesField(serializers.JSONField):
    def get_attribute(self, study: Study) -> list:
        return list(study.communities.values_list("values", flat=True))


class StudySerializer(StudySummarySerializer):
    document = serializers.DictField(help_text="A study document without `communities` and `technologies`.")
    communities = CommunitiesField(required=False, help_text="As in a study document. Replaces them all.")
    technologies = serializers.ManyRelatedField(child_relation=CompanyRowField(Technology))

    class Meta:
        model = Study
        fields = [*StudySummarySerializer.Meta.fields, "document", "technologies", "communities"]
