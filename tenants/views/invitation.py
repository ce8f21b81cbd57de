from django.contrib import messages
from django.contrib.auth import login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from calculations.errors import InputError
from tenants import invitations
from tenants.forms import NewAccountForm, add_problems
from tenants.models import Invitation, User


@never_cache
@sensitive_post_parameters()
@require_http_methods(["GET", "HEAD", "POST"])
def accept(request: HttpRequest, token: str) -> HttpResponse:
    invitation = invitations.find_invitation(token)
    if invitation is None:
        return _gone(request)
    if account := User.objects.filter(email=invitation.email).first():
        return _with_account(request, invitation, account)
    return _with_new_account(request, invitation)


def _with_account(request: HttpRequest, invitation: Invitation, account: User) -> HttpResponse:
    is_invitee = request.user == account
    if request.method != "POST" or not is_invitee:
        return render(
            request, "tenants/invitation.html", {"invitation": invitation, "is_invitee": is_invitee}
        )
    try:
        invitations.accept(invitation, account)
    except InputError:
        return _gone(request)
    return _welcome(request, invitation)


def _with_new_account(request: HttpRequest, invitation: Invitation) -> HttpResponse:
    form = NewAccountForm(User(email=invitation.email), request.POST if request.method == "POST" else None)
    if form.is_valid():
        name, password = form.cleaned_data["name"], form.cleaned_data["new_password1"]
        try:
            user = invitations.accept_as_new_user(invitation, name, password)
        except InputError as error:
            add_problems(form, error)
        else:
            login(request, user, "django.contrib.auth.backends.ModelBackend")
            return _welcome(request, invitation)
    return render(request, "tenants/invitation.html", {"invitation": invitation, "form": form})


def _gone(request: HttpRequest) -> HttpResponse:
    return render(request, "tenants/invitation_gone.html", status=404)


def _welcome(request: HttpRequest, invitation: Invitation) -> HttpResponse:
    messages.success(request, gettext("Welcome to %(company)s.") % {"company": invitation.company.name})
    return redirect("company-home", invitation.company.slug)
