"""What an import would change, and the one place that writes it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from hashlib import sha256
from typing import Any, cast

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext
from simple_history.utils import bulk_create_with_history

from calculations.errors import InputError, refusal
from calculations.notes import Json, Note
from tariffs.models import Distributor
from tariffs.sources import source_text
from tenants.models import User
from ui import formats
from ui.notes import note_text

BATCH = 500
MOST_SHOWN = 500


@dataclass(slots=True)
class Change:
    row: Any
    """A tariff or a power step that holds the new values, not yet saved."""
    values: dict[str, tuple[Any, Any]]
    """Before and after, for each field that differs."""
    steps: list["Change"] = field(default_factory=list)
    removed: bool = False

    @property
    def is_new(self) -> bool:
        return self.row.pk is None


@dataclass
class Plan:
    changes: list[Change] = field(default_factory=list)
    unchanged: int = 0
    distributors: list[Distributor] = field(default_factory=list)
    """Those that the catalogue lacks."""
    warnings: list[Note] = field(default_factory=list)

    def counts(self) -> dict[str, int]:
        created = sum(change.is_new for change in self.changes)
        return {"created": created, "updated": len(self.changes) - created, "unchanged": self.unchanged}

    def fingerprint(self) -> str:
        """Differs if the plan does, so that only what was reviewed is applied."""
        digest = sha256()
        for change in self.changes:
            for part in (change, *change.steps):
                digest.update(repr((part.row.pk, part.values, part.removed)).encode())
        return digest.hexdigest()

    def summary(self) -> Json:
        """In the active language, with changes to existing tariffs first and then the newest."""
        ranked = sorted(self.changes, key=lambda change: (change.is_new, -change.row.valid_from.toordinal()))
        return self.counts() | {
            "new_distributors": [distributor.name for distributor in self.distributors],
            "warnings": [note_text(warning) for warning in self.warnings],
            "changes": [_described(change) for change in ranked[:MOST_SHOWN]],
            "changes_not_shown": max(len(ranked) - MOST_SHOWN, 0),
        }


def column_of(model: Any, name: str) -> models.Field:
    return cast(models.Field, model._meta.get_field(name))


def to_places(value: float | Decimal, places: int = 5) -> Decimal:
    return Decimal(str(value)).quantize(Decimal(10) ** -places, ROUND_HALF_UP)


def assign(row: Any, values: dict[str, Any]) -> Change:
    before = {name: getattr(row, name) if row.pk else None for name in values}
    for name, value in values.items():
        setattr(row, name, value)
    return Change(
        row, {name: (before[name], value) for name, value in values.items() if before[name] != value}
    )


def fault_on(line: int, error: ValidationError) -> InputError:
    faults = [
        text if name == NON_FIELD_ERRORS else f"{name}: {text}"
        for name, texts in error.message_dict.items()
        for text in texts
    ]
    return refusal("", "Line {line}: {fault}", line=str(line), fault=" ".join(faults))


def _described(change: Change) -> Json:
    named = ("distributor", "valid_from", *change.row.SERIES, *(["valid_to"] if change.is_new else []))
    fields = _fields(change, without=named)
    for step in change.steps:
        fields += _fields(step, without=["kva"], prefix=f"{step.row}: ")
    return {"tariff": change.row.title, "period": change.row.period, "new": change.is_new, "fields": fields}


def _fields(change: Change, without: Iterable[str], prefix: str = "") -> list[Json]:
    return [
        {
            "label": prefix + str(capfirst(column_of(change.row, name).verbose_name)),
            "before": _shown(before),
            "after": _shown(after),
        }
        for name, (before, after) in change.values.items()
        if name not in without and not (change.is_new and name == "confirmed" and after)
    ]


def _shown(value: Any) -> str:
    if isinstance(value, bool):
        return gettext("Yes") if value else gettext("No")
    if isinstance(value, date):
        return formats.day(value, "short")
    if isinstance(value, Decimal):
        return formats.short_number(value)
    return "" if value is None else source_text(str(value))


def write(plan: Plan, user: User | None, reason: str) -> None:
    """Call it in the transaction that made the plan. History keeps the user and the reason."""
    reason = reason[:100]
    new = [change.row for change in plan.changes if change.is_new]
    edits = [change for change in plan.changes if change.values and not change.is_new]
    for rows in (plan.distributors, new):
        for first in range(0, len(rows), BATCH):
            bulk_create_with_history(
                rows[first : first + BATCH], type(rows[0]), default_user=user, default_change_reason=reason
            )
    steps = [step for change in plan.changes for step in change.steps]
    for change in edits + steps:
        change.row._history_user, change.row._change_reason = user, reason
        if change.removed:
            change.row.refresh_from_db()  # History keeps the prices that it had.
            change.row.delete()
        else:
            change.row.save()
