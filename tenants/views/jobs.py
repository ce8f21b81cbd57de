from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from tenants import jobs
from tenants.access import CompanyRequest, Permission, requires
from tenants.models import Job


def _show(request: CompanyRequest, job: Job) -> HttpResponse:
    if not request.headers.get("HX-Request"):
        return render(request, "tenants/job_page.html", {"job": job})
    if job.state == Job.State.DONE:
        return HttpResponseClientRefresh()
    return render(request, "tenants/job.html", {"job": job})


@requires(Permission.VIEW)
@require_safe
def status(request: CompanyRequest, pk: int) -> HttpResponse:
    return _show(request, get_object_or_404(jobs.visible_jobs(request.access), pk=pk))


@requires(Permission.VIEW)
@require_POST
def retry(request: CompanyRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(jobs.visible_jobs(request.access), pk=pk)
    jobs.retry(job)
    return _show(request, job)


@requires(Permission.VIEW)
@require_POST
def cancel(request: CompanyRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(jobs.visible_jobs(request.access), pk=pk)
    jobs.cancel(job)
    return _show(request, job)
