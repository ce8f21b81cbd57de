from django.db import models
from django.utils.translation import gettext_lazy as _

from tenants.models import Job, TenantModel
from tenants.tokens import new_token


class AnnualReview(TenantModel):
    plant = models.ForeignKey("monitoring.Plant", models.CASCADE, related_name="reviews")
    year = models.PositiveSmallIntegerField()
    irr_floor = models.FloatField()
    """Confidential."""
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+")
    result = models.JSONField(null=True, blank=True)
    """Confidential until it has been through `public_result`."""
    digest = models.CharField(max_length=64, blank=True)
    """Of what the result was worked out from."""
    reviewed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["year"]
        constraints = [models.UniqueConstraint(fields=["plant", "year"], name="one_review_a_year")]

    def __str__(self) -> str:
        return str(self.year)


class ReportLink(TenantModel):
    """Opens one month's report. The report follows the readings, and is kept until they change."""

    plant = models.ForeignKey("monitoring.Plant", models.CASCADE, related_name="report_links")
    month = models.CharField(max_length=7)
    token = models.CharField(max_length=64, unique=True, default=new_token)
    created_at = models.DateTimeField(auto_now_add=True)
    emailed_at = models.DateTimeField(null=True, blank=True)
    report = models.JSONField(null=True, blank=True)
    digest = models.CharField(max_length=64, blank=True)
    pdf = models.BinaryField(default=b"")
    pdf_digest = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["-month"]
        constraints = [models.UniqueConstraint(fields=["plant", "month"], name="one_link_a_month")]

    def __str__(self) -> str:
        return self.month


class VerificationPlan(TenantModel):
    class Option(models.TextChoices):
        A = "A", _("A: key parameter measured")
        B = "B", _("B: metered generation")
        C = "C", _("C: the site's bills")
        D = "D", _("D: calibrated model")

    plant = models.OneToOneField("monitoring.Plant", models.CASCADE, related_name="+")
    option = models.CharField(max_length=1, choices=Option, default=Option.B)
    measured_kwp = models.FloatField(null=True, blank=True)
    kwh_per_kwp = models.FloatField(null=True, blank=True)
    price = models.FloatField(null=True, blank=True)
    drivers = models.JSONField(default=list, blank=True)
    bills = models.JSONField(default=list, blank=True)

    def __str__(self) -> str:
        return self.option
