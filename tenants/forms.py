from collections.abc import Iterator
from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.errors import InputError
from tenants import branding, companies
from tenants.models import ApiKey, Company, Role, User
from tenants.throttling import claim_reset_email
from ui.notes import note_text


def add_problems(form: forms.BaseForm, error: InputError) -> None:
    """Shows each problem beside the field that it names, or above the form."""
    for problem in error.problems:
        form.add_error(problem.path if problem.path in form.fields else None, note_text(problem.note))


class SignInForm(auth_forms.AuthenticationForm):
    username = forms.EmailField(
        label=_("E-mail"), widget=forms.EmailInput({"autofocus": True, "autocomplete": "username"})
    )
    error_messages = auth_forms.AuthenticationForm.error_messages | {
        "invalid_login": _("The e-mail or the password is wrong.")
    }


class ResetRequestForm(auth_forms.PasswordResetForm):
    def get_users(self, email: str) -> Iterator[User]:
        # Unlike Django's own, this includes accounts that were created with no password.
        return filter(claim_reset_email, User.objects.filter(email__iexact=email, is_active=True))


class NewAccountForm(auth_forms.SetPasswordForm):
    name = forms.CharField(
        label=_("Your name"), max_length=120, widget=forms.TextInput({"autocomplete": "name"})
    )
    field_order = ["name"]


class BrandForm(forms.ModelForm):
    logo = forms.FileField(
        label=_("Logo"),
        required=False,
        help_text=_("PNG, JPEG or WebP, up to 2 MB. A wide logo on a transparent background looks best."),
        widget=forms.FileInput({"accept": "image/png,image/jpeg,image/webp"}),
    )
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)
    website = forms.URLField(
        label=_("Website"), required=False, max_length=200, assume_scheme="https", widget=forms.TextInput
    )

    class Meta:
        model = Company
        fields = ["name", "tax_id", "colour", "email", "phone", "website", "address", "legal_text"]
        widgets = {
            "colour": forms.ColorInput,
            "phone": forms.TelInput,
            "legal_text": forms.Textarea({"rows": 5}),
        }
        help_texts = {
            "colour": _("A light colour is darkened where it carries text."),
            "legal_text": _("Printed on every new proposal. Proposals already sent do not change."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["tax_id"].label = "/".join(companies.TAX_IDS[self.instance.market])

    def clean_tax_id(self) -> str:
        return companies.checked_tax_id(self.instance.market, self.cleaned_data["tax_id"])

    def clean_logo(self) -> UploadedFile | None:
        """Tries the file now, so that its error shows together with those of the other fields."""
        if upload := self.cleaned_data["logo"]:
            try:
                branding.logo_png(upload)
            except InputError as error:
                raise forms.ValidationError(note_text(error.problems[0].note)) from None
            upload.seek(0)
        return upload


class GrantForm(forms.Form):
    role = forms.ChoiceField(label=_("Role"), choices=Role.choices, initial=Role.REP)
    sees_confidential = forms.BooleanField(
        label=_("Sees costs and margins"), required=False, help_text=_("Owners always do.")
    )


class InvitationForm(GrantForm):
    email = forms.EmailField(label=_("E-mail"), max_length=254)
    field_order = ["email"]


class ApiKeyForm(GrantForm):
    name = forms.CharField(label=_("Name"), max_length=80, help_text=_("The system that will use the key."))
    field_order = ["name"]

    def clean_name(self) -> str:
        # This also keeps a reload of the page from making a second key.
        if ApiKey.objects.filter(name=self.cleaned_data["name"], revoked_at=None).exists():
            raise forms.ValidationError(gettext("A key in use already has this name."))
        return self.cleaned_data["name"]
