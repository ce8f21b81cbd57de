"""A study's result as a file."""

from offgrid.exports import geojson, pdf, workbook
from offgrid.exports.report import Report
from ui.workbook import CONTENT_TYPE

CONTENT_TYPES = {"pdf": "application/pdf", "xlsx": CONTENT_TYPE, "geojson": "application/geo+json"}

__all__ = ["CONTENT_TYPES", "Report", "render"]


def render(form: str, report: Report) -> bytes:
    return {"pdf": pdf.render, "xlsx": workbook.render, "geojson": geojson.render}[form](report)
