from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import login, password_validation
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from calculations.errors import InputError
from tenants.forms import add_problems
from tenants.models import Market, User
from tenants.sign_up import claim_attempt, sign_up
from tenants.visitors import visitor_address

LIKELY_MARKETS = {"pt-pt": Market.PORTUGAL, "es-co": Market.COLOMBIA}


class SignUpForm(forms.Form):
    company_name = forms.CharField(
        label=_("Company name"),
        max_length=120,
        widget=forms.TextInput({"autofocus": True, "autocomplete": "organization"}),
    )
    market = forms.ChoiceField(label=_("Where you sell"), choices=Market.choices, widget=forms.RadioSelect)
    name = forms.CharField(
        label=_("Your name"), max_length=120, widget=forms.TextInput({"autocomplete": "name"})
    )
    email = forms.EmailField(
        label=_("E-mail"), max_length=254, widget=forms.EmailInput({"autocomplete": "username"})
    )
    password = forms.CharField(
        label=_("Password"),
        max_length=200,
        strip=False,
        help_text=_("At least 8 characters, and not a common one."),
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )

    def clean_password(self) -> Any:
        given = self.cleaned_data
        password_validation.validate_password(given["password"], User(email=given.get("email", "")))
        return given["password"]


@never_cache
@sensitive_post_parameters()
@require_http_methods(["GET", "HEAD", "POST"])
def sign_up_page(request: HttpRequest) -> HttpResponse:
    if not settings.SIGN_UP:
        raise Http404
    if request.user.is_authenticated:
        return redirect("home")
    initial = {"market": LIKELY_MARKETS.get(get_language() or "", Market.BRAZIL)}
    form, status = SignUpForm(request.POST if request.method == "POST" else None, initial=initial), 200
    if form.is_valid() and not claim_attempt(visitor_address(request) or ""):
        form.add_error(None, gettext("There have been too many sign-ups. Try again in an hour."))
        status = 429
    if form.is_valid():
        try:
            company, user = sign_up(**form.cleaned_data)
        except InputError as error:
            add_problems(form, error)
        else:
            login(request, user, "django.contrib.auth.backends.ModelBackend")
            return redirect("start-brand", company.slug)
    return render(request, "registration/sign_up.html", {"form": form}, status=status)
