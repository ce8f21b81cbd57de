"""A row from a sheet passes the same form as one that an editor types."""

from copy import copy
from functools import cache
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models

from tariffs.admin.fields import NUMBERS, number_field
from tariffs.admin.forms import PortugalForm, VersionForm
from tariffs.importing.plan import fault_on
from tariffs.models import PortugalTariff, TariffVersion

FORMS: dict[Any, Any] = {TariffVersion: VersionForm, PortugalTariff: PortugalForm}


def _field(column: models.Field, **options: Any) -> Any:
    return number_field(column) if column.name in NUMBERS else column.formfield(**options)


@cache
def _form_of(model: Any) -> Any:
    names = [column.name for column in model._meta.fields if column.editable and column.name != "tariff"]
    form: Any = forms.modelform_factory(
        model, FORMS.get(model, forms.ModelForm), fields=names, formfield_callback=_field
    )
    # Skips the comparison with saved versions: a sheet may move the dates of several at once.
    form._post_clean = forms.ModelForm._post_clean  # type: ignore[attr-defined]
    return form


def check_row(row: Any, line: int) -> None:
    form = _form_of(row._meta.model)
    typed = {name: field.prepare_value(getattr(row, name)) for name, field in form.base_fields.items()}
    if errors := form(typed, instance=copy(row)).errors:
        raise fault_on(line, ValidationError(errors.as_data()))
