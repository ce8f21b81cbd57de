from django import forms
from django.contrib import messages
from django.core import signing
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from calculations.errors import InputError
from calculations.notes import Json
from proposals.equipment.importing import import_rows, plan_import, summary
from proposals.equipment.kinds import KINDS
from proposals.equipment.sheets import read_rows
from tenants.access import CompanyRequest, Permission, requires
from tenants.routing import redirect_in
from ui.notes import note_text

PREVIEW_SECONDS = 60 * 60
TEMPLATE = "proposals/equipment/import.html"


class SheetForm(forms.Form):
    file = forms.FileField(
        label=_("Spreadsheet"),
        help_text=_("XLSX, XLS, ODS or CSV, up to 5 MB and 2,000 rows."),
        widget=forms.FileInput({"accept": ".xlsx,.xls,.ods,.csv,.txt"}),
    )
    kind = forms.ChoiceField(
        label=_("The file lists"),
        choices=[
            ("", _("What its Type column says")),
            *((key, _(kind.title)) for key, kind in KINDS.items()),
        ],
        required=False,
    )
    decimal_mark = forms.ChoiceField(
        label=_("Numbers are written as"),
        choices=[("", _("Find out from the file")), (",", "1.234,56"), (".", "1,234.56")],
        required=False,
    )


def _salt(request: CompanyRequest) -> str:
    return f"equipment-import:{request.company.pk}"


@requires(Permission.MANAGE)
@never_cache
def equipment_import(request: CompanyRequest) -> HttpResponse:
    """Only for owners, as it shows costs. The rows wait in the preview's own form."""
    if "rows" in request.POST:
        return _confirm(request)
    form = SheetForm(request.POST, request.FILES) if request.method == "POST" else SheetForm()
    context: Json = {"form": form}
    if form.is_valid():
        try:
            rows = read_rows(**form.cleaned_data)
        except InputError as error:
            for problem in error.problems:
                form.add_error(
                    problem.path if problem.path == "decimal_mark" else "file", note_text(problem.note)
                )
        else:
            plan = plan_import(request.company, rows)
            signed = signing.dumps(rows, salt=_salt(request), compress=True)
            context |= {"plan": plan, "counts": summary(plan), "rows": signed}
    return render(request, TEMPLATE, context)


def _confirm(request: CompanyRequest) -> HttpResponse:
    try:
        rows = signing.loads(request.POST["rows"], salt=_salt(request), max_age=PREVIEW_SECONDS)
    except signing.BadSignature:
        messages.error(request, gettext("The preview has expired. Choose the file again."))
        return redirect_in(request, "equipment-import")
    plan = import_rows(request.company, rows)
    if plan.faults:
        return render(request, TEMPLATE, {"form": SheetForm(), "plan": plan})
    messages.success(request, gettext("Equipment saved."))
    return redirect_in(request, "equipment-list")
