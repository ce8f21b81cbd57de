"""Spreadsheets for every export. A text is always stored as text: only `Cell.formula` is ever a formula."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from io import BytesIO
from typing import Any

import xlsxwriter
from django.http import FileResponse
from django.utils.text import slugify
from xlsxwriter.utility import xl_col_to_name

CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
LONGEST_NAME = 31
LONGEST_TEXT = 32_000
LINE_HEIGHT = 15
MOST_LINES = 18
A4 = 9

# The reader's spreadsheet puts in its own decimal and thousands marks.
GENERAL, WHOLE, PERCENT, MONTH = "General", "#,##0", "0.00%", "mm/yyyy"

LOOKS: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 15},
    "section": {"bold": True, "font_size": 12},
    "head": {"bold": True, "bg_color": "#E8ECEA", "bottom": 1, "valign": "vcenter"},
    "total": {"bold": True},
    "editable": {"font_color": "#0B3FBF", "bg_color": "#FFF6D6"},
    "note": {"font_color": "#555555"},
}

Value = str | float | date | None


def decimals(places: int) -> str:
    return f"{WHOLE}.{'0' * places}" if places else WHOLE


def letter(column: int) -> str:
    """Columns count from 0. Rows count from 1, as formulas name them."""
    return xl_col_to_name(column)


@dataclass(frozen=True)
class Cell:
    value: Value
    number_format: str = GENERAL
    formula: str = ""
    """In English and without `=`; never built from a user's text. `value` is its stored result."""
    look: str = "plain"
    align: str = ""
    """By default, right for whatever has a number format."""


def safe_sheet_name(wanted: str, taken: Sequence[str]) -> str:
    """One that Excel accepts, and that differs from those taken."""
    clean = " ".join(
        re.sub(r"[\[\]:*?/\\]", " ", "".join(c if c.isprintable() else " " for c in wanted)).split()
    )
    used = {name.casefold() for name in (*taken, "History")}
    count = 1
    while True:
        suffix = f" ({count})" if count > 1 else ""
        # The limit counts UTF-16 units.
        cut = clean.encode("utf-16-le")[: 2 * (LONGEST_NAME - len(suffix))].decode("utf-16-le", "ignore")
        name = (cut.strip("' ") or "_") + suffix
        if name.casefold() not in used:
            return name
        count += 1


class Sheet:
    """Filled from the top. `row` is the next one to be written, and may be moved."""

    def __init__(self, book: "Book", page: Any, widths: Sequence[float]) -> None:
        self._book, self._page, self._widths = book, page, widths
        self._cells: dict[tuple[int, int], Cell] = {}
        self.row = 1

    def add(self, *cells: Cell | Value) -> int:
        """Writes a row and gives its number."""
        lines = 1
        for column, given in enumerate(cells):
            cell = given if isinstance(given, Cell) else Cell(given)
            self._write(column, cell)
            if isinstance(cell.value, str):
                lines = max(lines, _lines(cell.value, self._widths[column]))
        self._page.set_row(self.row - 1, LINE_HEIGHT * lines + 2)
        self.row += 1
        return self.row - 1

    def heads(self, *texts: str, left: int = 1) -> None:
        """The first `left` stand over text, the rest over numbers."""
        self.add(
            *(Cell(text, look="head", align="left" if n < left else "right") for n, text in enumerate(texts))
        )

    def band(self, titles: Sequence[tuple[str, int]]) -> None:
        """A row of titles, each over so many columns."""
        column = 0
        for text, span in titles:
            self._spread(column, span, Cell(text, look="head", align="center"))
            column += span
        self.row += 1

    def paragraph(self, text: str, look: str = "note") -> None:
        """Across the sheet. Merged cells do not grow with their text, so the height is set here."""
        scale = LOOKS[look].get("font_size", 11) / 11
        self._page.set_row(self.row - 1, LINE_HEIGHT * scale * _lines(text, sum(self._widths) / scale) + 2)
        self._spread(0, len(self._widths), Cell(text, look=look))
        self.row += 1

    def section(self, title: str) -> None:
        self.row += 1
        self.paragraph(title, "section")

    def freeze(self, columns: int = 0) -> None:
        """The rows written so far stay in view, and head each printed page."""
        self._page.freeze_panes(self.row - 1, columns)
        self._page.repeat_rows(0, self.row - 2)
        if columns:
            self._page.repeat_columns(0, columns - 1)

    def span(self, column: int, first: int, last: int) -> str:
        """A range, as another sheet's formula names it."""
        return f"{self._prefix}{letter(column)}{first}:{letter(column)}{last}"

    def link(self, column: int, row: int) -> Cell:
        """A cell for another sheet that follows one already written here."""
        return replace(self._cells[column, row], formula=f"{self._prefix}{letter(column)}{row}", look="plain")

    @property
    def _prefix(self) -> str:
        return "'" + self._page.name.replace("'", "''") + "'!"

    def _spread(self, column: int, span: int, cell: Cell) -> None:
        if span > 1:
            self._page.merge_range(
                self.row - 1, column, self.row - 1, column + span - 1, "", self._book.style(cell)
            )
        if span:
            self._write(column, cell)

    def _write(self, column: int, cell: Cell) -> None:
        self._cells[column, self.row] = cell
        page, at, value, style = self._page, (self.row - 1, column), cell.value, self._book.style(cell)
        if cell.formula:
            page.write_formula(*at, f"={cell.formula}", style, value)
        elif value is None or value == "":
            page.write_blank(*at, None, style)
        elif isinstance(value, date):
            page.write_datetime(*at, value, style)
        elif not isinstance(value, str):
            page.write_number(*at, value, style)
        else:
            text = value[:LONGEST_TEXT].encode(errors="replace").decode()
            if text.startswith("<r>") and text.endswith("</r>"):
                # XlsxWriter would copy such a text into the file as markup. In pieces, it is escaped.
                page.write_rich_string(*at, text[0], text[1], text[2:], style)
            else:
                page.write_string(*at, text, style)


def _lines(text: str, width: float) -> int:
    return min(max(math.ceil(len(text) * 1.1 / width), 1), MOST_LINES)


class Book:
    def __init__(self) -> None:
        self._file = BytesIO()
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._styles: dict[tuple[str, str, str], Any] = {}

    def sheet(self, name: str, widths: Sequence[float]) -> Sheet:
        """`widths` has one for each column, in characters."""
        page = self._book.add_worksheet(safe_sheet_name(name, list(self._book.sheetnames)))
        for column, width in enumerate(widths):
            page.set_column(column, column, width)
        page.set_paper(A4)
        page.fit_to_pages(math.ceil(sum(widths) / 250), 0)
        page.set_footer("&L&A&R&P / &N")
        if sum(widths) > 180:
            page.set_landscape()
        return Sheet(self, page, widths)

    def style(self, cell: Cell) -> Any:
        align = cell.align or ("left" if cell.number_format == GENERAL else "right")
        key = (cell.number_format, cell.look, align)
        if key not in self._styles:
            usual = {"num_format": cell.number_format, "align": align, "valign": "top", "text_wrap": True}
            self._styles[key] = self._book.add_format(usual | LOOKS[cell.look])
        return self._styles[key]

    def content(self) -> bytes:
        """Ends the book."""
        self._book.close()
        return self._file.getvalue()


def download(content: bytes, name: str) -> FileResponse:
    """`name` may be any text, and has no extension."""
    filename = f"{slugify(name)[:80] or 'girassol'}.xlsx"
    return FileResponse(BytesIO(content), as_attachment=True, filename=filename, content_type=CONTENT_TYPE)
