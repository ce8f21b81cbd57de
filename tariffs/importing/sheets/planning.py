"""Compares a sheet's rows with one owner's versions. A version that the sheet lacks is left alone."""

from datetime import date, timedelta
from itertools import pairwise
from typing import Any

from calculations.errors import refusal
from readers.tables.base import shown
from tariffs.importing.plan import Change, Plan, assign
from tariffs.importing.sheets.checking import check_row
from tariffs.importing.sheets.layouts import LAYOUTS
from tariffs.importing.sheets.reading import SheetFindings, SheetRow
from tariffs.models import Distributor, PowerStep
from tenants.models import Company

Entry = tuple[Any, int]
"""A version and its line, which is zero if the sheet lacks it."""


def plan_sheet(findings: SheetFindings, company: Company | None) -> Plan:
    layout, plan = LAYOUTS[findings.market], Plan()
    distributors = {item.code: item for item in Distributor.objects.filter(country=findings.market)}
    timelines: dict[tuple, dict[date, Entry]] = {}
    for version in layout.model.objects.owned_by(company):
        timelines.setdefault(tuple(version.series.values()), {})[version.valid_from] = version, 0

    for row in findings.rows:
        values = dict(row.values)
        if "distributor" in values:
            values["distributor"] = _distributor(row, distributors)
        blank = layout.model(company=company, **{name: values[name] for name in layout.identity})
        timeline = timelines.setdefault(tuple(blank.series.values()), {})
        version, earlier_line = timeline.get(values["valid_from"], (blank, 0))
        if earlier_line:
            raise _overlap(earlier_line, row.line)
        if "distributor" in values:
            version.distributor = values["distributor"]
        change = assign(version, values)
        change.steps = _steps(version, row)
        timeline[version.valid_from] = version, row.line
        if change.values or change.steps:
            check_row(version, row.line)
            plan.changes.append(change)
        else:
            plan.unchanged += 1

    for timeline in timelines.values():
        for first, second in pairwise(timeline[start] for start in sorted(timeline)):
            plan.changes += _make_room(first, second)
    return plan


def _distributor(row: SheetRow, distributors: dict[str, Distributor]) -> Distributor:
    code = row.values["distributor"]
    if code not in distributors:
        raise refusal(
            "", "Line {line}: no distributor has the code “{code}”.", line=str(row.line), code=shown(code)
        )
    return distributors[code]


def _steps(version: Any, row: SheetRow) -> list[Change]:
    present = {step.kva: step for step in version.steps.all()} if version.pk and row.steps else {}
    changes = []
    for kva, prices in row.steps.items():
        change = assign(present.get(kva) or PowerStep(tariff=version), {"kva": kva} | prices)
        change.removed = change.row.price_per_day is None and change.row.price_all is None
        if not change.values or (change.removed and change.is_new):
            continue
        if not change.removed:
            check_row(change.row, row.line)
        changes.append(change)
    return changes


def _overlap(first: int, line: int) -> Exception:
    return refusal("", "The dates on lines {first} and {line} overlap.", first=str(first), line=str(line))


def _make_room(first: Entry, second: Entry) -> list[Change]:
    """A row ends the version before it, unless the sheet itself gives that one's dates."""
    (earlier, earlier_line), (later, later_line) = first, second
    if earlier.valid_to < later.valid_from or not (earlier_line or later_line):
        return []
    if earlier_line and later_line:
        raise _overlap(earlier_line, later_line)
    if earlier_line:
        raise refusal(
            "",
            "Line {line} runs into the version that starts on {start}. End it before then.",
            line=str(earlier_line),
            start=later.valid_from.isoformat(),
        )
    return [assign(earlier, {"valid_to": later.valid_from - timedelta(days=1)})]
