from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from proposals.closing.delivery import LONGEST_MESSAGE
from proposals.closing.wording import standard_text


class EmailForm(forms.Form):
    to = forms.EmailField(label=_("E-mail"))
    message = forms.CharField(
        label=_("Message"),
        help_text=_("Optional. The link and the validity are added to it."),
        required=False,
        max_length=LONGEST_MESSAGE,
        widget=forms.Textarea({"rows": 3}),
    )


class ContractTextsForm(forms.Form):
    """One box for each language, the market's first."""

    def __init__(self, data: Any, own: dict[str, str], first: str) -> None:
        super().__init__(data)
        for code, name in sorted(settings.LANGUAGES, key=lambda language: language[0] != first):
            self.fields[code] = forms.CharField(
                label=name,
                required=False,
                initial=own.get(code) or (standard_text(code) if code == first else ""),
                widget=forms.Textarea({"rows": 26, "lang": code, "placeholder": standard_text(code)}),
            )
