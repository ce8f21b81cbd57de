"""What a supplier's rows would change in the catalogue, and making all of those changes or none."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from calculations.errors import InputError
from proposals.equipment import services
from proposals.equipment.kinds import INVERTER, KINDS, KIT, PANEL, Kind
from proposals.equipment.sheets import Row
from proposals.equipment.starter import settings_for
from tenants.models import Company
from ui.formats import money
from ui.notes import note_text

# Of roof, gaps included. Price lists seldom give a panel's size.
USUAL_WATTS_PER_M2 = 200
NAMING = ("manufacturer", "model")


@dataclass
class Change:
    line: int
    kind: Kind
    item: Any
    is_new: bool
    values: dict[str, tuple[Any, Any]]
    """Each field's value before and after."""
    area_is_estimated: bool

    def described(self) -> list[tuple[str, str, str]]:
        fields: Any = self.kind.form(instance=self.item).fields

        def shown(name: str, value: Any) -> str:
            if isinstance(value, bool):
                return _("Yes") if value else _("No")
            if value and name in ("cost", "price"):
                return money(value, self.item.company.currency)
            if not isinstance(value, int | Decimal):
                return str(value or "")
            return f"{fields[name].prepare_value(value)} {fields[name].unit}".strip()

        return [
            (fields[name].label, "" if self.is_new else shown(name, old), shown(name, new))
            for name, (old, new) in self.values.items()
        ]


@dataclass
class Plan:
    changes: list[Change] = field(default_factory=list)
    unchanged: int = 0
    skipped: list[tuple[int, str]] = field(default_factory=list)
    faults: list[tuple[int, str]] = field(default_factory=list)

    @property
    def counts(self) -> dict[str, int]:
        new = sum(change.is_new for change in self.changes)
        return {"new": new, "changed": len(self.changes) - new, "unchanged": self.unchanged}


def _key(name: str) -> str:
    return "".join(name.casefold().split())


class _Planner:
    def __init__(self, company: Company) -> None:
        self.company, self.plan = company, Plan()
        self.by_name: dict[tuple[str, str], list[Any]] = {}
        for segment, kind in KINDS.items():
            for item in kind.model.objects.all():
                self._remember(segment, item)
        self.seen: dict[int, Row] = {}

    def _remember(self, segment: str, item: Any) -> None:
        for name in {_key(str(item)), _key(item.model)}:
            self.by_name.setdefault((segment, name), []).append(item)

    def _find(self, segment: str, name: str) -> Any:
        """By manufacturer and model, or by the model alone where only one item has it."""
        found = self.by_name.get((segment, _key(name)), [])
        found = [item for item in found if _key(str(item)) == _key(name)] or found
        if len(found) > 1:
            raise ValidationError(_("Several items in the catalogue are called “%s”.") % name[:100])
        return found[0] if found else None

    def add(self, row: Row) -> None:
        kind = KINDS[row["kind"]]
        if not row["values"].get("model"):
            raise ValidationError(_("The model is missing."))
        values = {name: self._cleaned(kind, name, value) for name, value in row["values"].items()}
        naming = {name: values.pop(name, "") for name in NAMING}
        item = self._find(kind.segment, " ".join(naming.values()).strip())
        if earlier := self.seen.get(id(item)):
            if earlier["values"] != row["values"]:
                raise ValidationError(_("Line %s lists the same item with other values.") % earlier["line"])
            return
        is_new = item is None
        if is_new:
            item = kind.model(company=self.company, **naming)
            self._remember(kind.segment, item)
        self.seen[id(item)] = row
        estimated = is_new and kind is PANEL and "power_w" in values and "footprint_m2" not in values
        if estimated:
            values["footprint_m2"] = max(
                round(Decimal(values["power_w"]) / USUAL_WATTS_PER_M2, 2), Decimal("0.1")
            )
        changed = {
            name: (old, new) for name, new in values.items() if (old := getattr(item, name, None)) != new
        }
        for name, value in values.items():
            setattr(item, name, value)
        _check_whole(kind, item)
        if is_new or changed:
            self.plan.changes.append(Change(row["line"], kind, item, is_new, changed, estimated))
        else:
            self.plan.unchanged += 1

    def _cleaned(self, kind: Kind, name: str, value: Any) -> Any:
        own = kind.model._meta.get_field(name)
        if own.is_relation:
            found = self._find((PANEL if name == "panel" else INVERTER).segment, value)
            if found is None:
                raise ValidationError(_("“%s” is neither in the catalogue nor in this file.") % value[:100])
            return found
        try:
            if isinstance(value, float):
                places = own.decimal_places if isinstance(own, models.DecimalField) else 6
                # The form's field states the limits in the units that people know.
                value = kind.form.base_fields[name].clean(Decimal(f"{value:.{places}f}"))
            return own.clean(value, None)
        except ValidationError as error:
            raise ValidationError(f"{capfirst(own.verbose_name)}: {error.messages[0]}") from None


def _check_whole(kind: Kind, item: Any) -> None:
    fields = map(kind.model._meta.get_field, kind.form.base_fields)
    missing = [
        str(own.verbose_name) for own in fields if not own.blank and getattr(item, own.name, None) is None
    ]
    if missing:
        raise ValidationError(_("A new item needs: %s.") % ", ".join(missing))
    try:
        services.check_voltages(item)
    except InputError as error:
        raise ValidationError(note_text(error.problems[0].note)) from None


def plan_import(company: Company, rows: list[Row]) -> Plan:
    """Saves nothing. Kits go last, since they may name panels and inverters from anywhere in the file."""
    settings_for(company)
    planner = _Planner(company)
    plan = planner.plan
    for row in sorted(rows, key=lambda row: row["kind"] == KIT.segment):
        if row["fault"]:
            plan.faults.append((row["line"], row["fault"]))
        elif not row["kind"]:
            plan.skipped.append((row["line"], row["values"]["model"]))
        else:
            try:
                planner.add(row)
            except ValidationError as error:
                plan.faults.append((row["line"], error.messages[0]))
    plan.faults.sort()
    return plan


@transaction.atomic
def import_rows(company: Company, rows: list[Row]) -> Plan:
    services.lock_lists(company)
    plan = plan_import(company, rows)
    if not plan.faults:
        for change in plan.changes:
            change.item.save()
        services.ensure_default_panel()
    return plan
