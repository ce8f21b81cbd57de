from offgrid.exports.report import Report
from offgrid.results.overview import overview
from offgrid.results.presentation import Presentation
from tenants.branding import logo_data_uri, palette
from ui.charts import chart_svg
from ui.pdf import render_pdf

MOST_ROWS = 150


def render(report: Report) -> bytes:
    company = report.company
    shown = Presentation(report.result, overview(report.document, report.result))
    return render_pdf(
        "offgrid/pdf/study.html",
        {
            "brand": company,
            "logo": logo_data_uri(company),
            "palette": palette(company.colour),
            "reference": report.title,
            "report": report,
            "shown": shown,
            "rows": [shown.row(0, rank, place) for rank, place in report.ranked()[:MOST_ROWS]],
            "levers": [lever | {"drawing": chart_svg(lever["chart"], 235, 105, 8)} for lever in shown.levers],
        },
    )
