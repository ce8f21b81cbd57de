"""Who changed what in a row and in its bands, steps or hours."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Model
from django.utils.translation import gettext as _

from tariffs.admin.fields import label_of, value_text

MOST_RECORDS = 500


@dataclass(frozen=True)
class Change:
    when: datetime
    user: Any
    action: str
    values: list[tuple[str, str, str]]
    """Each field's label, old value and new value."""


def changes_of(row: Any, parts: list[type[Model]]) -> list[Change]:
    """Newest first."""
    changes = _changes(row.history.all(), type(row), "")
    for model in parts:
        key = next(field for field in model._meta.concrete_fields if field.related_model is type(row))
        records = model.history.filter(**{key.attname: row.pk})  # type: ignore[attr-defined]
        changes += _changes(records, model, str(model._meta.verbose_name))
    return sorted(changes, key=lambda change: change.when, reverse=True)[:MOST_RECORDS]


def _changes(records: Any, model: type[Model], part: str) -> list[Change]:
    actions = {"+": _("Added"), "~": _("Changed"), "-": _("Deleted")}
    columns = [field for field in model._meta.concrete_fields if field.editable and not field.primary_key]
    changes, last = [], dict[int, Any]()
    for record in records.select_related("history_user").order_by("history_date", "history_id"):
        previous, last[record.id] = last.get(record.id), record
        values = []
        for column in columns:
            old, new = (getattr(side, column.attname, None) for side in (previous, record))
            if record.history_type == "-":
                old, new = new, None
            if old != new and not (column.is_relation and None in (old, new)):
                values.append((label_of(column), value_text(column, old), value_text(column, new)))
        if values:
            action = actions[record.history_type]
            if part:
                action += f": {part}" if hasattr(model, "company") else f": {part} ({record.instance})"
            changes.append(Change(record.history_date, record.history_user, action, values))
    return changes
