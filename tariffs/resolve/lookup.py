import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any, TypeVar

from calculations.errors import InputError, refusal
from calculations.notes import Json, Note, Remarks, assumption, note
from tariffs.models.base import Dated
from tariffs.models.owned import Priced
from tariffs.places import Place
from tariffs.resolve.labels import LABELS
from tariffs.sources import SHIPPED_SOURCES, source_note
from tenants.models import Company

D = TypeVar("D", bound=Dated)
P = TypeVar("P", bound=Priced)


@dataclass(frozen=True)
class ResolvedTariff:
    section: Json
    name: str
    version_id: int | None
    """None when the quote gave every price of a tariff that the catalogue lacks."""
    fingerprint: str
    """Changes when any value taken from the catalogue does."""
    version_label: str


@dataclass(frozen=True)
class Origin:
    source: Note
    confirmed: bool


@dataclass
class Lookup:
    """One quote's visit to the catalogue. `values` starts as what the quote gave and is filled in.

    A key may be one level deep, such as `peak.te`.
    """

    company: Company | None
    place: Place | None
    month_end: date
    today: date
    values: Json
    remarks: Remarks
    supplied: Json = field(default_factory=dict)

    def has(self, key: str) -> bool:
        parent, _, child = key.partition(".")
        if not child or not isinstance(self.values.get(parent), dict):
            # A group of the wrong type counts as given, so that the engine refuses it.
            return parent in self.values
        return self.values[parent].get(child) is not None

    def lacks(self, *keys: str) -> bool:
        return not all(map(self.has, keys))

    def supply(self, key: str, value: Any, origin: Origin | None = None) -> None:
        """With an origin, the value is listed among the quote's assumptions."""
        if self.has(key):
            return
        parent, _, child = key.partition(".")
        self.values[parent] = self.values.get(parent, {}) | {child: value} if child else value
        self.supplied[key] = value
        if origin and key in LABELS:
            self.cite(key, value, origin)

    def cite(self, key: str, value: Any, origin: Origin) -> None:
        label, unit = LABELS[key]
        self.remarks.assume(
            assumption(f"tariff.{key}", label, value, unit, origin.source, confirmed=origin.confirmed)
        )

    def choose(self, key: str, choices: Iterable[Any], default: Any) -> Any:
        """Takes out a key that selects from the catalogue."""
        value, allowed = self.values.pop(key, default), list(choices)
        if isinstance(value, bool) or value not in allowed:
            expected = ", ".join(map(str, allowed))
            raise refusal(f"tariff.{key}", "This must be one of: {expected}.", expected=expected)
        return value

    def in_force(self, rows: Iterable[D]) -> D | None:
        """The latest that has started, a company's own first; or else the earliest, which `origin` flags."""
        dated = sorted(rows, key=lambda row: (row.valid_from, _is_own(row)))
        started = [row for row in dated if row.valid_from <= self.month_end]
        if started:
            return max(started, key=lambda row: (_is_own(row), row.valid_from))
        return next(iter(dated), None)

    def version(self, rows: Iterable[P]) -> P | None:
        """As `in_force`, except that a company's own gives way once it has ended and the shared one has not."""
        versions = list(rows)
        chosen = self.in_force(versions)
        shared = self.in_force(row for row in versions if not _is_own(row))
        if not (chosen and shared and shared.valid_from <= self.month_end):
            return chosen
        return shared if chosen.valid_to < min(self.month_end, shared.valid_to) else chosen

    def origin(self, row: Dated) -> Origin:
        if row.confirmed and row.valid_from > self.month_end:
            month = row.valid_from.strftime("%Y-%m")
            return Origin(note("later_value", "Value of {month}, the earliest known", month=month), False)
        return Origin(source_note(row.source), row.confirmed)

    def price_origin(self, version: Priced) -> Origin:
        end = version.valid_to.isoformat()
        source = note("catalogue", "{source}, valid until {end}", source=version.source, end=end)
        if version.source in SHIPPED_SOURCES:
            source = source_note(version.source)
        return Origin(source, version.confirmed and not version.has_expired(self.today))

    def check_started(self, version: Priced, name: str) -> None:
        if version.valid_from > self.month_end:
            raise refusal(
                "start",
                "The catalogue's first {distributor} tariff is from {first}. Choose that month or a later one.",
                distributor=name,
                first=version.valid_from.isoformat(),
            )

    def warn_if_expired(self, version: Priced, name: str) -> None:
        if version.has_expired(self.today):
            self.remarks.warn(
                note(
                    "tariff_expired",
                    "The {distributor} tariff used here expired on {end}. Check its prices against a recent bill.",
                    distributor=name,
                    end=version.valid_to.isoformat(),
                )
            )

    def resolved(self, rule: str, name: str, version: Priced | None) -> ResolvedTariff:
        if self.values.get("rule", rule) != rule:
            raise refusal("tariff.rule", "This catalogue tariff follows the rule {rule}.", rule=rule)
        fingerprint = hashlib.sha256(json.dumps(self.supplied, sort_keys=True).encode()).hexdigest()[:16]
        section = {"rule": rule, "name": name} | self.values
        label = f"{name}, {version.period}" if version else name
        return ResolvedTariff(section, name, version.pk if version else None, fingerprint, label)


def not_served(name: str, place: Place) -> InputError:
    return refusal(
        "site.place",
        "There is no {distributor} tariff for {town}, {state}. Check the town or the distributor.",
        distributor=name,
        town=place.name,
        state=place.state,
    )


def _is_own(row: Dated) -> bool:
    return getattr(row, "company_id", None) is not None
