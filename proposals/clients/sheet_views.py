from django import forms
from django.http import HttpResponse, HttpResponseBase
from django.utils.translation import gettext, gettext_lazy
from django.views.decorators.http import require_http_methods, require_safe

from proposals.clients import sheets
from proposals.clients.importing import import_clients, plan_import
from proposals.sheet_imports.pages import ImportPage, sheet_field
from tenants.access import CompanyRequest, Permission, requires
from ui.formats import number
from ui.workbook import download


class SheetForm(forms.Form):
    file = sheet_field(gettext_lazy("XLSX, XLS, ODS or CSV, up to 5 MB and 10,000 rows."))


PAGE = ImportPage(
    route="client-import",
    list_route="client-list",
    template="proposals/clients/import.html",
    form=SheetForm,
    read=lambda company, given: sheets.read_rows(given["file"], company.market),
    plan=plan_import,
    save=import_clients,
    success=lambda plan: gettext("Clients imported: %s.") % number(len(plan.clients), 0),
)


@requires(Permission.SELL)
@require_http_methods(["GET", "HEAD", "POST"])
def client_import(request: CompanyRequest) -> HttpResponse:
    return PAGE.respond(request)


@requires(Permission.MANAGE)
@require_safe
def client_export(request: CompanyRequest) -> HttpResponseBase:
    return download(sheets.workbook(request.company), gettext("Clients"))
