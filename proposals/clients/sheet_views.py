from django import forms
from django.contrib import messages
from django.core import signing
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext, gettext_lazy
from django.views.decorators.http import require_http_methods, require_safe

from calculations.errors import InputError
from calculations.notes import Json
from proposals.clients import sheets
from proposals.clients.importing import import_clients, plan_import
from tenants.access import CompanyRequest, Permission, requires
from tenants.routing import redirect_in
from ui.formats import number
from ui.notes import note_text
from ui.workbook import download

PREVIEW_SECONDS = 60 * 60


class SheetForm(forms.Form):
    file = forms.FileField(
        label=gettext_lazy("Spreadsheet"),
        help_text=gettext_lazy("XLSX, XLS, ODS or CSV, up to 5 MB and 10,000 rows."),
        widget=forms.FileInput({"accept": ".xlsx,.xls,.ods,.csv,.txt"}),
    )


def _salt(request: CompanyRequest) -> str:
    return f"client-import:{request.company.pk}"


@requires(Permission.SELL)
@require_http_methods(["GET", "HEAD", "POST"])
def client_import(request: CompanyRequest) -> HttpResponse:
    """The rows wait in the preview's own form, so an import that is abandoned leaves nothing behind."""
    if "rows" in request.POST:
        return _confirm(request)
    form = SheetForm(request.POST, request.FILES) if request.method == "POST" else SheetForm()
    context: Json = {"form": form}
    if form.is_valid():
        try:
            rows = sheets.read_rows(form.cleaned_data["file"], request.company.market)
        except InputError as error:
            form.add_error("file", [note_text(problem.note) for problem in error.problems])
        else:
            context["plan"] = plan_import(request.company, rows)
            context["rows"] = signing.dumps(rows, salt=_salt(request), compress=True)
    return render(request, "proposals/clients/import.html", context)


def _confirm(request: CompanyRequest) -> HttpResponse:
    try:
        rows = signing.loads(request.POST["rows"], salt=_salt(request), max_age=PREVIEW_SECONDS)
    except signing.BadSignature:
        messages.error(request, gettext("The preview has expired. Choose the file again."))
        return redirect_in(request, "client-import")
    plan = import_clients(request.company, rows)
    if plan.faults:
        return render(request, "proposals/clients/import.html", {"form": SheetForm(), "plan": plan})
    messages.success(request, gettext("Clients imported: %s.") % number(len(plan.clients), 0))
    return redirect_in(request, "client-list")


@requires(Permission.MANAGE)
@require_safe
def client_export(request: CompanyRequest) -> HttpResponseBase:
    return download(sheets.workbook(request.company), gettext("Clients"))
