from django.contrib import messages
from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from tenants.access import CompanyRequest, Permission, requires
from tenants.api_keys import create_api_key, revoke_api_key
from tenants.forms import ApiKeyForm
from tenants.models import ApiKey
from tenants.routing import redirect_in


@requires(Permission.MANAGE)
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def key_list(request: CompanyRequest) -> HttpResponse:
    form, secret = ApiKeyForm(request.POST if request.method == "POST" else None), ""
    if form.is_valid():
        _key, secret = create_api_key(request.company, created_by=request.user, **form.cleaned_data)
        form = ApiKeyForm()
    keys = ApiKey.objects.select_related("company", "created_by").order_by(
        F("revoked_at").desc(nulls_first=True), "-pk"
    )
    return render(request, "tenants/keys.html", {"form": form, "secret": secret, "keys": keys})


@requires(Permission.MANAGE)
@require_POST
def revoke(request: CompanyRequest, pk: int) -> HttpResponse:
    revoke_api_key(get_object_or_404(ApiKey, pk=pk))
    messages.success(request, gettext("The key was revoked."))
    return redirect_in(request, "key-list")
