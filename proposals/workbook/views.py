from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from calculations.errors import InputError
from proposals.models import Proposal
from proposals.workbook.services import proposal_workbook
from tenants.access import CompanyRequest, Permission, requires
from ui.workbook import download


@requires(Permission.SELL)
@require_safe
def proposal_xlsx(request: CompanyRequest, proposal_id: int) -> HttpResponseBase:
    try:
        return download(*proposal_workbook(get_object_or_404(Proposal, pk=proposal_id), request.access))
    except InputError as error:
        return render(request, "proposals/pdf/no_preview.html", {"problems": error.problems}, status=409)
