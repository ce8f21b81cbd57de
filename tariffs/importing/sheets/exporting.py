import csv
import io
from datetime import date
from decimal import Decimal
from typing import Any

from tariffs.importing.sheets.layouts import LAYOUTS, STEP_FIELDS, step_heading
from tariffs.models import Distributor, PowerStep
from tenants.models import Company
from ui.workbook import Book, Cell

FORMATS = ("xlsx", "csv")
# A spreadsheet runs a CSV text that starts with one of these, unless an apostrophe comes first.
FORMULA_STARTS = ("=", "+", "-", "@", "'")


def export_tariffs(market: str, company: Company | None, form: str) -> bytes:
    """The shared catalogue's versions, or else only the company's own."""
    headings, rows = _table(market, company)
    return _csv(headings, rows) if form == "csv" else _workbook(market, headings, rows)


def _table(market: str, company: Company | None) -> tuple[list[str], list[list[Any]]]:
    layout = LAYOUTS[market]
    fields, versions = layout.fields, layout.model.objects.owned_by(company)
    versions = versions.order_by(*layout.identity, "valid_from")
    headings = [layout.heading(name) for name in fields]
    if market != "PT":
        rows = versions.select_related("distributor").iterator()
        return headings, [[_plain(getattr(row, name)) for name in fields] for row in rows]
    # The shared steps too, so that a company's first sheet has their columns.
    steps = PowerStep.objects.filter(tariff__in=layout.model.objects.visible_to(company))
    columns = [(kva, word) for word in STEP_FIELDS for kva in sorted({step.kva for step in steps})]
    by_power = {(step.tariff_id, step.kva): step for step in steps}
    return headings + [step_heading(*column) for column in columns], [
        [_plain(getattr(row, name)) for name in fields]
        + [getattr(by_power.get((row.pk, kva)), STEP_FIELDS[word], None) for kva, word in columns]
        for row in versions
    ]


def _plain(value: Any) -> Any:
    if isinstance(value, Distributor):
        return value.code
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value


def _csv(headings: list[str], rows: list[list[Any]]) -> bytes:
    """With semicolons and decimal commas, as spreadsheets expect in all three markets."""
    text = io.StringIO()
    csv.writer(text, delimiter=";").writerows([headings, *([_text(value) for value in row] for row in rows)])
    return text.getvalue().encode("utf-8-sig")


def _text(value: Any) -> Any:
    if isinstance(value, Decimal):
        return f"{value:f}".replace(".", ",")
    return f"'{value}" if isinstance(value, str) and value.startswith(FORMULA_STARTS) else value


def _workbook(market: str, headings: list[str], rows: list[list[Any]]) -> bytes:
    book = Book()
    wide = {"distributor": 24, "code": 24, "name": 34, "source": 40, "modality": 14}
    sheet = book.sheet(market, [wide.get(text, max(len(text.split()[0]) + 2, 12)) for text in headings])
    sheet.add(*(Cell(text, look="head") for text in headings))
    sheet.freeze(1)
    for row in rows:
        sheet.add(*map(_cell, row))
    return book.content()


def _cell(value: Any) -> Cell:
    if isinstance(value, Decimal):
        return Cell(float(value), "0.00###")
    return Cell(value, "yyyy-mm-dd") if isinstance(value, date) else Cell(value)
