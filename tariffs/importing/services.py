"""What the command, the admin pages and the download all call."""

from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from django.db import transaction

from calculations.errors import refusal
from calculations.notes import Json
from readers.tables import MEGABYTE, Cell, Limits, Record, fold, naming, read_records, stream_rows, text_of
from readers.tables.records import HEADER_WITHIN
from tariffs.importing.aneel import terms
from tariffs.importing.aneel.planning import plan_aneel
from tariffs.importing.aneel.reading import Findings, read_aneel
from tariffs.importing.plan import Plan, write
from tariffs.importing.sheets.layouts import LAYOUTS
from tariffs.importing.sheets.planning import plan_sheet
from tariffs.importing.sheets.reading import SheetFindings, read_sheet, sheet_columns
from tariffs.versions import lock_catalogue
from tenants import audit
from tenants.models import Company, User

LARGEST = 4096 * MEGABYTE
STREAMED = Limits(bytes=LARGEST, rows=30_000_000, unpacked_bytes=LARGEST)
# Workbooks, JSON and our own sheets are held in memory whole.
HELD = Limits(bytes=20 * MEGABYTE, rows=200_000, cells=5_000_000)
REPORT_EVERY = 20_000

Progress = Callable[[float], None]
Reading = Findings | SheetFindings


def largest_file(company: Company | None) -> int:
    return HELD.bytes if company else LARGEST


def read_file(
    path: Path,
    name: str,
    company: Company | None = None,
    progress: Progress = lambda fraction: None,
    date_order: str | None = None,
) -> Reading:
    """Tells ANEEL's files and our sheets apart by their headings. Touches no table."""
    with path.open("rb") as file, naming(name):
        size = path.stat().st_size
        limits = STREAMED if company is None and _is_text(file) else HELD
        limits.check_bytes(size)
        kind, header = _recognise(file, name, limits)
        file.seek(0)
        if kind in LAYOUTS:
            if company and kind != company.market:
                raise refusal("", "These tariffs are for another country than the company's.")
            columns = sheet_columns(kind, header)
            records = read_records(file, name, columns, LAYOUTS[kind].required, HELD)
            return read_sheet(kind, records, date_order)
        if company:
            raise refusal("", "ANEEL's files go into the shared catalogue, which the platform's staff keep.")
        columns = terms.COLUMNS | (terms.COMPONENT_COLUMNS if kind == "components" else terms.TARIFF_COLUMNS)
        required = [key for key in columns if key not in terms.OPTIONAL]
        is_cut = limits is STREAMED and _ends_inside_quotes(file, size)
        records = read_records(file, name, columns, required, limits)
        return read_aneel(_followed(records, lambda: progress(file.tell() / size), is_cut), date_order)


def _ends_inside_quotes(file: BinaryIO, size: int) -> bool:
    """A file cut at `"316,9` would otherwise give a plausible price."""
    is_gzip = file.read(2) == b"\x1f\x8b"
    file.seek(max(size - 4096, 0))
    last_line = file.read().rpartition(b"\n")[2]
    file.seek(0)
    return not is_gzip and last_line.count(b'"') % 2 == 1


def _is_text(file: BinaryIO) -> bool:
    head = file.read(200).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    file.seek(0)
    return not head.startswith((b"PK\x03\x04", b"\xd0\xcf", b"{", b"[", b"<"))


def _recognise(file: BinaryIO, name: str, limits: Limits) -> tuple[str, list[Cell]]:
    for _line, cells in islice(stream_rows(file, name, limits), HEADER_WITHIN * 10):
        names = {fold(text_of(cell).partition("(")[0]).replace(" ", "") for cell in cells}
        if names & {"dsccomponentetarifario", "vlrcomponentetarifario"}:
            return "components", cells
        if names & {"vlrtusd", "vlrte"}:
            return "tariffs", cells
        if "validfrom" in names:
            return "CO" if "voltagelevel" in names else "PT" if "code" in names else "BR", cells
    raise refusal(
        "", "This is neither one of ANEEL's tariff or component files nor an exported tariff sheet."
    )


def _followed(records: Iterator[Record], report: Callable[[], None], is_cut: bool) -> Iterator[Record]:
    record = None
    for count, record in enumerate(records, 1):
        if count % REPORT_EVERY == 0:
            report()
        yield record
    if record and is_cut:
        raise refusal("", "Line {line} is cut short.", line=str(record.line))


def _plan(reading: Reading, company: Company | None) -> Plan:
    return plan_sheet(reading, company) if isinstance(reading, SheetFindings) else plan_aneel(reading)


def preview(reading: Reading, company: Company | None = None) -> Json:
    plan = _plan(reading, company)
    return plan.summary() | {"fingerprint": plan.fingerprint(), "applied": False}


@transaction.atomic
def apply(
    reading: Reading,
    name: str,
    company: Company | None = None,
    user: User | None = None,
    reviewed: str | None = None,
) -> Json:
    """All or nothing. Given a preview's fingerprint, it applies nothing if the changes are no longer those."""
    lock_catalogue(company)
    plan = _plan(reading, company)
    fingerprint = plan.fingerprint()
    outcome = plan.summary() | {"fingerprint": fingerprint, "applied": reviewed in (None, fingerprint)}
    if outcome["applied"]:
        with audit.acting_as(user):
            write(plan, user, name)
            if company and plan.changes:
                audit.record_many(audit.Action.IMPORTED, company, "tariff", len(plan.changes))
    return outcome
