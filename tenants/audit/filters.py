from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import BigIntegerField
from django.utils.translation import gettext_lazy as _
from django_filters import rest_framework as filters

from tenants.audit.subjects import TYPE_LABELS
from tenants.models import AuditEntry

PLAUSIBLE_DAY = [MinValueValidator(date(2000, 1, 1)), MaxValueValidator(date(2100, 1, 1))]


class IdFilter(filters.NumberFilter):
    field_class = forms.IntegerField


def _day(label: Any, lookup: str) -> filters.DateFilter:
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")
    return filters.DateFilter("at", lookup, label=label, validators=PLAUSIBLE_DAY, widget=widget)


def _id(field: str, lookup: str, help_text: str) -> IdFilter:
    limits = {"min_value": 0, "max_value": BigIntegerField.MAX_BIGINT}
    return IdFilter(field, lookup, help_text=help_text, widget=forms.HiddenInput, **limits)


def _types() -> list[tuple[str, Any]]:
    return sorted(TYPE_LABELS.items(), key=lambda pair: str(pair[1]))


class AuditFilter(filters.FilterSet):
    actor = filters.CharFilter("actor_name", "icontains", label=_("E-mail or key name"), max_length=254)
    actor_type = filters.ChoiceFilter(label=_("Who"), choices=AuditEntry.Actor.choices, empty_label=_("All"))
    action = filters.ChoiceFilter(label=_("What"), choices=AuditEntry.Action.choices, empty_label=_("All"))
    object_type = filters.ChoiceFilter(label=_("Object"), choices=_types, empty_label=_("All"))
    since = _day(_("Since"), "date__gte")
    until = _day(_("Until"), "date__lte")
    object_id = _id("object_id", "exact", "With `object_type`, one object's history.")
    after = _id("id", "gt", "Only entries with a greater id.")
