from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from uploads import services as uploads


def translated(labels: Mapping[str, str]) -> list[tuple[str, Any]]:
    """Choices from the engine's own labels."""
    return [(value, _(label)) for value, label in labels.items()]


class YesNoField(forms.TypedChoiceField):
    """A switch that can also be left to the catalogue."""

    def __init__(self, blank: Any = None, **options: Any) -> None:
        choices = [("", blank or _("As in the catalogue")), ("True", _("Yes")), ("False", _("No"))]
        super().__init__(choices=choices, coerce="True".__eq__, empty_value=None, **options)


class UploadField(forms.TypedChoiceField):
    """One of the company's confirmed uploads. They are listed only when the field is shown or filled."""

    def __init__(self, kind: str, **options: Any) -> None:
        super().__init__(
            choices=lambda: [("", _("Choose…")), *uploads.choices(kind)],
            coerce=int,
            empty_value=None,
            **options,
        )
