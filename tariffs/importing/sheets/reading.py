"""Turns a sheet's cells into the fields' own types."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.db import models

from calculations.errors import refusal
from readers.tables import Cell, Record, fold, text_of
from readers.tables.base import shown
from tariffs.importing.dates import settle_date_order
from tariffs.importing.plan import column_of, to_places
from tariffs.importing.sheets.exporting import FORMULA_STARTS
from tariffs.importing.sheets.layouts import LAYOUTS, STEP_FIELDS, STEP_HEADING, STEP_UNITS, Layout

ANSWERS = dict.fromkeys(("yes", "sim", "si", "true", "verdadeiro", "verdadero", "1"), True) | dict.fromkeys(
    ("no", "nao", "false", "falso", "0"), False
)
TOO_LARGE = 10**7


@dataclass(slots=True)
class SheetRow:
    line: int
    values: dict[str, Any]
    """Only the fields that have a column. The distributor is its code."""
    steps: dict[Decimal, dict[str, Decimal | None]] = field(default_factory=dict)


@dataclass
class SheetFindings:
    market: str
    rows: list[SheetRow]


def sheet_columns(market: str, header: list[Cell]) -> dict[str, list[str]]:
    """Refuses a heading that it does not know: a mistyped one would silently leave its prices out."""
    layout = LAYOUTS[market]
    columns: dict[str, list[str]] = {}
    names = {fold(name): name for name in layout.fields}
    for heading in filter(None, map(text_of, header)):
        bare, _bracket, unit = heading.replace("[", "(").partition("(")
        is_step = market == "PT" and STEP_HEADING.match(heading)
        key = heading if is_step else names.get(fold(bare))
        if key is None or key in columns:
            raise refusal("", "The column “{column}” is unknown or repeated.", column=shown(heading))
        expected = None if is_step else layout.unit(key)
        if expected and "mwh" in fold(unit):
            raise refusal("", "The column “{column}” must be in {unit}.", column=heading, unit=expected)
        columns[key] = [heading]
    return columns


def read_sheet(market: str, records: Iterator[Record], date_order: str | None) -> SheetFindings:
    layout = LAYOUTS[market]
    fields, rows = layout.fields, []
    for record in records:
        if not record.sheet.orders:
            settle_date_order(record, ("valid_from", "valid_to"), date_order)
        row = SheetRow(
            record.line, {name: _value(record, layout, name) for name in fields if record.has(name)}
        )
        for key in record.sheet.places:
            if step := STEP_HEADING.match(key):
                name = STEP_FIELDS[step[1].lower()]
                kva = to_places(Decimal(step[2].replace(",", ".")), 2)
                row.steps.setdefault(kva, {})[name] = _number(record, key, STEP_UNITS[name], 5)
        rows.append(row)
    return SheetFindings(market, rows)


def _value(record: Record, layout: Layout, name: str) -> Any:
    column, text = column_of(layout.model, name), record.text(name)
    if not text and not column.blank and (name in layout.required or not column.has_default()):
        raise refusal(
            "", "Line {line}: {column} is empty.", line=str(record.line), column=record.heading(name)
        )
    if not text:
        return column.get_default()
    if isinstance(column, models.DecimalField) and (unit := layout.unit(name)):
        return _number(record, name, unit, column.decimal_places)
    if isinstance(column, models.DateField):
        return record.date(name) or _choice(record, name, {"YYYY-MM-DD": None})
    if isinstance(column, models.BooleanField):
        return _choice(record, name, ANSWERS, "yes, no")
    if column.choices:
        return _choice(record, name, {str(value): value for value, _label in column.flatchoices})
    if name in layout.identity:
        return text.lower()
    escaped = record.sheet.separator and text.startswith("'") and text[1:].startswith(FORMULA_STARTS)
    return text[1:] if escaped else text


def _choice(record: Record, name: str, choices: dict[str, Any], expected: str = "") -> Any:
    given = fold(re.sub(r"[.,]0+$", "", record.text(name)))
    for text, value in choices.items():
        if fold(text) == given:
            return value
    raise refusal(
        "",
        "Line {line}: {column} is “{value}”, but must be one of: {expected}.",
        line=str(record.line),
        column=record.heading(name),
        value=shown(record.cell(name)),
        expected=expected or ", ".join(choices),
    )


def _number(record: Record, key: str, unit: str, places: int) -> Decimal | None:
    value = record.number(key)
    if value is None:
        return None
    if abs(value) >= TOO_LARGE:
        raise refusal(
            "",
            "Line {line}: {column} is “{value}”, which is no price in {unit}.",
            line=str(record.line),
            column=record.heading(key),
            value=shown(record.cell(key)),
            unit=unit,
        )
    return to_places(value / 100 if unit == "fraction" and "%" in record.text(key) else value, places)
