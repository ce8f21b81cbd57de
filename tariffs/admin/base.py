from decimal import Decimal
from typing import Any

from django.contrib import admin
from django.db import models
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from simple_history.admin import SimpleHistoryAdmin

from tariffs.admin.forms import NUMBERS, SourceField, number_field
from tariffs.models.base import Sourced
from tariffs.sources import source_text
from ui import formats


class CatalogueFields(admin.options.BaseModelAdmin):
    """Numbers in the editor's locale, and shares in per cent."""

    def formfield_for_dbfield(self, db_field: models.Field, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name in NUMBERS:
            return number_field(db_field)
        if db_field.name == "source":
            kwargs["form_class"] = SourceField
        return super().formfield_for_dbfield(db_field, request, **kwargs)


class CatalogueAdmin(CatalogueFields, SimpleHistoryAdmin):
    @admin.display(description=_("source"), ordering="source")
    def source_shown(self, row: Sourced) -> str:
        return source_text(row.source)


class CatalogueInline(CatalogueFields, admin.TabularInline):
    extra = 0


def price(value: Decimal) -> str:
    return formats.number(value, 5)
