"""The reports as a customer gets them: branded, and in their language."""

from dataclasses import replace

from django.utils import translation
from django.utils.text import slugify
from django.utils.translation import gettext as _

from calculations.confidential import public_result
from calculations.notes import Json
from monitoring.models import Plant
from monitoring.reports.facts import digest
from monitoring.reports.models import AnnualReview, ReportLink
from monitoring.reports.monthly import customer_language, report_of
from monitoring.reports.reviews import Evidence
from monitoring.reports.shown_month import ShownMonth
from monitoring.reports.shown_review import Part, ShownReview
from proposals.pdf.document import HALF_WIDTH, TEXT_WIDTH
from proposals.presentation.charts import chart_colour
from proposals.revisions.snapshot import COMPANY_KEYS
from tenants.branding import logo_data_uri, palette
from ui import formats
from ui.charts import chart_svg
from ui.pdf import render_pdf


def letterhead(plant: Plant) -> Json:
    company = plant.company
    return {
        "brand": {key: getattr(company, key) for key in COMPANY_KEYS} | {"logo": logo_data_uri(company)},
        "palette": palette(company.colour),
        "addressee": plant.client.name if plant.client else plant.name,
        "place": plant.place,
        "kwp": plant.kwp,
        "is_generated": plant.is_demo,
    }


def review_pdf(review: AnnualReview, *, is_internal: bool) -> tuple[bytes, str]:
    """With a name for the file. It is never stored, so no link can lead to the internal copy."""
    plant = review.plant
    assert review.result is not None
    result = review.result if is_internal else public_result(review.result)
    with translation.override(translation.get_language() if is_internal else customer_language(plant)):
        shown = ShownReview(result, chart_colour(plant.company.colour))
        reference = _("Annual review, year %(year)s") % {"year": review.year}
        context: Json = letterhead(plant) | {
            "shown": shown,
            "reference": reference,
            "is_confidential": is_internal,
            "is_stale": Evidence(plant).is_stale(review),
            "reviewed_at": review.reviewed_at,
            "drawing": chart_svg(shown.chart, TEXT_WIDTH, 135 if shown.money else 120, 8),
            "pages": [(part, _drawings(part)) for part in shown.parts],
        }
        marking = _("confidential") if is_internal else ""
        name = slugify(f"{reference} {context['addressee'][:40]} {marking}")
        return render_pdf("monitoring/reports/review_pdf.html", context), f"{name}.pdf"


def _drawings(part: Part) -> list[tuple]:
    """They take the height that the table leaves."""
    height = min(240, max(100, 470 - 12.6 * len(part.table.rows)))
    width = TEXT_WIDTH if len(part.charts) == 1 else HALF_WIDTH
    return [(replace(chart, caption=""), chart_svg(chart, width, height, 8)) for chart in part.charts]


def month_context(link: ReportLink) -> Json:
    """In the active language."""
    return letterhead(link.plant) | {
        "shown": ShownMonth(report_of(link), chart_colour(link.plant.company.colour)),
        "reference": _("Solar report, %(month)s") % {"month": formats.month(link.month)},
    }


def month_pdf(link: ReportLink) -> tuple[bytes, str]:
    """Rendered on the first download, and again only when what it shows has changed."""
    with translation.override(customer_language(link.plant)):
        context = month_context(link)
        if link.pdf_digest != (current := digest(context | {"shown": link.digest})):
            drawing = chart_svg(
                context["shown"].chart, TEXT_WIDTH, 190 if context["shown"].totals else 160, 8
            )
            link.pdf = render_pdf("monitoring/reports/month_pdf.html", context | {"drawing": drawing})
            ReportLink.objects.filter(pk=link.pk).update(pdf=link.pdf, pdf_digest=current)
    return bytes(link.pdf), slugify(context["reference"]) + ".pdf"
