from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from proposals.models import Revision
from proposals.revisions.changes import changes_between, previous_of
from tenants.access import CompanyRequest, Permission, requires


@requires(Permission.SELL)
@require_safe
def changes(request: CompanyRequest, revision_id: int) -> HttpResponse:
    revision = get_object_or_404(Revision, pk=revision_id, main=None)
    earlier = revision.proposal.revisions.filter(number__lt=revision.number)
    numbers = [str(number) for number in earlier.values_list("number", flat=True)]
    wanted = request.GET.get("since")
    before = earlier.get(number=wanted) if wanted and wanted in numbers else previous_of(revision)
    context = {
        "proposal": revision.proposal,
        "revision": revision,
        "before": before,
        "numbers": numbers,
        "options": changes_between(before, revision, request.access) if before else [],
    }
    return render(request, "proposals/closing/changes.html", context)
