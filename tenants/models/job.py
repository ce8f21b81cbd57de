from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tenants.models.base import TenantModel
from tenants.models.user import User


class JobCancelled(Exception):
    """The job was cancelled, or given to another worker: this run must stop."""


class Job(TenantModel):
    """Slow work, as a row. tenants.jobs moves it between states."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting to start")
        RUNNING = "running", _("In progress")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    # A platform job has no company, so no company's scope holds it.
    company = models.ForeignKey(
        "tenants.Company", models.CASCADE, null=True, related_name="+", editable=False
    )  # type: ignore[assignment]
    kind = models.CharField(_("kind"), max_length=60)
    payload = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    language = models.CharField(max_length=10)
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.QUEUED)
    progress = models.FloatField(default=0)
    attempts = models.PositiveSmallIntegerField(_("attempts"), default=0)
    error = models.TextField(blank=True)
    result = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    # New for each run, so that a worker given up for dead cannot write over its successor.
    claim = models.UUIDField(null=True)
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    # In the future while a failed attempt waits to be repeated.
    due_at = models.DateTimeField(default=timezone.now)
    started_at = models.DateTimeField(null=True)
    heartbeat_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(_("finished"), null=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("background job")
        verbose_name_plural = _("background jobs")
        indexes = [models.Index(fields=["state", "heartbeat_at"]), models.Index(fields=["started_at"])]

    def __str__(self) -> str:
        return f"{self.kind} #{self.pk}"

    @property
    def is_active(self) -> bool:
        return self.state in (self.State.QUEUED, self.State.RUNNING)

    @property
    def can_retry(self) -> bool:
        return self.state in (self.State.FAILED, self.State.CANCELLED)

    def this_run(self) -> models.QuerySet["Job"]:
        """The job's row, for as long as the run that loaded it still holds it."""
        return Job._base_manager.filter(pk=self.pk, state=self.State.RUNNING, claim=self.claim)

    def report(self, fraction: float) -> None:
        """Records progress and a sign of life. Raises JobCancelled when the run must stop."""
        self.progress = min(max(float(fraction), 0), 1)
        if not self.this_run().update(progress=self.progress, heartbeat_at=timezone.now()):
            raise JobCancelled
