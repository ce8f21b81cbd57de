from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _


def translated(labels: Mapping[str, str]) -> list[tuple[str, Any]]:
    """Choices from the engine's own labels."""
    return [(value, _(label)) for value, label in labels.items()]


class YesNoField(forms.TypedChoiceField):
    """A switch that can also be left to the catalogue."""

    def __init__(self, **options: Any) -> None:
        choices = [("", _("As in the catalogue")), ("True", _("Yes")), ("False", _("No"))]
        super().__init__(choices=choices, coerce="True".__eq__, empty_value=None, **options)
