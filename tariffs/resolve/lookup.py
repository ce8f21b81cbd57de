from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any, TypeVar

from calculations.notes import Json, Note, Remarks, Unit, assumption, note, translatable
from tariffs.models import Distributor
from tariffs.models.base import Dated
from tariffs.places import Place
from tariffs.sources import source_note

LABELS: dict[str, tuple[str, Unit]] = {
    "te": (translatable("Energy tariff (TE), before tax"), "money/kWh"),
    "tusd": (translatable("Network tariff (TUSD), before tax"), "money/kWh"),
    "fio_b": (translatable("Fio B"), "money/kWh"),
    "pis": (translatable("PIS"), "share"),
    "cofins": (translatable("COFINS"), "share"),
    "icms": (translatable("ICMS"), "share"),
    "cosip": (translatable("Public lighting (COSIP)"), "money"),
    "tusd_icms_exempt": (translatable("Compensated TUSD is free of ICMS"), ""),
    "flag": (translatable("Tariff flag"), "money/kWh"),
    "fio_b_schedule": (translatable("Share of Fio B charged"), "share"),
}

D = TypeVar("D", bound=Dated)


@dataclass(frozen=True)
class Origin:
    source: Note
    confirmed: bool


@dataclass
class Lookup:
    """One quote's visit to the catalogue. `values` starts as what the quote gave and is filled in."""

    distributor: Distributor
    place: Place | None
    month_end: date
    values: Json
    remarks: Remarks

    @property
    def state(self) -> str:
        return self.place.state if self.place else self.distributor.state

    def lacks(self, *keys: str) -> bool:
        return any(key not in self.values for key in keys)

    def supply(self, key: str, value: Any, origin: Origin) -> None:
        if self.lacks(key):
            self.values[key] = value
            label, unit = LABELS[key]
            self.remarks.assume(
                assumption(f"tariff.{key}", label, value, unit, origin.source, confirmed=origin.confirmed)
            )

    def in_force(self, rows: Iterable[D]) -> D | None:
        """The latest that has started, or else the earliest known, which `origin` then flags."""
        dated = sorted(rows, key=lambda row: row.valid_from)
        started = [row for row in dated if row.valid_from <= self.month_end]
        return started[-1] if started else next(iter(dated), None)

    def origin(self, row: Dated) -> Origin:
        if row.confirmed and row.valid_from > self.month_end:
            month = row.valid_from.strftime("%Y-%m")
            return Origin(note("later_value", "Value of {month}, the earliest known", month=month), False)
        return Origin(source_note(row.source), row.confirmed)
