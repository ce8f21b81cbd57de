from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from calculations.errors import InputError
from tenants import invitations, members
from tenants.access import CompanyRequest, Permission, requires
from tenants.forms import GrantForm, InvitationForm, add_problems
from tenants.models import Invitation, Membership, Role
from tenants.routing import redirect_in
from ui.notes import note_text


@requires(Permission.MANAGE)
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def team(request: CompanyRequest) -> HttpResponse:
    form, invited = InvitationForm(request.POST if request.method == "POST" else None), None
    if form.is_valid():
        site_url = request.build_absolute_uri("/")
        try:
            invited = invitations.invite(
                request.company, site_url=site_url, invited_by=request.user, **form.cleaned_data
            )
        except InputError as error:
            add_problems(form, error)
        else:
            # No redirect: the link would have to be stored to survive one.
            form = InvitationForm()
    context = {
        "form": form,
        "invited": invited,
        "members": Membership.objects.select_related("user", "company"),
        "invitations": Invitation.objects.all(),
    }
    return render(request, "tenants/team.html", context)


@requires(Permission.MANAGE)
@require_http_methods(["GET", "HEAD", "POST"])
def edit_member(request: CompanyRequest, pk: int) -> HttpResponse:
    member = get_object_or_404(Membership, pk=pk)
    initial = {"role": member.role, "sees_confidential": member.sees_confidential}
    form = GrantForm(request.POST if request.method == "POST" else None, initial=initial)
    if form.is_valid():
        try:
            members.change_member(member, **form.cleaned_data)
        except InputError as error:
            add_problems(form, error)
        else:
            messages.success(request, gettext("The access of %(name)s was changed.") % {"name": member})
            stepped_down = member.user == request.user and member.role != Role.OWNER
            return redirect_in(request, "company-home" if stepped_down else "team")
    return render(request, "tenants/member.html", {"form": form, "member": member})


@requires(Permission.MANAGE)
@require_POST
def remove_member(request: CompanyRequest, pk: int) -> HttpResponse:
    member = get_object_or_404(Membership, pk=pk)
    try:
        members.remove_member(member)
    except InputError as error:
        messages.error(request, note_text(error.problems[0].note))
        return redirect_in(request, "team")
    messages.success(request, gettext("%(name)s is no longer in the team.") % {"name": member})
    return redirect("home") if member.user == request.user else redirect_in(request, "team")


@requires(Permission.MANAGE)
@require_POST
def withdraw_invitation(request: CompanyRequest, pk: int) -> HttpResponse:
    get_object_or_404(Invitation, pk=pk).delete()
    messages.success(request, gettext("The invitation was withdrawn."))
    return redirect_in(request, "team")
