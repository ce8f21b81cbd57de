"""Reading the data files, each row once."""

import csv
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeVar

from django.db import models
from simple_history.utils import bulk_create_with_history

from tariffs.models import (
    ShippedRow,
)
from tariffs.models.owned import Priced

DATA = Path(__file__).parent.parent / "data"
ANSWERS = {"yes": True, "no": False, "": None}

Row = dict[str, str]
M = TypeVar("M", bound=models.Model)
P = TypeVar("P", bound=Priced)


def read_rows(file: str) -> list[Row]:
    with (DATA / f"{file}.csv").open(encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(lines))


def first_offer(file: str, rows: list[Row], *columns: str) -> list[Row]:
    """The rows that no earlier run has seen. From now on they count as seen."""
    seen = set(ShippedRow.objects.filter(key__startswith=f"{file}/").values_list("key", flat=True))
    keyed = [("/".join([file, *(row[column] for column in columns)]), row) for row in rows]
    ShippedRow.objects.bulk_create(ShippedRow(key=key) for key in {key for key, _ in keyed} - seen)
    return [row for key, row in keyed if key not in seen]


def absent(items: list[M], *fields: str) -> list[M]:
    """Those that staff have not entered already."""
    present = set(type(items[0])._default_manager.values_list(*fields)) if items else set()
    return [item for item in items if tuple(getattr(item, field) for field in fields) not in present]


def create(items: Iterable[M]) -> list[M]:
    new = list(items)
    return bulk_create_with_history(new, type(new[0]), default_change_reason="load_catalogue") if new else []


def number(text: str, divisor: int = 1) -> Decimal | None:
    return Decimal(text) / divisor if text else None


def sourced(row: Row) -> dict[str, Any]:
    return {"source": row["source"], "confirmed": ANSWERS[row.get("confirmed", "yes")]}


def dated(row: Row) -> dict[str, Any]:
    return sourced(row) | {"valid_from": date.fromisoformat(row["valid_from"])}


def not_overlapping(versions: list[P]) -> list[P]:
    """Those whose dates staff have not covered already."""
    kept = list(type(versions[0]).objects.all()) if versions else []
    return [new for new in versions if not any(old.overlaps(new) for old in kept)]
