"""How well a column's header fits what is wanted."""

import re

from readers.series import vocabulary as v
from readers.series.model import Kind
from readers.series.sheet import Column

WRONG, UNKNOWN, PARTIAL, PLAUSIBLE, NEAR, NAMED, BILLED = range(7)


def relevance(column: Column, kind: Kind) -> int:
    own = _of_label(column.label, kind)
    if column.above and own in (UNKNOWN, PLAUSIBLE) and _tells_direction(v.words(column.above)):
        return _of_label(f"{column.above} {column.label}", kind)
    return own


def _tells_direction(words: str) -> bool:
    return any(
        pattern.search(words)
        for pattern in (v.PRODUCTION, v.CONSUMPTION, v.EXPORT, v.IMPORT, v.SELF_USED, v.STORAGE)
    )


def is_energy_at_all(label: str) -> bool:
    words = v.words(label)
    if v.has_foreign_unit(label) or (
        v.ELECTRICAL.search(words) and not v.unit_in(label) and not v.POWER.search(words)
    ):
        return False
    return not v.NOT_ENERGY.search(re.sub(r"\bfeed in\b", "feed", words))


def _of_label(label: str, kind: Kind) -> int:
    words = v.words(label)
    interval_free = re.sub(r"\d+ ?min\b", "", words)
    if not is_energy_at_all(label) or v.EXTREME.search(interval_free):
        return WRONG
    if any(pattern.search(words) for pattern in (v.STORAGE, v.SELF_USED, v.EXPORT)):
        return WRONG
    produced, consumed, imported = (
        pattern.search(words) for pattern in (v.PRODUCTION, v.CONSUMPTION, v.IMPORT)
    )
    if kind == "production":
        if imported or (consumed and not (produced and consumed[0] in ("home", "house"))):
            return WRONG
        if v.DIRECT_CURRENT.search(words):
            return PARTIAL
        if produced or (
            v.ALTERNATING_CURRENT.search(words) and v.POWER.search(words) and not v.GRID.search(words)
        ):
            return NAMED
        if v.GRID.search(words):
            return WRONG if "meter" not in words else UNKNOWN
    elif produced:
        return WRONG
    elif imported:
        return NEAR
    elif consumed:
        return BILLED if v.BILLED.search(words) else NEAR if v.GRID.search(words) else NAMED
    plausible = v.unit_in(label) or any(pattern.search(words) for pattern in (v.ENERGY, v.POWER, v.GENERIC))
    return PLAUSIBLE if plausible else UNKNOWN


def is_part(column: Column) -> bool:
    """One of several inverters, phases or tariff periods, going by its name."""
    if column.owner:
        return not v.SUMMARY.fullmatch(v.words(column.owner))
    name = re.sub(r"\d+ ?min\w*", "", v.words(column.name))
    return "|" in column.name or " · " in column.name or bool(v.PART.search(name))


def family(column: Column) -> tuple[object, ...]:
    """Equal for columns that measure the same thing on different parts."""
    patterns = (v.PRODUCTION, v.CONSUMPTION, v.IMPORT, v.POWER, v.TODAY, v.COUNTER, v.MEAN)
    words = v.words(column.label.partition("|")[0])
    return tuple(
        re.sub(r"\d", "", found[0]) if (found := pattern.search(words)) else "" for pattern in patterns
    )
