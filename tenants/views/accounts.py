"""Signing in and passwords: Django's own views with our forms and addresses."""

from typing import Any

from axes.utils import reset as lift_lockout
from django.conf import settings
from django.contrib.auth import views
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpResponse
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _

from tenants.forms import ResetRequestForm, SignInForm


class SignIn(views.LoginView):
    form_class = SignInForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(allows_sign_up=settings.SIGN_UP, **kwargs)


class ChangePassword(SuccessMessageMixin, views.PasswordChangeView):
    template_name = "registration/change_password.html"
    success_url = reverse_lazy("home")
    success_message = _("Your password was changed.")


class RequestReset(SuccessMessageMixin, views.PasswordResetView):
    form_class = ResetRequestForm
    template_name = "registration/request_reset.html"
    email_template_name = "registration/reset_email.txt"
    subject_template_name = "registration/reset_subject.txt"
    success_url = reverse_lazy("sign-in")
    success_message = _("If that address has an account, a link to choose a new password is on its way.")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            sends_email=settings.SENDS_EMAIL, prints_email=not settings.PRODUCTION, **kwargs
        )


class ConfirmReset(SuccessMessageMixin, views.PasswordResetConfirmView):
    template_name = "registration/confirm_reset.html"
    success_url = reverse_lazy("sign-in")
    success_message = _("Your password was changed.")

    def form_valid(self, form: Any) -> HttpResponse:
        lift_lockout(username=form.user.email)
        return super().form_valid(form)
