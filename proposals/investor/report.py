"""The internal PDF. It is rendered on request and never stored, so no link can lead to it."""

from django.utils import timezone
from django.utils.translation import gettext as _

from proposals.investor.presentation import Investment
from proposals.models import Proposal
from proposals.pdf.document import TEXT_WIDTH
from tenants.branding import palette
from ui.charts import chart_svg
from ui.pdf import render_pdf


def report_name(proposal: Proposal) -> str:
    return f"{proposal.company.slug}-{proposal}-investor-confidential.pdf"


def render_report(proposal: Proposal, investments: list[Investment]) -> bytes:
    def chart_height(investment: Investment) -> float:
        taken = 14.5 * len(investment.table.rows) + 34 * -(-len(investment.assumptions) // 4)
        return min(220, max(90, 460 - taken))

    context = {
        "proposal": proposal,
        "brand": proposal.company,
        "palette": palette(proposal.company.colour),
        "reference": _("Investor's report on proposal %(number)s") % {"number": proposal},
        "is_confidential": True,
        "today": timezone.localdate(),
        "pages": [(item, chart_svg(item.chart, TEXT_WIDTH, chart_height(item), 8)) for item in investments],
    }
    return render_pdf("proposals/investor/report.html", context)
