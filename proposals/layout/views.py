from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from calculations.errors import InputError
from proposals.layout.forms import LayoutForm
from proposals.layout.sample import pages_of, sample_pdf
from proposals.layout.services import layout_of, save_layout, set_photo
from tenants.access import CompanyRequest, Permission, requires
from tenants.routing import redirect_in
from ui.notes import note_text


@requires(Permission.MANAGE)
@require_http_methods(["GET", "HEAD", "POST"])
def edit_layout(request: CompanyRequest) -> HttpResponse:
    layout = layout_of(request.company)
    form = LayoutForm(layout, *((request.POST, request.FILES) if request.method == "POST" else ()))
    if form.is_valid():
        with transaction.atomic():
            save_layout(request.company, layout.order, layout.hidden, layout.wording)
            if form.new_photo is not None:
                set_photo(request.company, form.new_photo)
        messages.success(request, _("Saved. Proposals already sent do not change."))
        return redirect_in(request, "layout-settings")
    return render(request, "proposals/layout/settings.html", {"form": form})


@requires(Permission.MANAGE)
@require_POST
def preview_layout(request: CompanyRequest) -> HttpResponse:
    """The sample's pages in the form's unsaved state."""
    form = LayoutForm(layout_of(request.company), request.POST, request.FILES)
    problems = [str(text) for texts in form.errors.values() for text in texts]
    pages = []
    if not problems:
        try:
            pages = pages_of(sample_pdf(form.layout, form.cleaned_data["language"], form.new_photo))
        except InputError as error:
            problems = [note_text(problem.note) for problem in error.problems]
    return render(request, "proposals/layout/preview.html", {"pages": pages, "problems": problems})
