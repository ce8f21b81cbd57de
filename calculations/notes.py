"""What the engine says to people: warnings, assumptions and their sources.

Texts are English templates with `{named}` values. They travel unrendered, so that a stored result can be
shown later in any language and with that language's numbers.
"""

from dataclasses import dataclass, field
from typing import Any, Literal

Json = dict[str, Any]
Unit = Literal["", "share", "money", "money/kWh", "kWh", "kg/kWh", "years", "degrees", "text"]


def translatable(text: str) -> str:
    """Marks a text for the translation catalogue."""
    return text


@dataclass(frozen=True)
class Note:
    code: str
    template: str
    values: Json = field(default_factory=dict)

    @property
    def message(self) -> str:
        return self.template.format(**self.values)

    def as_json(self) -> Json:
        return {"code": self.code, "message": self.message, "template": self.template, "values": self.values}


def note(code: str, template: str, /, **values: str | float) -> Note:
    """Numbers and ISO dates among the values are shown in the reader's locale; give a year as a string."""
    return Note(code, template, values)


GIVEN = note("given", "Set for this quote")
DEFAULT = note("default", "Usual value")


@dataclass(frozen=True)
class Assumption:
    key: str
    label: str
    value: Any
    unit: Unit
    source: Note
    confirmed: bool

    def as_json(self) -> Json:
        return vars(self) | {"source": self.source.as_json()}


def assumption(
    key: str, label: str, value: Any, unit: Unit = "", source: Note = GIVEN, *, confirmed: bool = True
) -> Assumption:
    """`key` is the document's path for the value. Unconfirmed values are flagged to seller and customer.

    A value is a number, a yes or no, a list of numbers, a list of bands, or with unit "text" a translatable.
    """
    return Assumption(key, label, value, unit, source, confirmed)


@dataclass
class Remarks:
    """Collects a quote's assumptions and warnings. The first word on a key stands."""

    assumptions: dict[str, Assumption] = field(default_factory=dict)
    warnings: list[Note] = field(default_factory=list)

    def assume(self, *assumptions: Assumption) -> None:
        for item in assumptions:
            self.assumptions.setdefault(item.key, item)

    def warn(self, warning: Note) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)
