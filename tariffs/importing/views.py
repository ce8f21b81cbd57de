"""The pages of both admin sites. A request that has a company imports and exports only that company's rows."""

from typing import Any

from django import forms
from django.contrib.admin import AdminSite, ModelAdmin
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import get_object_or_404, render
from django.urls import URLPattern, path
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _

from calculations.errors import InputError
from readers.tables import MEGABYTE
from tariffs.importing import services, staging
from tariffs.importing.sheets.exporting import FORMATS, export_tariffs
from tenants import jobs
from tenants.models import Company
from tenants.models.company import Market
from ui import workbook
from ui.notes import note_text

STAFF_NEED = [
    f"tariffs.{action}_{model}"
    for action in ("add", "change")
    for model in ("tariffversion", "portugaltariff", "colombiatariff")
]


class UploadForm(forms.Form):
    file = forms.FileField(label=_("File"))
    date_order = forms.ChoiceField(
        label=_("Dates such as 01/02/2026"),
        choices=[("dmy", _("Day first")), ("mdy", _("Month first"))],
        required=False,
    )


class ImportPages(ModelAdmin):
    """Puts the pages under a list of tariffs. Their links are relative, so they work under either site."""

    def get_urls(self) -> list[URLPattern]:
        pages = {"files": ("", start), "export": ("export/", export), "import": ("<int:pk>/", review)}
        return [
            path(f"files/{route}", self._guarded(view), name=f"tariffs_{self.opts.model_name}_{name}")
            for name, (route, view) in pages.items()
        ] + super().get_urls()

    def _guarded(self, view: Any) -> Any:
        def inner(request: Any, **kwargs: Any) -> HttpResponseBase:
            company = getattr(request, "company", None)
            if company is None and not request.user.has_perms(STAFF_NEED):
                raise PermissionDenied
            request.current_app = self.admin_site.name
            return view(request, self.admin_site, company, **kwargs)

        return self.admin_site.admin_view(inner)


def _markets(company: Company | None) -> list[Market]:
    return [Market(company.market)] if company else list(Market)


def start(request: Any, site: AdminSite, company: Company | None) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        file, order = form.cleaned_data["file"], form.cleaned_data["date_order"] or None
        try:
            job = staging.stage_upload(file.chunks(), file.name, company, request.user, order)
            return HttpResponseRedirect(f"{request.path}{job.pk}/")
        except InputError as error:
            form.add_error("file", note_text(error.problems[0].note))
    context = {
        "title": _("Import and export tariffs"),
        "form": form,
        "is_shared": company is None,
        "largest": services.HELD.bytes // MEGABYTE,
        "largest_streamed": services.LARGEST // MEGABYTE,
        "markets": _markets(company),
        "imports": staging.recent_imports(company),
    }
    return render(request, "tariffs/importing/start.html", site.each_context(request) | context)


def review(request: Any, site: AdminSite, company: Company | None, pk: int) -> HttpResponse:
    job = get_object_or_404(staging.imports_of(company), pk=pk)
    if request.method == "POST":
        if "cancel" in request.POST:
            jobs.cancel(job)
        elif "apply" in request.POST and staging.can_apply(job):
            job = staging.confirm(job, request.user)
        return HttpResponseRedirect(f"{request.path.rsplit('/', 2)[0]}/{job.pk}/")
    context = {"title": job.payload["name"], "job": job, "can_apply": staging.can_apply(job)}
    return render(request, "tariffs/importing/review.html", site.each_context(request) | context)


def export(request: Any, site: AdminSite, company: Company | None) -> HttpResponse:
    markets = _markets(company)
    market, form = request.GET.get("market", markets[0]), request.GET.get("format", "xlsx")
    if market not in markets or form not in FORMATS:
        raise Http404
    name = f"{company.slug if company else 'girassol'}-{market.lower()}-{timezone.localdate()}.{form}"
    return HttpResponse(
        export_tariffs(market, company, form),
        content_type="text/csv; charset=utf-8" if form == "csv" else workbook.CONTENT_TYPE,
        headers={"Content-Disposition": content_disposition_header(True, name)},
    )
