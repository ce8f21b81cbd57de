from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext, gettext_lazy
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from calculations.errors import InputError
from proposals.models import Acceptance, Client
from proposals.privacy import erasure
from proposals.privacy.export import archive_response
from tenants.access import CompanyRequest, Permission, requires
from tenants.routing import redirect_in
from ui.notes import note_text


class ErasureForm(forms.Form):
    name = forms.CharField(
        label=gettext_lazy("Type the client's name to confirm"),
        widget=forms.TextInput({"autocomplete": "off"}),
    )

    def __init__(self, client: Client, *args: Any) -> None:
        super().__init__(*args)
        self._client = client

    def clean_name(self) -> str:
        if self.cleaned_data["name"].casefold().split() != self._client.name.casefold().split():
            raise forms.ValidationError(gettext("This is not the client's name."))
        return self.cleaned_data["name"]


@requires(Permission.MANAGE)
@require_http_methods(["GET", "HEAD", "POST"])
def privacy(request: CompanyRequest, client_id: int) -> HttpResponse:
    client = get_object_or_404(Client, pk=client_id)
    form = ErasureForm(client, request.POST if request.method == "POST" else None)
    if form.is_valid():
        erasure.erase_client(client)
        return redirect_in(request, "client-privacy", client_id)
    context = {"client": client, "form": form, "contracts": erasure.kept_contracts(client)}
    return render(request, "proposals/privacy/page.html", context)


@requires(Permission.MANAGE)
@require_safe
def export(request: CompanyRequest, client_id: int) -> HttpResponseBase:
    return archive_response(get_object_or_404(Client, pk=client_id))


@requires(Permission.MANAGE)
@require_POST
def end_retention(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    acceptance = get_object_or_404(Acceptance, proposal=proposal_id)
    try:
        erasure.end_retention(acceptance)
        messages.success(request, gettext("The contract was deleted."))
    except InputError as error:
        messages.error(request, note_text(error.problems[0].note))
    return redirect_in(request, "client-privacy", acceptance.proposal.client_id)
