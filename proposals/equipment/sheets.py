"""Reads a supplier's spreadsheet into rows of plain values, in the catalogue's own units."""

import re
from typing import Any, TypedDict

from django.core.files.uploadedfile import UploadedFile

from calculations.errors import InputError, refusal
from calculations.notes import Json
from proposals.equipment.kinds import KINDS
from proposals.equipment.vocabulary import COLUMNS, is_hybrid, kind_named
from readers.tables import MEGABYTE, Doubt, Limits, Record, is_missing, read_records
from ui.notes import note_text

LIMITS = Limits(bytes=5 * MEGABYTE, rows=2000, columns=100)
TEXTS = ("manufacturer", "model", "panel", "inverter")
# With no unit, an inverter's power is in kW under the first, in W from the second, and in doubt between them.
SURELY_KW, SURELY_W = 300, 1000
# No panel loses under 0.02% a degree, or over 2%, so the size tells a percentage from a fraction.
LEAST_PERCENT_PER_DEGREE = 0.02


class Row(TypedDict):
    line: int
    kind: str
    """Empty for goods that the catalogue does not hold, such as cables."""
    values: Json
    fault: str


def read_rows(file: UploadedFile, kind: str = "", decimal_mark: str = "") -> list[Row]:
    """`kind` is that of the rows that name none."""
    LIMITS.check_bytes(file.size or 0)
    records = read_records(
        file.read(), file.name or "", COLUMNS, ["model"], LIMITS, decimal_mark=decimal_mark or None
    )
    # A lone cell is a section's title or a footnote.
    rows = [_row(record, kind) for record in records if sum(cell != "" for cell in record.cells) > 1]
    if not rows:
        raise refusal("", "The file lists no equipment.")
    return rows


def _row(record: Record, usual_kind: str) -> Row:
    named = record.text("kind")
    # Where the user has said what the file lists, its "type" may be a technology, such as "bifacial".
    kind = (kind_named(named) if named else "") or usual_kind
    row = Row(line=record.line, kind=kind, values={"model": record.text("model")}, fault="")
    try:
        if kind:
            row["values"] = _values(record, kind)
        elif not named:
            raise refusal(
                "", "The kind of equipment is missing. Add a Type column, or say what the file lists."
            )
    except Doubt as doubt:
        raise refusal(
            "decimal_mark", doubt.problems[0].note.template, **doubt.problems[0].note.values
        ) from None
    except InputError as error:
        row["fault"] = note_text(error.problems[0].note)
    return row


def _values(record: Record, kind: str) -> Json:
    """A blank cell gives no key, and so changes nothing."""
    values: dict[str, Any] = {}
    for name in KINDS[kind].form.base_fields:
        column = _column(record, name)
        if column not in COLUMNS or record.text(column) == "" or is_missing(record.cell(column)):
            continue
        if name in TEXTS:
            values[name] = " ".join(record.text(column).split())
        elif (number := record.number(column)) is not None:
            values[name] = _in_own_unit(name, number, f"{record.text(column)} {record.heading(column)}")
    if kind == "offgrid-inverters" and is_hybrid(record.text("kind")):
        values["is_hybrid"] = True
    return values


def _column(record: Record, name: str) -> str:
    if name in ("power_w", "power_kw"):
        return next((key for key in (name, "power_w", "power_kw") if record.text(key)), "power")
    return name


def _in_own_unit(name: str, number: float, words: str) -> float:
    if name in ("power_w", "power_kw"):
        watts = _watts(name, number, words)
        return watts if name == "power_w" else watts / 1000
    if name == "capacity_ah" and re.search(r"wh\b", words.lower()):
        raise refusal("", "Give the battery's capacity in Ah.")
    if name.endswith("_years") and re.search(r"\b(mes|meses|months?|ciclos|cycles)\b", words.lower()):
        raise refusal("", "Give warranties and service life in years.")
    if name.endswith("coefficient"):
        return number / 100 if abs(number) >= LEAST_PERCENT_PER_DEGREE else number
    if name == "depth_of_discharge":
        return number / 100 if number > 1 else number
    return number


def _watts(name: str, number: float, words: str) -> float:
    if unit := re.search(r"(?<![a-z])(k?)(?:wp?|va)(?![a-z])", words.lower()):
        return number * 1000 if unit[1] else number
    if name == "power_w" or number >= SURELY_W:
        return number
    if number < SURELY_KW:
        return number * 1000
    raise refusal("", "A power of {power} may be in W or in kW. Write its unit.", power=number)
