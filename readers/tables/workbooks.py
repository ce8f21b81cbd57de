"""XLSX, ODS and XLS. A sheet is measured before it is loaded, because loading fills its whole rectangle."""

import io
import re
import zlib
from datetime import date, datetime, time, timedelta
from typing import IO, Any
from xml.parsers import expat
from zipfile import BadZipFile, ZipFile

from calculations.errors import InputError, refusal
from readers.tables.base import Cell, Limits, Table, table_of
from readers.tables.text import BLOCK, damaged_file

MOST_MEMBERS = 2000
_COLUMN = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)""")
_ROW = re.compile(rb"""\sr\s*=\s*["'][A-Za-z]*(\d{1,12})""")
_CELL_TAG = re.compile(rb"<(?:\w+:)?c[\s>/]")


def zipped_tables(content: bytes, limits: Limits) -> list[Table]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        _measure(content, limits)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        tables: list[Table] = []
        for name in workbook.sheet_names:
            rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for row in rows:
                row[:] = map(_cell, row)
            tables.append(table_of(name, rows, limits.without(tables)))  # type: ignore[arg-type]
    except (BadZipFile, CalamineError, EOFError, RuntimeError, OverflowError, zlib.error, expat.ExpatError):
        raise damaged_file() from None
    return tables


def _measure(content: bytes, limits: Limits) -> None:
    with ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        if len(members) > MOST_MEMBERS:
            raise damaged_file()
        limits.check_unpacked(sum(member.file_size for member in members))
        if not {"content.xml", "xl/workbook.xml"} & {name.lower() for name in archive.namelist()}:
            raise refusal("", "The file is an archive, not a workbook. Unpack it and send the files inside.")
        # Reading each member to its end also exposes one that lies about its size.
        for member in members:
            with archive.open(member) as file:
                if member.filename == "content.xml":
                    _OdsExtent(limits).measure(file)
                else:
                    _measure_xlsx(file, limits)


def _measure_xlsx(file: IO[bytes], limits: Limits) -> None:
    rows = columns = cells = 0
    tail = b""
    is_sheet = False
    while block := file.read(BLOCK):
        text, tail = tail + block, block[-40:]
        if is_sheet := is_sheet or b"sheetData" in text:
            # Formatted but empty cells and rows take no room when loaded.
            text = re.sub(rb"<(?:c|row) [^<>]*/>", b"", text)
            cells += len(_CELL_TAG.findall(text))
            rows = max([rows, *map(int, set(_ROW.findall(text)))])
            columns = max([columns, *map(_column_number, set(_COLUMN.findall(text)))])
            limits.check_size(rows, columns, cells)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[:6][::-1]))


class _OdsExtent:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.row = self.column = self.width = self.cells_before = self.filled_rows = 0

    def measure(self, file: IO[bytes]) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.StartDoctypeDeclHandler = self._refuse
        parser.ParseFile(file)

    def _refuse(self, *_declaration: object) -> None:
        raise damaged_file()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.cells_before += self.filled_rows * self.width
            self.row = self.width = self.filled_rows = 0
        elif tag == "table:table-row":
            self.row += self._count(attributes.get("table:number-rows-repeated", "1"))
            self.column = 0
        elif tag.endswith("table-cell"):
            self.column += self._count(attributes.get("table:number-columns-repeated", "1"))
            if any(key.startswith("office:") or key == "table:formula" for key in attributes):
                self.width, self.filled_rows = max(self.width, self.column), self.row
                self.limits.check_size(self.row + self.cells_before // self.width, self.width)

    def _count(self, text: str) -> int:
        if not re.fullmatch(r"[0-9]{1,12}", text):
            raise damaged_file()
        return int(text)


def legacy_tables(content: bytes, limits: Limits) -> list[Table]:
    """xlrd keeps rows ragged, so an XLS sheet can be measured without filling its rectangle."""
    import xlrd

    tables: list[Table] = []
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            on_demand=True,
            ragged_rows=True,
            logfile=io.StringIO(),
            ignore_workbook_corruption=True,
        )
        for index in range(book.nsheets):
            sheet, left = book.sheet_by_index(index), limits.without(tables)
            left.check_size(sheet.nrows, sheet.ncols)
            rows = [[_legacy_cell(cell, book.datemode) for cell in row] for row in sheet.get_rows()]
            tables.append(table_of(sheet.name, rows, left))
            book.unload_sheet(index)
    except InputError:
        raise
    except Exception:  # xlrd has no error type of its own for a file that is cut short.
        raise damaged_file() from None
    return tables


def _legacy_cell(cell: Any, date_mode: int) -> Cell:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_ERROR:
        return ""
    if cell.ctype != xlrd.XL_CELL_DATE:
        return _cell(cell.value)
    if cell.value <= 1:
        return _cell(timedelta(days=cell.value))
    return _cell(xlrd.xldate_as_datetime(cell.value, date_mode))


def _cell(value: Any) -> Cell:
    if type(value) is float:
        return value
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, date) and value.isoformat()[:10] in ("1899-12-31", "1900-01-01"):
        # A time of 24:00 is stored as day one of the calendar.
        clock = value.time() if isinstance(value, datetime) else time()
        value = datetime.combine(date.min, clock) - datetime.min + timedelta(1)
    if isinstance(value, datetime):
        return (value + timedelta(milliseconds=500)).isoformat(" ", "seconds")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return float(value)
