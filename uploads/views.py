from dataclasses import dataclass
from urllib.parse import parse_qsl, urlencode, urlsplit

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import get_object_or_404, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext
from django.views.decorators.csrf import csrf_exempt, csrf_protect
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from calculations.errors import InputError
from tenants.access import CompanyRequest, Permission, requires
from tenants.forms import add_problems
from tenants.routing import company_url, redirect_in
from uploads import limits, presentation, services
from uploads.access import allowed_kinds, visible_uploads
from uploads.forms import ReviewForm
from uploads.models import Kind, Original, State, Upload
from uploads.options import options_from_query

PAGE_SIZE = 50


@dataclass(frozen=True)
class Flow:
    """Where the steps are shown, and where they lead. It travels in the query string."""

    embed: bool
    next: str

    @classmethod
    def of(cls, request: CompanyRequest) -> "Flow":
        target = request.GET.get("next", "")
        is_local = target.startswith("/") and url_has_allowed_host_and_scheme(target, allowed_hosts=None)
        return cls(request.GET.get("embed") == "1", target if is_local and target.isprintable() else "")

    @property
    def frame(self) -> str:
        return "uploads/embedded.html" if self.embed else "uploads/page.html"


def _go_on(request: CompanyRequest, route: str, *args: int, **extra: str) -> HttpResponse:
    query = urlencode(request.GET.dict() | extra)
    return HttpResponseRedirect(company_url(request.company, route, *args) + (f"?{query}" if query else ""))


def _asked_kind(request: CompanyRequest) -> Kind | None:
    if not (kind := request.GET.get("kind")):
        return None
    if kind not in Kind.values:
        raise Http404
    if kind not in allowed_kinds(request.access):
        raise PermissionDenied
    return Kind(kind)


@requires(Permission.MONITOR)
@require_safe
def upload_list(request: CompanyRequest) -> HttpResponse:
    uploads = visible_uploads(request.access).select_related("user")
    if kind := _asked_kind(request):
        uploads = uploads.filter(kind=kind)
    if subject := request.GET.get("subject"):
        uploads = uploads.filter(subject=subject) if services.SUBJECT.fullmatch(subject) else uploads.none()
    page = Paginator(uploads, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "rows": [(upload, presentation.period(upload)) for upload in page],
        "kind": kind,
        "kinds": allowed_kinds(request.access),
        "kept_days": services.KEEP_UNCONFIRMED.days,
    }
    return render(request, "uploads/list.html", context)


# The CSRF middleware would spool the whole body to find its token, so `_receive` makes that check instead.
@csrf_exempt
@requires(Permission.MONITOR)
@require_http_methods(["GET", "HEAD", "POST"])
def new(request: CompanyRequest) -> HttpResponse:
    kind = _asked_kind(request) or allowed_kinds(request.access)[0]
    if request.method != "POST":
        return _drop_step(request, kind)
    if limits.body_is_too_large(request):
        return _drop_step(request, kind, limits.too_large(), status=413)
    return _receive(request, kind)


@csrf_protect
def _receive(request: CompanyRequest, kind: Kind) -> HttpResponse:
    files, subject = request.FILES.getlist("files"), request.GET.get("subject", "")
    try:
        options = options_from_query(kind, request.GET)
        upload = services.create_upload(request.company, kind, files, options, request.user, subject)
    except InputError as error:
        return _drop_step(request, kind, error)
    return _go_on(request, "upload-review", upload.pk)


def _drop_step(
    request: CompanyRequest, kind: Kind, error: InputError | None = None, status: int = 200
) -> HttpResponse:
    context = {
        "flow": Flow.of(request),
        "kind": kind,
        "kinds": allowed_kinds(request.access),
        "limits": limits.for_browser(),
        "problems": error.problems if error else (),
    }
    return render(request, "uploads/new.html", context, status=status)


@requires(Permission.MONITOR)
@require_http_methods(["GET", "HEAD", "POST"])
def review(request: CompanyRequest, pk: int) -> HttpResponse:
    upload, flow = get_object_or_404(visible_uploads(request.access), pk=pk), Flow.of(request)
    action = request.POST.get("action")
    if upload.is_confirmed:
        return _confirmed(request, upload)
    if action == "discard":
        services.delete_upload(upload)
        return _go_on(request, "upload-new", kind=upload.kind, subject=upload.subject)
    if upload.state == State.READING:
        if action == "retry":
            services.read_again(upload, upload.options, request.user)
            return _go_on(request, "upload-review", pk)
        return render(request, "uploads/reading.html", {"upload": upload, "flow": flow})

    form = ReviewForm(upload, request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            _apply(request, form, upload, confirming=action == "confirm")
            return _go_on(request, "upload-review", pk)
        except InputError as error:
            add_problems(form, error)
    shown = ReviewForm(upload) if form.is_stale else form
    context = {"upload": upload, "flow": flow, "form": shown, "was_stale": form.is_stale}
    return render(request, "uploads/review.html", context | presentation.understood(upload))


def _apply(request: CompanyRequest, form: ReviewForm, upload: Upload, *, confirming: bool) -> None:
    """Corrections are always shown before they can be confirmed."""
    services.rename(upload, form.cleaned_data["name"])
    if confirming and not form.has_corrections:
        services.confirm(upload, form.cleaned_data["version"])
    else:
        services.read_again(upload, form.options, request.user)


def _confirmed(request: CompanyRequest, upload: Upload) -> HttpResponse:
    flow = Flow.of(request)
    if flow.embed:
        return render(request, "uploads/done.html", {"upload": upload, "label": services.label(upload)})
    if flow.next:
        target = urlsplit(flow.next)
        kept = [pair for pair in parse_qsl(target.query, keep_blank_values=True) if pair[0] != "upload"]
        return HttpResponseRedirect(target._replace(query=urlencode([*kept, ("upload", upload.pk)])).geturl())
    context = {"upload": upload, "settings": ReviewForm(upload).as_read()} | presentation.understood(upload)
    return render(request, "uploads/confirmed.html", context)


@requires(Permission.MONITOR)
@require_POST
def delete(request: CompanyRequest, pk: int) -> HttpResponse:
    upload = get_object_or_404(visible_uploads(request.access), pk=pk)
    services.delete_upload(upload)
    messages.success(request, gettext("“%(name)s” was deleted.") % {"name": upload.name})
    return redirect_in(request, "upload-list")


@requires(Permission.MONITOR)
@require_safe
def download(request: CompanyRequest, pk: int) -> HttpResponseBase:
    originals = Original.objects.filter(upload__kind__in=allowed_kinds(request.access))
    original = get_object_or_404(originals, pk=pk)
    # Never shown in the browser, whatever it holds or is called.
    return FileResponse(
        original.content.open("rb"),
        as_attachment=True,
        filename=original.name,
        content_type="application/octet-stream",
    )
