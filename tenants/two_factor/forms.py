from typing import Any

from django import forms
from django.contrib.auth import authenticate
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

CODE_INPUT = {"autocomplete": "one-time-code", "autocapitalize": "none", "spellcheck": "false"}


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Code"), max_length=40, widget=forms.TextInput(CODE_INPUT | {"autofocus": True})
    )


class PasswordForm(forms.Form):
    password = forms.CharField(
        label=_("Your password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, request: Any) -> None:
        super().__init__(request.POST if request.method == "POST" else None)
        self.request = request

    def clean_password(self) -> str:
        # Through the backends, so that wrong ones count towards the sign-in pause.
        password = self.cleaned_data["password"]
        if not authenticate(self.request, username=self.request.user.email, password=password):
            raise forms.ValidationError(gettext("The password is wrong."))
        return password


class SetUpForm(PasswordForm):
    code = forms.CharField(
        label=_("Code from the app"),
        max_length=40,
        widget=forms.TextInput(CODE_INPUT | {"inputmode": "numeric"}),
    )
    field_order = ["code"]
