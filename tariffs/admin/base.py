"""What every catalogue page has: who may see and edit which rows, and their history."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db import models, transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.utils.translation import gettext as _

from tariffs.admin.fields import NUMBERS, SourceField, number_field, shown
from tariffs.admin.history import changes_of
from tariffs.models.owned import Owned
from tariffs.versions import lock_catalogue
from tenants.models import Company


def company_of(request: HttpRequest) -> Company | None:
    """None on the platform's site."""
    return getattr(request, "company", None)


class CataloguePage(admin.options.BaseModelAdmin):
    """Platform staff have Django's permissions. A company reads its market's rows and edits only its own."""

    markets: tuple[str, ...] = ("BR",)

    @property
    def top_model(self) -> type[models.Model]:
        return getattr(self, "parent_model", self.model)

    def _company_may_edit(self, company: Company, row: Any) -> bool:
        if company.market not in self.markets or not issubclass(self.top_model, Owned):
            return False
        return row is None or row._state.adding or row.company_id == company.pk

    def has_module_permission(self, request: HttpRequest) -> bool:
        company = company_of(request)
        return company.market in self.markets if company else super().has_module_permission(request)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        company = company_of(request)
        return company.market in self.markets if company else super().has_view_permission(request, obj)

    def has_add_permission(self, request: HttpRequest, *parent: Any) -> bool:
        if company := company_of(request):
            return self._company_may_edit(company, next(iter(parent), None))
        return super().has_add_permission(request, *parent)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        company = company_of(request)
        return (
            self._company_may_edit(company, obj) if company else super().has_change_permission(request, obj)
        )

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        company = company_of(request)
        return (
            self._company_may_edit(company, obj) if company else super().has_delete_permission(request, obj)
        )

    def formfield_for_dbfield(self, db_field: models.Field, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name in NUMBERS:
            return number_field(db_field)
        if db_field.name in ("source", "name"):
            kwargs["form_class"] = SourceField
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def _worded(self, request: HttpRequest, obj: Any) -> dict[str, Any]:
        """On a page that is only read, numbers keep their units and shares stay in per cent."""
        if obj is None or obj._state.adding or self.has_change_permission(request, obj):
            return {}
        names = [field.name for field in self.model._meta.concrete_fields]
        return {
            name: shown(self.opts.get_field(name)) for name in names if name in (*NUMBERS, "source", "name")
        }

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return [*super().get_readonly_fields(request, obj), *self._worded(request, obj).values()]

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        worded = self._worded(request, obj)

        def swap(item: Any) -> Any:
            return worded.get(item, item) if isinstance(item, str) else tuple(map(swap, item))

        return [
            (title, {**group, "fields": swap(group["fields"])})
            for title, group in super().get_fieldsets(request, obj)
        ]


class CatalogueAdmin(CataloguePage, admin.ModelAdmin):
    change_form_template = "tariffs/admin/change_form.html"

    def get_list_display(self, request: HttpRequest) -> Any:
        worded = (*NUMBERS, "source", "name", "valid_from", "valid_to")
        return [shown(self.opts.get_field(name)) if name in worded else name for name in self.list_display]

    def get_object(self, request: HttpRequest, object_id: str, from_field: str | None = None) -> Any:
        row = super().get_object(request, object_id, from_field)
        if row is None and company_of(request):
            raise Http404
        return row

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if request.method != "POST":
            return super().changeform_view(request, *args, **kwargs)
        with transaction.atomic():
            lock_catalogue(company_of(request))
            return super().changeform_view(request, *args, **kwargs)

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest) -> bool:
        """A filter that follows a relation backwards would match the rows of every company."""
        backwards = {relation.name for relation in self.opts.related_objects}
        return lookup.partition("__")[0] not in backwards and super().lookup_allowed(lookup, value, request)

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        row = self.get_object(request, object_id)
        if row is None:
            raise Http404
        if not self.has_view_or_change_permission(request, row):
            raise PermissionDenied
        request.current_app = self.admin_site.name
        context = {
            "title": _("History of %s") % row,
            "opts": self.opts,
            "object": row,
            "module_name": self.opts.verbose_name_plural,
            "changes": changes_of(
                row, [inline.model for inline in self.inlines if not issubclass(inline.model, Owned)]
            ),
            "hides_authors": company_of(request) and not getattr(row, "company_id", None),
        }
        return TemplateResponse(
            request, "tariffs/admin/history.html", self.admin_site.each_context(request) | context
        )

    # Django's log is one list for all sites, so a company's edits go only into the row's own history.
    def log_addition(self, request: HttpRequest, obj: Any, message: Any) -> Any:
        return None if company_of(request) else super().log_addition(request, obj, message)

    def log_change(self, request: HttpRequest, obj: Any, message: Any) -> Any:
        return None if company_of(request) else super().log_change(request, obj, message)

    def log_deletions(self, request: HttpRequest, queryset: Any) -> Any:
        return None if company_of(request) else super().log_deletions(request, queryset)


class CatalogueInline(CataloguePage, admin.TabularInline):
    extra = 0
