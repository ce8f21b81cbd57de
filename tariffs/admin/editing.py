"""Pages that preview an edit, and pages of rows that a company may own and copy."""

from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.forms import all_valid, model_to_dict
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tariffs.admin.base import CatalogueAdmin, company_of
from tariffs.admin.forms import OwnedForm
from tariffs.importing.views import ImportPages
from tariffs.models.owned import Owned, Priced
from tariffs.preview import preview_edit
from tariffs.versions import DAY, SOON, end_previous, ending_by, next_dates


def _checked_but_not_saved(form: Any) -> bool:
    form.full_clean()
    return False


class PreviewingAdmin(CatalogueAdmin):
    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)
        # Admin then shows the page again, with what was typed, instead of saving.
        if "_preview" in request.POST:
            form.is_valid = _checked_but_not_saved
        return form

    def render_change_form(
        self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        form, change = context["adminform"].form, kwargs["change"]
        formsets = [inline.formset for inline in context["inline_admin_formsets"]]

        def save() -> None:
            self.save_model(request, form.save(commit=False), form, change)
            self.save_related(request, form, formsets, change)

        if "_preview" in request.POST and not form.errors and all_valid(formsets):
            context["preview"] = preview_edit(form.instance, company_of(request), save)
        return super().render_change_form(request, context | {"can_preview": True}, *args, **kwargs)


class OwnerFilter(admin.SimpleListFilter):
    title = _("catalogue")
    parameter_name = "owner"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("own", _("Our own")), ("shared", _("Shared"))] if company_of(request) else []

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        return queryset.filter(company__isnull=self.value() == "shared") if self.value() else queryset


class OwnedAdmin(PreviewingAdmin):
    """`add/?after=ID` starts the version that follows a row, and `add/?copy=ID` a company's override of it."""

    form = OwnedForm
    show_facets = admin.ShowFacets.NEVER

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return self.model.objects.visible_to(company_of(request))

    def get_list_display(self, request: HttpRequest) -> Any:
        first, *others = super().get_list_display(request)
        return [first, "owner", *others] if company_of(request) else [first, *others]

    def get_list_filter(self, request: HttpRequest) -> Any:
        return [OwnerFilter, *self.list_filter]

    @admin.display(description=_("catalogue"), ordering="company_id")
    def owner(self, row: Owned) -> str:
        return gettext("Our own") if row.company_id else gettext("Shared")

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form = super().get_form(request, obj, change, **kwargs)
        form.company, form.ends_previous = company_of(request), obj is None and "after" in request.GET
        return form

    def _original(self, request: HttpRequest) -> Any:
        if not (key := request.GET.get("after") or request.GET.get("copy")):
            return None
        if row := self.get_object(request, key):
            return row
        raise Http404

    def get_changeform_initial_data(self, request: HttpRequest) -> Any:
        if (row := self._original(request)) is None:
            return super().get_changeform_initial_data(request)
        dates = next_dates(row, timezone.localdate()) if "after" in request.GET else {}
        return model_to_dict(row, exclude=["id", "source"]) | dates

    def get_formsets_with_inlines(self, request: HttpRequest, obj: Any = None) -> Any:
        for formset, inline in super().get_formsets_with_inlines(request, obj):
            if obj is None and (copied := self._copied_parts(request, formset.get_default_prefix())):
                formset.extra = len(copied)
            yield formset, inline

    def get_formset_kwargs(self, request: HttpRequest, obj: Any, inline: Any, prefix: str) -> dict[str, Any]:
        kwargs = super().get_formset_kwargs(request, obj, inline, prefix)
        return kwargs | {"initial": self._copied_parts(request, prefix)} if obj._state.adding else kwargs

    def _copied_parts(self, request: HttpRequest, relation: str) -> list[dict[str, Any]]:
        """Not on saving, when a row that equals its initial values would be skipped."""
        if request.method == "POST" or (row := self._original(request)) is None:
            return []
        parts = getattr(row, relation)
        return [model_to_dict(part, exclude=["id", parts.field.name]) for part in parts.all()]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        ended = end_previous(obj) if form.ends_previous and isinstance(obj, Priced) else None
        super().save_model(request, obj, form, change)
        if ended and "_preview" not in request.POST:
            messages.info(request, gettext("The version before it is now %s.") % ended)

    def render_change_form(
        self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        return super().render_change_form(request, context | {"can_copy": True}, *args, **kwargs)


class ExpiryFilter(admin.SimpleListFilter):
    title = _("validity")
    parameter_name = "ending"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [
            ("current", _("In force")),
            ("soon", _("Expired or soon to expire")),
            ("past", _("Expired, with no next version")),
        ]

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        today = timezone.localdate()
        if self.value() == "current":
            return queryset.filter(valid_from__lte=today, valid_to__gte=today)
        if day := {"soon": today + SOON, "past": today - DAY}.get(self.value() or ""):
            return queryset.filter(pk__in=ending_by(queryset.model, company_of(request), day).values("pk"))
        return queryset


class PricedAdmin(ImportPages, OwnedAdmin):
    change_list_template = "tariffs/admin/priced_list.html"

    def get_list_filter(self, request: HttpRequest) -> Any:
        return [OwnerFilter, ExpiryFilter, *self.list_filter]
