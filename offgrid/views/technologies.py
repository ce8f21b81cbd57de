from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST

from calculations.errors import InputError
from offgrid import library
from offgrid.models import Technology
from offgrid.technology_forms import TechnologyEditor
from offgrid.views.base import posted
from tenants.access import CompanyRequest, Permission, requires
from tenants.routing import redirect_in


@requires(Permission.SELL)
def technology_list(request: CompanyRequest) -> HttpResponse:
    if request.method == "POST":
        library.add_starters(request.company)
        return redirect_in(request, "technology-list")
    library.start_library(request.company)
    rows = [
        (
            item,
            library.KINDS[item.specification["kind"]],
            sum(part["cost"] for part in item.specification.get("components", [])),
        )
        for item in Technology.objects.all()
    ]
    lacks_starters = sum(item.is_starter for item, _kind, _cost in rows) < len(library.KINDS)
    context = {"rows": rows, "kinds": library.KINDS, "lacks_starters": lacks_starters}
    return render(request, "offgrid/technologies.html", context)


def _edit(request: CompanyRequest, technology: Technology) -> HttpResponse:
    editor = TechnologyEditor(request.company, technology, posted(request))
    if editor.is_valid():
        try:
            library.save_technology(request.company, editor.edited())
        except InputError as error:
            editor.show(error)
        else:
            return redirect_in(request, "technology-list")
    context = {
        "editor": editor,
        "technology": technology,
        "kind": library.KINDS[technology.specification["kind"]],
    }
    return render(request, "offgrid/technology.html", context)


@requires(Permission.SELL)
def new(request: CompanyRequest) -> HttpResponse:
    if (kind := request.GET.get("kind", "solar")) not in library.KINDS:
        raise Http404
    return _edit(request, Technology(currency=request.company.currency, specification={"kind": kind}))


@requires(Permission.SELL)
def edit(request: CompanyRequest, pk: int) -> HttpResponse:
    return _edit(request, get_object_or_404(Technology, pk=pk))


@requires(Permission.SELL)
def copy(request: CompanyRequest, pk: int) -> HttpResponse:
    original = get_object_or_404(Technology, pk=pk)
    return _edit(request, Technology(currency=original.currency, specification=original.specification))


@requires(Permission.SELL)
@require_POST
def delete(request: CompanyRequest, pk: int) -> HttpResponse:
    library.delete_technology(get_object_or_404(Technology, pk=pk))
    return redirect_in(request, "technology-list")
