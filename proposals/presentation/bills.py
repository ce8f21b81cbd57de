"""The first year's mean bill, rounded so that every sum a reader may check comes out."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from calculations.notes import Json
from ui import formats


@dataclass(frozen=True)
class BillLine:
    code: str
    label: str
    before: Decimal
    after: Decimal


@dataclass(frozen=True)
class MonthlyBill:
    before: Decimal
    after: Decimal
    lines: list[BillLine]

    @property
    def saving(self) -> Decimal:
        return self.before - self.after

    @property
    def share_saved(self) -> float:
        return float(self.saving / self.before) if self.before > 0 else 0


def rounded_to_total(parts: Sequence[float], total: Decimal, places: int) -> list[Decimal]:
    """Largest remainders: the parts nearest to the next cent take up the difference. Zero stays zero."""
    shown = [formats.rounded(part, places) for part in parts]
    movable = [index for index, part in enumerate(parts) if part] or [0]
    while missing := total - sum(shown):
        cent = Decimal(1).scaleb(-places).copy_sign(missing)
        shown[max(movable, key=lambda index: (Decimal(parts[index]) - shown[index]) / cent)] += cent
    return shown


def monthly_bill(result: Json) -> MonthlyBill:
    year, lines = result["years"][0], result["tariff"]["lines"]
    places = formats.currency_places(result["currency"])
    totals, columns = [], []
    for side in ("before", "after"):
        totals.append(formats.rounded(year[f"bill_{side}"] / 12, places))
        parts = [year[f"lines_{side}"].get(line["code"], 0) / 12 for line in lines]
        columns.append(rounded_to_total(parts, totals[-1], places))
    shown = [
        BillLine(line["code"], _(line["label"]), before, after)
        for line, before, after in zip(lines, *columns, strict=True)
        if before or after
    ]
    return MonthlyBill(totals[0], totals[1], shown)
