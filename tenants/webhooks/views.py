from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from calculations.errors import InputError
from tenants.access import CompanyRequest, Permission, requires
from tenants.forms import add_problems
from tenants.models import Webhook, WebhookDelivery
from tenants.routing import redirect_in
from tenants.webhooks import delivery, endpoints
from tenants.webhooks.events import event_choices
from ui.notes import note_text

PER_PAGE = 25


class WebhookForm(forms.Form):
    url = forms.CharField(label="URL", max_length=500, widget=forms.URLInput({"placeholder": "https://"}))
    events = forms.MultipleChoiceField(
        label=_("Events"), choices=event_choices, widget=forms.CheckboxSelectMultiple
    )
    is_active = forms.BooleanField(label=_("Send events to this address"), required=False, initial=True)


def _saved(form: WebhookForm, webhook: Webhook) -> bool:
    if form.is_valid():
        try:
            endpoints.save_webhook(webhook, **form.cleaned_data)
        except InputError as error:
            add_problems(form, error)
    return form.is_valid()


def _posted(request: CompanyRequest) -> Any:
    return request.POST if request.method == "POST" else None


@requires(Permission.MANAGE)
@require_http_methods(["GET", "HEAD", "POST"])
def webhook_list(request: CompanyRequest) -> HttpResponse:
    form, webhook = WebhookForm(_posted(request)), Webhook()
    if _saved(form, webhook):
        return redirect_in(request, "webhook-detail", webhook.pk)
    return render(request, "tenants/webhooks/list.html", {"form": form, "webhooks": Webhook.objects.all()})


@requires(Permission.MANAGE)
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def webhook_detail(request: CompanyRequest, pk: int) -> HttpResponse:
    webhook = get_object_or_404(Webhook, pk=pk)
    form = WebhookForm(_posted(request), initial=forms.model_to_dict(webhook))
    if _saved(form, webhook):
        messages.success(request, gettext("The webhook was saved."))
        return redirect_in(request, "webhook-detail", pk)
    webhook.refresh_from_db()
    page = Paginator(webhook.deliveries.all(), PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "tenants/webhooks/detail.html", {"form": form, "webhook": webhook, "page": page})


@requires(Permission.MANAGE)
@require_POST
def delete(request: CompanyRequest, pk: int) -> HttpResponse:
    get_object_or_404(Webhook, pk=pk).delete()
    messages.success(request, gettext("The webhook was deleted."))
    return redirect_in(request, "webhook-list")


@requires(Permission.MANAGE)
@require_POST
def replace_secret(request: CompanyRequest, pk: int) -> HttpResponse:
    endpoints.replace_secret(get_object_or_404(Webhook, pk=pk))
    messages.success(request, gettext("Deliveries are now signed with the new secret."))
    return redirect_in(request, "webhook-detail", pk)


@requires(Permission.MANAGE)
@require_POST
def ping(request: CompanyRequest, pk: int) -> HttpResponse:
    try:
        delivery.ping(get_object_or_404(Webhook, pk=pk))
    except InputError as error:
        messages.error(request, note_text(error.problems[0].note))
    return redirect_in(request, "webhook-detail", pk)


@requires(Permission.MANAGE)
@require_POST
def send_again(request: CompanyRequest, pk: int) -> HttpResponse:
    row = get_object_or_404(WebhookDelivery, pk=pk)
    try:
        delivery.send_again(row)
    except InputError as error:
        messages.error(request, note_text(error.problems[0].note))
    return redirect_in(request, "webhook-detail", row.webhook_id)
