"""Which column of a sheet to read, or which to add up."""

from collections import defaultdict

import numpy as np

from calculations.errors import InputError, refusal
from calculations.notes import note
from readers.series import relevance as fit
from readers.series import vocabulary
from readers.series.model import ALL_COLUMNS, UNITS, Kind, Options
from readers.series.readings import COUNTERS, Readings, read_column
from readers.series.sheet import Column, Sheet, sample
from readers.tables.base import Doubt, fold, shown

AGREEMENT = 0.03
_PREFERENCE = ("energy", "daily_counter", "lifetime_counter", "power")


def offered(sheet: Sheet) -> list[Column]:
    return [column for column in sheet.columns if fit.is_energy_at_all(column.label)] or sheet.columns


def named(sheet: Sheet, name: str) -> list[Column]:
    exact = [column for column in sheet.columns if column.name == name]
    return exact or [column for column in sheet.columns if fold(column.name) == fold(name)][:1]


def best_relevance(sheet: Sheet, kind: Kind, options: Options) -> int:
    if options.column not in (None, ALL_COLUMNS):
        return fit.NAMED if named(sheet, options.column or "") else fit.WRONG
    return max((fit.relevance(column, kind) for column in sheet.columns), default=fit.WRONG)


def _examples(columns: list[Column]) -> list[tuple[str, str]]:
    return [(column.name, "; ".join(map(shown, sample(column.cells, 5)[1:4]))) for column in columns]


def choose(sheet: Sheet, kind: Kind, options: Options) -> list[Readings]:
    if options.column and options.column != ALL_COLUMNS:
        if found := named(sheet, options.column):
            return [read_column(found[0], sheet, kind, options)]
        question = note("doubt", "The file has no column “{column}”.", column=shown(options.column))
        raise Doubt(question, "column", _examples(offered(sheet)))
    levels: dict[int, list[Column]] = defaultdict(list)
    for column in sheet.columns:
        levels[fit.relevance(column, kind)].append(column)
    idle: list[Readings] = []
    for level in sorted(levels.keys() - {fit.WRONG}, reverse=True):
        candidates = [read_column(column, sheet, kind, options) for column in levels[level]]
        if any(np.nansum(np.abs(candidate.values)) > 0 for candidate in candidates) and not (
            idle and level < fit.NEAR
        ):
            return _among(candidates, kind, options)
        idle = idle or candidates[:1]
    if idle:
        return idle
    if not any(fit.is_energy_at_all(column.label) for column in sheet.columns):
        raise _no_energy(sheet)
    if kind == "load":
        question = note("doubt", "No column looks like consumption.")
    else:
        question = note("doubt", "No column looks like production.")
    raise Doubt(question, "column", _examples(offered(sheet)))


def _no_energy(sheet: Sheet) -> InputError:
    names = ", ".join(shown(column.name) for column in sheet.columns[:8])
    return refusal("", "No column holds energy or power. The file has: {columns}.", columns=names)


def _among(candidates: list[Readings], kind: Kind, options: Options) -> list[Readings]:
    if len(candidates) == 1:
        return candidates
    alive = [candidate for candidate in candidates if np.nansum(np.abs(candidate.values)) > 0]
    best = min(map(_rank, alive))
    rivals = [candidate for candidate in alive if _rank(candidate) == best]
    parts = [rival for rival in rivals if fit.is_part(rival.column)]
    if options.column == ALL_COLUMNS:
        return _largest_family(parts) if len(parts) > 1 else rivals
    wholes = [rival for rival in rivals if rival not in parts]
    if len(rivals) > 2:
        for rival in wholes or rivals:
            is_total = wholes or vocabulary.TOTAL.search(vocabulary.words(rival.column.name))
            if is_total and _agree(
                _amount(rival), sum(_amount(other) for other in parts or rivals if other is not rival)
            ):
                return [rival]
    if wholes and all(_agree(_amount(wholes[0]), _amount(other)) for other in wholes[1:]):
        if not parts or _amount(wholes[0]) >= (1 - AGREEMENT) * max(map(_amount, parts)):
            return [max(wholes, key=lambda whole: np.isfinite(whole.values).sum())]
    elif not wholes:
        group = _largest_family(parts)
        meters = kind == "load" and any(part.column.owner for part in group) and len(group) > 1
        if not meters and (len(group) == len(parts) or len(group) > 1):
            return group
    elif plant := _plant_figure(wholes):
        return [plant]
    question = note("doubt", "Several columns could be the one to read.")
    everything = [(ALL_COLUMNS, " + ".join(rival.column.name for rival in rivals[:4]))]
    raise Doubt(question, "column", _examples([rival.column for rival in rivals]) + everything)


def _largest_family(parts: list[Readings]) -> list[Readings]:
    families: dict[object, list[Readings]] = defaultdict(list)
    for part in parts:
        families[fit.family(part.column)].append(part)
    return max(families.values(), key=len)


def _plant_figure(wholes: list[Readings]) -> Readings | None:
    """Of figures that disagree, the only one called a total, if it is also the largest."""
    totals = [whole for whole in wholes if vocabulary.TOTAL.search(whole.column.words)]
    return totals[0] if len(totals) == 1 and totals[0] is max(wholes, key=_amount) else None


def _rank(readings: Readings) -> tuple[bool, bool, int, bool]:
    """A stated unit first; then energy as metered, unless the counter is too coarse to show the day's shape; then AC."""
    coarse = readings.value_kind in COUNTERS and readings.unit in ("MWh", "GWh")
    return (
        readings.unit is None,
        coarse,
        _PREFERENCE.index(readings.value_kind),
        not vocabulary.ALTERNATING_CURRENT.search(readings.column.words),
    )


def _amount(readings: Readings) -> float:
    values = readings.values[readings.values > 0] * UNITS[readings.unit or "kWh"]
    if readings.value_kind == "lifetime_counter" and len(values):
        return float(values[-1] - values[0])
    return float(values.sum())


def _agree(one: float, other: float) -> bool:
    return abs(one - other) <= AGREEMENT * max(one, other)
