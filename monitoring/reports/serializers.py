import math
from typing import Any

from rest_framework import serializers

from monitoring.reports.bills import MOST_BILLS
from monitoring.reports.forms import LIMITS
from monitoring.reports.verification import DRIVERS, INPUTS

MONTH = r"^[12][0-9]{3}-(0[1-9]|1[0-2])$"


class FiniteField(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        if not math.isfinite(value := super().to_internal_value(data)):
            self.fail("invalid")
        return value


class ReviewOrderSerializer(serializers.Serializer):
    year = serializers.IntegerField(min_value=1, max_value=100, help_text="The operating year, from 1.")
    irr_floor = FiniteField(min_value=0, max_value=1, required=False, help_text="Confidential. A fraction.")


class ReviewStateSerializer(serializers.Serializer):
    year = serializers.IntegerField()
    job = serializers.IntegerField(allow_null=True)
    reviewed_at = serializers.DateTimeField(allow_null=True)
    is_stale = serializers.BooleanField(help_text="The readings or the plan have changed since.")


class AnnualReviewSerializer(ReviewStateSerializer):
    result = serializers.DictField(
        allow_null=True,
        help_text="The year's energy, `months`, `verification` and `money`, which has `promised` and `revised`. "
        "`investor` keys are left out unless the key may see confidential figures.",
    )


class ReportLinkSerializer(serializers.Serializer):
    id = serializers.IntegerField(read_only=True)
    month = serializers.RegexField(MONTH, help_text="YYYY-MM, a month that has ended.")
    url = serializers.URLField(read_only=True)
    pdf_url = serializers.URLField(read_only=True)
    emailed_at = serializers.DateTimeField(read_only=True, allow_null=True)


class MonthlyReportSerializer(ReportLinkSerializer):
    report = serializers.DictField(help_text="The month's energy, the last twelve `months`, and `money`.")


class ReportEmailSerializer(serializers.Serializer):
    email = serializers.EmailField(required=False, max_length=254, help_text="By default, the client's.")


class SiteBillSerializer(serializers.Serializer):
    month = serializers.RegexField(MONTH)
    kwh = FiniteField(help_text="Net of exports.")
    days = FiniteField(required=False, allow_null=True)
    temperature = FiniteField(required=False, allow_null=True)
    output = FiniteField(required=False, allow_null=True)


def _limited(key: str, help_text: str) -> FiniteField:
    low, high = LIMITS[key]
    return FiniteField(min_value=low, max_value=high, required=False, allow_null=True, help_text=help_text)


class VerificationPlanSerializer(serializers.Serializer):
    option = serializers.ChoiceField(list(INPUTS), required=False)
    measured_kwp = _limited("measured_kwp", "For option A.")
    kwh_per_kwp = _limited("kwh_per_kwp", "For option A: the agreed yearly yield.")
    price = _limited("price", "For options A and C: the agreed value of a kWh.")
    drivers = serializers.ListField(child=serializers.ChoiceField(DRIVERS), required=False, max_length=3)
    bills = serializers.ListField(child=SiteBillSerializer(), required=False, max_length=MOST_BILLS)


class VerifiedSavingsSerializer(serializers.Serializer):
    option = serializers.CharField()
    year = serializers.IntegerField()
    months = serializers.IntegerField(help_text="How many of the year's months are counted.")
    currency = serializers.CharField()
    savings_kwh = serializers.FloatField(allow_null=True, help_text="Null if it cannot be done.")
    savings = serializers.FloatField(allow_null=True)
    accepted = serializers.BooleanField()
    r_squared = serializers.FloatField(required=False, allow_null=True)
    cv_rmse = serializers.FloatField(required=False)
    nmbe = serializers.FloatField(required=False)
    uncertainty_kwh = serializers.FloatField(required=False)
    warnings = serializers.ListField(child=serializers.DictField())
