from django.db import models
from django.utils.translation import gettext_lazy as _

from tenants.models import Job, TenantModel


class Technology(TenantModel):
    """An entry of the company's library."""

    name = models.CharField(_("name"), max_length=80)
    currency = models.CharField(_("currency"), max_length=3)
    # One of a study document's `technologies`, without its name.
    specification = models.JSONField()
    is_starter = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["company", "name"], name="one_technology_per_name")]

    def __str__(self) -> str:
        return self.name


class Study(TenantModel):
    name = models.CharField(_("name"), max_length=120)
    # A study document without its communities and technologies, which are rows.
    document = models.JSONField(default=dict)
    technologies = models.ManyToManyField(Technology, related_name="studies")
    # Rises with every edit, which leaves the outcome behind.
    version = models.PositiveIntegerField(default=1, editable=False)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+", editable=False)
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-updated_at", "-pk"]

    def __str__(self) -> str:
        return self.name


class Community(TenantModel):
    study = models.ForeignKey(Study, models.CASCADE, related_name="communities")
    # The name without case. SQLite folds only ASCII, and a fold can be longer than its text.
    key = models.CharField(max_length=600)
    # One of a study document's `communities`.
    values = models.JSONField()

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["study", "key"], name="one_community_per_name")]

    def __str__(self) -> str:
        return self.values["name"]


class Outcome(TenantModel):
    """A study's last calculation. Communities are rows, so that a page of a large one loads quickly."""

    study = models.OneToOneField(Study, models.CASCADE, related_name="+")
    version = models.PositiveIntegerField()
    # What was calculated and its result, both without `communities`.
    document = models.JSONField()
    result = models.JSONField()
    overview = models.JSONField()
    calculated_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.study_id} v{self.version}"


class OutcomeRow(TenantModel):
    outcome = models.ForeignKey(Outcome, models.CASCADE, related_name="rows")
    position = models.PositiveIntegerField()
    rank = models.PositiveIntegerField()
    key = models.CharField(max_length=600)
    best = models.CharField(max_length=200, blank=True)
    result = models.JSONField()

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["outcome", "position"], name="one_row_per_position")]
        indexes = [models.Index(fields=["outcome", "rank"])]

    def __str__(self) -> str:
        return self.key


class Workbook(TenantModel):
    """A large outcome's spreadsheet, which a job writes."""

    outcome = models.ForeignKey(Outcome, models.CASCADE, related_name="+")
    language = models.CharField(max_length=10)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    content = models.BinaryField(default=b"")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["outcome", "language"], name="one_outcome_workbook")]

    def __str__(self) -> str:
        return f"{self.outcome_id} {self.language}"
