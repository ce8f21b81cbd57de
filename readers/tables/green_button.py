"""Interval readings in the ESPI XML that utilities offer as Green Button."""

from xml.parsers import expat

from calculations.errors import InputError, refusal
from readers.tables.base import Cell, Limits, Table, table_of
from readers.tables.text import damaged_file

_UNITS = {"72": "Wh", "38": "W"}
_RECEIVED = "19"


class _Feed:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.text = ""
        self.fields: dict[str, str] = {}
        self.types: set[tuple[str, int, bool]] = set()
        self.readings: list[tuple[str, float]] = []

    def start(self, _tag: str, _attributes: object) -> None:
        self.text = ""

    def characters(self, text: str) -> None:
        self.text = (self.text + text).lstrip()[:40]

    def end(self, tag: str) -> None:
        tag, fields = tag.rpartition(":")[2], self.fields
        if tag in ("start", "value", "uom", "powerOfTenMultiplier", "flowDirection"):
            fields[tag] = self.text.strip()
        elif tag == "ReadingType":
            power = int(fields.get("powerOfTenMultiplier", 0))
            self.types.add(
                (_UNITS.get(fields.get("uom", ""), ""), power, fields.get("flowDirection") == _RECEIVED)
            )
        elif tag == "IntervalReading":
            self.readings.append((fields.pop("start"), float(fields.pop("value"))))
            self.limits.check_rows(len(self.readings))


def _refuse(*_declaration: object) -> None:
    raise ValueError


def green_button_table(text: str, limits: Limits) -> Table:
    feed, parser = _Feed(limits), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = feed.start, feed.end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = feed.characters, _refuse
    try:
        parser.Parse(text.lstrip(), True)
    except InputError:
        raise
    except (expat.ExpatError, KeyError, ValueError):
        raise damaged_file() from None
    unit, power, received = next(iter(feed.types), ("", 0, False))
    if len(feed.types) != 1 or not unit or abs(power) > 12:
        raise refusal("", "The file must hold one measure of electricity. Export it as CSV instead.")
    header: list[Cell] = ["Start", f"{'Exported' if received else 'Usage'} ({unit})"]
    rows: list[list[Cell]] = [[start, value * 10.0**power] for start, value in feed.readings]
    return table_of("", [header, *rows], limits)
