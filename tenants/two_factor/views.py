from typing import Any

import segno
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods, require_POST

from calculations.errors import InputError
from tenants.access import CompanyRequest, Permission, requires
from tenants.forms import add_problems
from tenants.routing import redirect_in
from tenants.two_factor import gate, services
from tenants.two_factor.forms import CodeForm, PasswordForm, SetUpForm
from ui.notes import note_text

DRAFT_KEY = "two_factor_draft"


def _next_url(request: Any) -> str:
    url = request.GET.get("next", "")
    return url if url.startswith("/") and url_has_allowed_host_and_scheme(url, None) else reverse("home")


@login_required
@never_cache
@sensitive_post_parameters()
@require_http_methods(["GET", "HEAD", "POST"])
def ask_code(request: Any) -> HttpResponse:
    if not gate.owes_code(request):
        return redirect(_next_url(request))
    form = CodeForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            was_recovery = services.check_code(request.user, form.cleaned_data["code"])
        except InputError as error:
            add_problems(form, error)
        else:
            gate.mark_passed(request)
            gate.record_sign_in(request.user)
            if was_recovery:
                text = gettext("You used a recovery code. Codes left: %(count)s.")
                messages.warning(request, text % {"count": request.user.recovery_codes.count()})
            return redirect(_next_url(request))
    return render(request, "registration/two_factor_code.html", {"form": form})


@login_required
@never_cache
@sensitive_post_parameters()
@require_http_methods(["GET", "HEAD", "POST"])
def account(request: Any) -> HttpResponse:
    return _manage(request) if request.user.two_factor_since else _set_up(request)


def _set_up(request: Any) -> HttpResponse:
    # In the session, so that no other browser has seen the key that ends up in use.
    key, form = request.session.setdefault(DRAFT_KEY, services.new_key()), SetUpForm(request)
    if form.is_valid():
        try:
            codes = services.turn_on(request.user, key, form.cleaned_data["code"])
        except InputError as error:
            add_problems(form, error)
        else:
            del request.session[DRAFT_KEY]
            gate.mark_passed(request)
            return _show_codes(request, codes)
    device = services.draft_device(request.user, key)
    context = {
        "form": form,
        "qr": segno.make(device.config_url).svg_data_uri(scale=4, light="white"),
        "key": services.typed_key(device),
        "requiring": services.companies_requiring(request.user),
    }
    return render(request, "registration/two_factor_set_up.html", context)


def _manage(request: Any) -> HttpResponse:
    form, wish = PasswordForm(request), request.POST.get("do")
    # A reload of the page with the first codes posts no wish, and must not replace them.
    if request.method == "POST" and wish not in ("renew", "turn-off"):
        return redirect("two-factor")
    if form.is_valid():
        if wish == "renew":
            return _show_codes(request, services.renew_codes(request.user))
        try:
            services.turn_off(request.user)
        except InputError as error:
            add_problems(form, error)
        else:
            messages.success(request, gettext("Two-factor sign-in is off."))
            return redirect("home")
    context = {
        "form": form,
        "codes_left": request.user.recovery_codes.count(),
        "requiring": services.companies_requiring(request.user),
    }
    return render(request, "registration/two_factor.html", context)


def _show_codes(request: Any, codes: list[str]) -> HttpResponse:
    return render(request, "registration/recovery_codes.html", {"codes": codes, "next": _next_url(request)})


@requires(Permission.MANAGE)
@require_POST
def require(request: CompanyRequest) -> HttpResponse:
    wish = request.POST.get("required")
    if wish in ("yes", "no"):
        try:
            services.set_required(request.company, request.user, wish == "yes")
        except InputError as error:
            messages.error(request, note_text(error.problems[0].note))
        else:
            messages.success(request, gettext("The rule for signing in was saved."))
    return redirect_in(request, "team")
