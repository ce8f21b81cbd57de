from django import forms
from django.http import HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from proposals.equipment.importing import import_rows, plan_import
from proposals.equipment.kinds import KINDS
from proposals.equipment.sheets import read_rows
from proposals.sheet_imports.pages import ImportPage, sheet_field
from tenants.access import CompanyRequest, Permission, requires


class SheetForm(forms.Form):
    file = sheet_field(_("XLSX, XLS, ODS or CSV, up to 5 MB and 2,000 rows."))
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


PAGE = ImportPage(
    route="equipment-import",
    list_route="equipment-list",
    template="proposals/equipment/import.html",
    form=SheetForm,
    read=lambda _company, given: read_rows(**given),
    plan=plan_import,
    save=import_rows,
    success=lambda _plan: gettext("Equipment saved."),
)


@requires(Permission.MANAGE)
@never_cache
def equipment_import(request: CompanyRequest) -> HttpResponse:
    """Only for owners, as it shows costs."""
    return PAGE.respond(request)
