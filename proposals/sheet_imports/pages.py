from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib import messages
from django.core import signing
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext, gettext_lazy

from calculations.errors import InputError
from calculations.notes import Json
from tenants.access import CompanyRequest
from tenants.models import Company
from tenants.routing import redirect_in
from ui.notes import note_text

PREVIEW_SECONDS = 60 * 60


def sheet_field(help_text: Any) -> forms.FileField:
    widget = forms.FileInput({"accept": ".xlsx,.xls,.ods,.csv,.txt"})
    return forms.FileField(label=gettext_lazy("Spreadsheet"), help_text=help_text, widget=widget)


@dataclass(frozen=True)
class ImportPage:
    """The rows wait in the preview's own form, so an import that is abandoned leaves nothing behind."""

    route: str
    list_route: str
    template: str
    form: type[forms.Form]
    read: Callable[[Company, Json], list[Any]]
    """The rows, from the form's values."""
    plan: Callable[[Company, list[Any]], Any]
    save: Callable[[Company, list[Any]], Any]
    """Like `plan`, it returns a plan with `faults`, and saves nothing if there are any."""
    success: Callable[[Any], str]

    def respond(self, request: CompanyRequest) -> HttpResponse:
        salt = f"{self.route}:{request.company.pk}"
        return self._confirm(request, salt) if "rows" in request.POST else self._preview(request, salt)

    def _preview(self, request: CompanyRequest, salt: str) -> HttpResponse:
        form = self.form(request.POST, request.FILES) if request.method == "POST" else self.form()
        context: Json = {"form": form}
        if form.is_valid():
            try:
                rows = self.read(request.company, form.cleaned_data)
            except InputError as error:
                for problem in error.problems:
                    form.add_error(
                        problem.path if problem.path in form.fields else "file", note_text(problem.note)
                    )
            else:
                context["plan"] = self.plan(request.company, rows)
                context["rows"] = signing.dumps(rows, salt=salt, compress=True)
        return render(request, self.template, context)

    def _confirm(self, request: CompanyRequest, salt: str) -> HttpResponse:
        try:
            rows = signing.loads(request.POST["rows"], salt=salt, max_age=PREVIEW_SECONDS)
        except signing.BadSignature:
            messages.error(request, gettext("The preview has expired. Choose the file again."))
            return redirect_in(request, self.route)
        plan = self.save(request.company, rows)
        if plan.faults:
            return render(request, self.template, {"form": self.form(), "plan": plan})
        messages.success(request, self.success(plan))
        return redirect_in(request, self.list_route)
