"""Fills the extras that name the company's batteries or its other goods and work."""

from typing import Any, TypeVar

from calculations.document.money import MOST_EXTRAS, ExtraLine
from calculations.document.parsing import parse
from calculations.errors import refusal
from calculations.notes import Json
from proposals.models import Battery, Extra
from proposals.models.equipment import Equipment

ItemT = TypeVar("ItemT", bound=Equipment)
SOLD_AS_EXTRAS: list[type[Battery] | type[Extra]] = [Battery, Extra]


def find_item(model: type[ItemT], key: Any, path: str) -> ItemT:
    found = model.objects.filter(pk=key).first() if type(key) is int else None
    if found is None:
        raise refusal(path, "This equipment is not in the company's list.")
    return found


def resolve_extras(price: Json) -> float | None:
    """Returns their list price, or None if a catalogue item has no sale price.

    A line's own price takes the place of the catalogue's in the quote only.
    """
    lines, listed, is_known = price.get("extras"), 0.0, True
    for index, line in enumerate(lines[:MOST_EXTRAS] if isinstance(lines, list) else []):
        path = f"price.extras.{index}"
        item = _fill(line, path) if isinstance(line, dict) else None
        extra = parse(ExtraLine, line, path)
        usual = item.price if item else extra.unit_price
        # Its cost cannot stand in, because reps see the list price.
        is_known &= usual is not None
        listed += extra.quantity * float(usual or 0)
    return listed if is_known else None


def _fill(line: Json, path: str) -> Battery | Extra | None:
    model = next((model for model in SOLD_AS_EXTRAS if model.DOCUMENT_KEY in line), None)
    if model is None:
        return None
    item: Any = find_item(model, line.pop(model.DOCUMENT_KEY), f"{path}.{model.DOCUMENT_KEY}")
    line |= {"name": str(item), "kind": "battery" if model is Battery else "other"}
    for key, value in (("unit_price", item.price), ("unit_cost", item.cost)):
        if value is not None:
            line.setdefault(key, float(value))
    return item
