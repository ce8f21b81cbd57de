"""Streams a file into its tariffs. Memory grows with the number of tariffs, never with the number of rows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from stdnum.br import cnpj

from calculations.errors import refusal
from calculations.notes import Note, note
from readers.tables import Record
from readers.tables.base import shown
from tariffs.importing.aneel import terms
from tariffs.importing.aneel.terms import Kind
from tariffs.importing.dates import settle_date_order
from tariffs.importing.plan import to_places

MOST_TARIFFS = 200_000
# In R$/MWh or R$/kW. The dearest peak TUSD is a few thousand.
HIGHEST = 20_000
LOWEST_TUSD = 1
DATES = ("start", "end", "published")


class Series(NamedTuple):
    cnpj: str
    modality: str
    subgroup: str
    social: bool


@dataclass(slots=True)
class Published:
    """One act's prices for one period, in the catalogue's units."""

    start: date
    end: date
    source: str
    line: int
    prices: dict[str, Decimal]


@dataclass
class Findings:
    tariffs: dict[Series, list[Published]] = field(default_factory=dict)
    """Each list is in the order of its starts."""
    names: dict[str, str] = field(default_factory=dict)
    warnings: list[Note] = field(default_factory=list)


class _Edition(NamedTuple):
    start: date
    act: tuple[tuple[int, int], str]
    end: date


Figures = dict[str, tuple[float, int]]
"""A price as the file gives it, and its line."""


def read_aneel(records: Iterator[Record], date_order: str | None) -> Findings:
    findings = Findings()
    found: dict[Series, dict[_Edition, Figures]] = {}
    sheet, count = None, 0
    for record in records:
        if record.sheet is not sheet:
            sheet, width = record.sheet, max(record.sheet.places.values()) + 1
            settled = settle_date_order(record, DATES, date_order or "dmy") or date_order
            if not settled and re.match(r"\d\d?[/-]\d\d?[/-]", record.text("start")):
                findings.warnings.append(note("day_first", "Dates were read as day, month, year."))
        if len(record.cells) < width:
            raise refusal("", "Line {line} is cut short.", line=str(record.line))
        # Rows that are left out are read too: damage there casts doubt on the rest.
        start, end, figures = *_period(record), _figures(record)
        if not figures:
            continue
        kind = terms.kind_of(*map(record.cell, terms.CATEGORIES))
        if kind is None or not (prices := _prices(record, kind, figures)):
            continue
        tax_id, edition = _tax_id(record, findings), _Edition(start, terms.act_of(record.text("act")), end)
        for modality in kind.modalities:
            editions = found.setdefault(Series(tax_id, modality, kind.subgroup, kind.social), {})
            count += edition not in editions
            _keep(editions.setdefault(edition, {}), prices, record.line)
        if count > MOST_TARIFFS:
            raise refusal("", "The file has more than {limit} tariffs.", limit=MOST_TARIFFS)
    if not found:
        raise refusal("", "No row is a “Tarifa de Aplicação” of a kind that the catalogue holds.")
    while found:
        series, editions = found.popitem()
        findings.tariffs[series] = _published(editions, findings)
    return findings


def _period(record: Record) -> tuple[date, date]:
    start, end = record.date("start"), record.date("end")
    if start is None or end is None:
        column = record.heading("start" if start is None else "end")
        raise refusal("", "Line {line}: {column} is empty.", line=str(record.line), column=column)
    if end < start:
        raise refusal("", "Line {line}: the end comes before the start.", line=str(record.line))
    return start, end


def _figures(record: Record) -> dict[str, float | None]:
    if not record.has("component"):
        return {"tusd": record.number("tusd"), "te": record.number("te")}
    value, component = record.number("value"), terms.COMPONENTS.get(terms.folded(record.cell("component")))
    return {component: value} if component else {}


def _prices(record: Record, kind: Kind, figures: dict[str, float | None]) -> dict[str, float]:
    """Keyed by the catalogue's field, or by the component where several add up to one."""
    line = str(record.line)
    if kind.item == "unknown":
        unit = shown(record.cell("unit"))
        raise refusal("", "Line {line}: the unit “{unit}” is neither MWh nor kW.", line=line, unit=unit)
    prices = {}
    for figure, value in figures.items():
        if not (name := _field(kind, figure)):
            continue
        key = figure if figure in terms.TARIFF_COLUMNS else "value"
        if value is None:
            raise refusal("", "Line {line}: {column} is empty.", line=line, column=record.heading(key))
        may_be_negative = name == "te_scee" or name == figure not in terms.TARIFF_COLUMNS
        lowest = LOWEST_TUSD if name.endswith("tusd") else -HIGHEST if may_be_negative else 0
        if not lowest <= value <= HIGHEST:
            raise refusal(
                "",
                "Line {line}: {column} is “{value}”, which is no price in {unit}.",
                line=line,
                column=record.heading(key),
                value=shown(record.cell(key)),
                unit="R$/kW" if name.endswith("demand_price") else "R$/MWh",
            )
        prices[name] = value
    return prices


def _field(kind: Kind, figure: str) -> str | None:
    match kind.item, figure:
        case "energy", "te" | "tusd":
            return kind.period + figure
        case "energy", terms.FIO_B:
            return f"{kind.period}fio_b"
        case "energy", _ if not kind.period:
            return figure
        case "scee", "te":
            return "te_scee"
        case "demand", "tusd" if kind.period != "intermediate_":
            return f"{kind.period}demand_price"
        case "generation", "tusd":
            return "generation_demand_price"
    return None


@lru_cache(maxsize=4096)
def _compact(text: str) -> str | None:
    """A spreadsheet drops the leading zeros, and may round the last digits away."""
    compact = re.sub(r"[ ./-]", "", re.sub(r"^'|[.,]0+$", "", text)).upper()
    if re.fullmatch(r"[0-9A-Z]{7,12}[0-9]{2}", compact) and not compact.endswith("00000"):
        return compact.zfill(14) if compact.isdigit() or cnpj.is_valid(compact) else None
    return None


def _tax_id(record: Record, findings: Findings) -> str:
    line, tax_id = str(record.line), _compact(record.text("cnpj"))
    if tax_id is None:
        raise refusal(
            "", "Line {line}: “{value}” is not a CNPJ.", line=line, value=shown(record.cell("cnpj"))
        )
    if tax_id not in findings.names:
        findings.names[tax_id] = " ".join(record.text("name").split())[:80] or cnpj.format(tax_id)
        if not cnpj.is_valid(tax_id) and len(findings.warnings) < 20:
            findings.warnings.append(
                note(
                    "cnpj", "Line {line}: the check digits of CNPJ {cnpj} are wrong.", line=line, cnpj=tax_id
                )
            )
    return tax_id


def _keep(figures: Figures, prices: dict[str, float], line: int) -> None:
    for name, value in prices.items():
        earlier, earlier_line = figures.setdefault(name, (value, line))
        if abs(earlier - value) > 0.005:
            raise refusal(
                "",
                "Lines {first} and {line} give different prices for the same tariff, dates and act.",
                first=str(earlier_line),
                line=str(line),
            )


def _published(editions: dict[_Edition, Figures], findings: Findings) -> list[Published]:
    """Where two start on one day, the later act wins, and within an act the longer period."""
    by_start: dict[date, Published] = {}
    for edition in sorted(editions):
        figures, source = editions[edition], edition.act[1]
        rival = by_start.get(edition.start)
        prices = (rival.prices if rival and rival.source == source else {}) | _in_kwh(figures, findings)
        line = min(line for _value, line in figures.values())
        by_start[edition.start] = Published(edition.start, edition.end, source, line, prices)
    return list(by_start.values())


def _in_kwh(figures: Figures, findings: Findings) -> dict[str, Decimal]:
    prices = {name: Decimal(str(value)) for name, (value, _line) in figures.items()}
    for total, names in terms.SUMS.items():
        parts = [prices.pop(name) for name in names if name in prices]
        if len(parts) == len(names):
            prices[total] = sum(parts, Decimal())
        elif parts:
            partial = note(
                "partial_sum",
                "Some tariffs have only a part of {components}. Their sum, which GD III pays, was left out.",
                components=", ".join(names),
            )
            if partial not in findings.warnings:
                findings.warnings.append(partial)
    return {
        name: to_places(value if name.endswith("demand_price") else value / 1000)
        for name, value in prices.items()
    }
