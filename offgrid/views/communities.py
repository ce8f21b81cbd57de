from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calculations.errors import InputError
from offgrid import studies
from offgrid.forms import CommunityForm, ImportForm, add_file_problems
from offgrid.models import Community, Study
from offgrid.views.base import PAGE_SIZE, content_of, posted, study_page
from readers.communities import LIMITS, read_communities
from tenants.access import CompanyRequest, Permission, requires
from tenants.forms import add_problems
from tenants.routing import redirect_in
from ui import formats


def searched(request: CompanyRequest) -> str:
    return studies.name_key(request.GET.get("q", "").replace("\0", ""))[:200]


def _import(study: Study, form: ImportForm) -> int:
    replace = form.cleaned_data["replace"]
    known = studies.landmarks(study, but="communities" if replace else "")
    found = read_communities(
        *content_of(form.cleaned_data["file"], LIMITS), tier=form.cleaned_data["tier"], known=known
    )
    studies.check_room(len(found))
    studies.put_communities(study, found, replace=replace)
    return len(found)


@requires(Permission.SELL)
def community_list(request: CompanyRequest, pk: int) -> HttpResponse:
    study = get_object_or_404(Study, pk=pk)
    form = ImportForm(posted(request), request.FILES or None)
    if form.is_valid():
        try:
            count = formats.number(_import(study, form))
        except InputError as error:
            add_file_problems(form, error)
        else:
            messages.success(request, _("Communities imported: %(count)s.") % {"count": count})
            return redirect_in(request, "study-communities", pk)
    rows = study.communities.filter(key__contains=searched(request))
    page = Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
    return study_page(request, study, "communities", form=form, page=page, tab="communities")


def _edit(request: CompanyRequest, community: Community) -> HttpResponse:
    form = CommunityForm(request.company, community.values, posted(request), "")
    if form.is_valid():
        form.apply(community.values)
        try:
            studies.save_community(community)
        except InputError as error:
            add_problems(form, error)
        else:
            return redirect_in(request, "study-communities", community.study_id)
    return study_page(
        request, community.study, "community", form=form, community=community, tab="communities"
    )


@requires(Permission.SELL)
def new(request: CompanyRequest, pk: int) -> HttpResponse:
    return _edit(request, Community(study=get_object_or_404(Study, pk=pk), values={}))


@requires(Permission.SELL)
def edit(request: CompanyRequest, pk: int) -> HttpResponse:
    return _edit(request, get_object_or_404(Community, pk=pk))


@requires(Permission.SELL)
@require_POST
def delete(request: CompanyRequest, pk: int) -> HttpResponse:
    community = get_object_or_404(Community, pk=pk)
    studies.delete_community(community)
    return redirect_in(request, "study-communities", community.study_id)
