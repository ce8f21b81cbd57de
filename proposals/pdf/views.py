from io import BytesIO

from django.http import FileResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from calculations.errors import InputError
from proposals.models import Proposal, Revision
from proposals.pdf.services import pdf_name, preview_pdf, store_pdf
from tenants.access import CompanyRequest, Permission, requires


@requires(Permission.SELL)
@require_safe
def revision_pdf(request: CompanyRequest, revision_id: int) -> HttpResponseBase:
    """A seller need not wait for the job, and so also mends one that failed."""
    revision = store_pdf(get_object_or_404(Revision, pk=revision_id, proposal__client__erased_at=None))
    return FileResponse(revision.pdf.open("rb"), filename=pdf_name(revision))


@requires(Permission.SELL)
@require_safe
def proposal_preview_pdf(request: CompanyRequest, proposal_id: int) -> HttpResponseBase:
    try:
        content, name = preview_pdf(get_object_or_404(Proposal, pk=proposal_id))
    except InputError as error:
        return render(request, "proposals/pdf/no_preview.html", {"problems": error.problems}, status=409)
    return FileResponse(BytesIO(content), filename=name)
