from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from calculations.confidential import public_record
from calculations.errors import InputError
from calculations.notes import Json
from proposals.equipment import services
from proposals.equipment.forms import BandForm
from proposals.equipment.kinds import KINDS, KIT, Kind
from proposals.equipment.prices import MOST_BANDS, replace_price_bands
from proposals.equipment.starter import settings_for
from proposals.models import DiscountApproval, PriceBand
from proposals.pricing.book import pricing_rules
from tenants.access import Access, CompanyRequest, Permission, requires
from tenants.forms import add_problems
from tenants.routing import redirect_in
from ui.notes import note_text


@requires(Permission.SELL)
@require_safe
def equipment_list(request: CompanyRequest) -> HttpResponse:
    settings_for(request.company)
    groups = [_group(kind, request.access) for kind in KINDS.values()]
    bands, rules = list(PriceBand.objects.all()), pricing_rules()
    by_bands = rules.method == rules.Method.BANDS
    generic = any(
        row["item"].is_generic and row["item"].is_active for group in groups for row in group["rows"]
    )
    context: Json = {"groups": groups, "bands": bands, "rules": rules, "by_bands": by_bands}
    context["has_generic"] = generic or (by_bands and any(band.is_generic for band in bands))
    context["waiting"] = DiscountApproval.objects.filter(status=DiscountApproval.Status.PENDING).count()
    return render(request, "proposals/equipment/list.html", context)


def _group(kind: Kind, access: Access) -> Json:
    items = kind.model.objects.order_by("-is_active", *kind.model._meta.ordering)
    rows = [
        {"item": item, "rating": kind.rating(item), "details": kind.details(item), "cost": item.cost}
        for item in (items.select_related("panel", "inverter") if kind is KIT else items)
    ]
    return {
        "kind": kind,
        "rows": rows if access.sees_confidential else list(map(public_record, rows)),
        "new_route": f"{kind.name}-new",
        "edit_route": f"{kind.name}-edit",
    }


@requires(Permission.MANAGE)
def equipment_form(request: CompanyRequest, kind: Kind, pk: int | None = None) -> HttpResponse:
    item: Any = kind.model(company=request.company) if pk is None else get_object_or_404(kind.model, pk=pk)
    form = kind.form(request.POST if request.method == "POST" else None, instance=item)
    if form.is_valid():
        try:
            services.save_equipment(item)
        except InputError as error:
            add_problems(form, error)
        else:
            messages.success(request, _("Equipment saved."))
            return redirect_in(request, "equipment-list")
    title = _(kind.new_title) if pk is None else _("Edit equipment")
    context = {"form": form, "item": item, "title": title, "delete_route": f"{kind.name}-delete"}
    return render(request, "proposals/equipment/form.html", context)


@requires(Permission.MANAGE)
@require_POST
def equipment_delete(request: CompanyRequest, kind: Kind, pk: int) -> HttpResponse:
    item: Any = get_object_or_404(kind.model, pk=pk)
    try:
        services.delete_equipment(item)
    except InputError as error:
        messages.error(request, note_text(error.problems[0].note))
        return redirect_in(request, f"{kind.name}-edit", pk)
    messages.success(request, _("Equipment deleted."))
    return redirect_in(request, "equipment-list")


@requires(Permission.MANAGE)
def price_bands(request: CompanyRequest) -> HttpResponse:
    settings_for(request.company)
    if request.method != "POST":
        return _unchecked_prices(request, list(PriceBand.objects.values("up_to_kwp", "price")))
    columns = zip(request.POST.getlist("up_to_kwp"), request.POST.getlist("price"), strict=False)
    typed = [{"up_to_kwp": limit.strip(), "price": price.strip()} for limit, price in columns]
    if "add" in request.POST:
        # The open band stays last.
        typed.insert(len(typed) if typed and typed[-1]["up_to_kwp"] else -1, {})
        return _unchecked_prices(request, typed)
    if removed := request.POST.get("remove"):
        return _unchecked_prices(request, [row for index, row in enumerate(typed) if str(index) != removed])
    return _save_prices(request, [row for row in typed if any(row.values())] or [{}])


def _save_prices(request: CompanyRequest, typed: list[dict[str, str]]) -> HttpResponse:
    rows = [BandForm(row, index=index, currency=request.company.currency) for index, row in enumerate(typed)]
    errors = []
    if all(row.is_valid() for row in rows):
        bands: list[Any] = [row.cleaned_data for row in rows]
        try:
            replace_price_bands(request.company, bands)
        except InputError as error:
            for problem in error.problems:
                match problem.path.split("."):
                    case ["bands", index, field]:
                        rows[int(index)].add_error(field, note_text(problem.note))
                    case _:
                        errors.append(note_text(problem.note))
        else:
            messages.success(request, _("Prices saved."))
            return redirect_in(request, "equipment-list")
    return _prices_page(request, rows, errors)


def _unchecked_prices(request: CompanyRequest, values: list[Any]) -> HttpResponse:
    currency = request.company.currency
    rows = [BandForm(initial=row, index=index, currency=currency) for index, row in enumerate(values or [{}])]
    if {} in values:
        rows[values.index({})].fields["up_to_kwp"].widget.attrs["autofocus"] = True
    return _prices_page(request, rows, [])


def _prices_page(request: CompanyRequest, rows: list[BandForm], errors: list[str]) -> HttpResponse:
    rows[-1].fields["up_to_kwp"].widget.attrs["placeholder"] = _("No limit")
    context = {"rows": rows, "errors": errors, "can_add": len(rows) < MOST_BANDS}
    return render(request, "proposals/equipment/prices.html", context)
