"""The operator's view of background work, across companies. Payloads and results stay out of it."""

from django.contrib import admin
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from operations.models import Chore
from tenants import jobs
from tenants.models import Job


class ListOnlyAdmin(admin.ModelAdmin):
    list_display_links = None

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return False


@admin.register(Chore)
class ChoreAdmin(ListOnlyAdmin):
    list_display = fields = ("name", "succeeded_at", "due_at")

    def changelist_view(self, request: HttpRequest, extra_context: dict | None = None) -> HttpResponse:
        if not Chore.objects.exists():
            hint = gettext(
                "No periodic work has run yet. Start Celery beat, or run the periodic command from cron."
            )
            self.message_user(request, hint, "warning")
        return super().changelist_view(request, extra_context)


@admin.register(Job)
class JobAdmin(ListOnlyAdmin):
    list_display = fields = ("id", "kind", "owner", "state", "attempts", "created_at", "finished_at")
    list_filter = ["state"]
    search_fields = ["kind", "company__name"]
    actions = ["retry"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Job]:
        return Job._base_manager.select_related("company").defer("payload", "result")

    @admin.display(description=_("company"), ordering="company__name")
    def owner(self, job: Job) -> str | None:
        return job.company.name if job.company else None

    def has_retry_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("tenants.change_job")

    @admin.action(description=_("Try again"), permissions=["retry"])
    def retry(self, request: HttpRequest, queryset: QuerySet[Job]) -> None:
        count = sum(jobs.retry(job) for job in queryset)
        self.message_user(request, gettext("Jobs started again: %(count)s") % {"count": count})
