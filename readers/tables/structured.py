"""Tables inside JSON, and inside the HTML and XML that some portals call a spreadsheet."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from html.parser import HTMLParser
from typing import Any

from calculations.errors import refusal
from readers.tables.base import Cell, Limits, Table, table_of, text_of

DEEPEST = 20
MOST_TABLES = 2000


def json_tables(text: str, limits: Limits) -> list[Table]:
    """A table for each list. Its header is line 1, and its items follow."""
    if text.count(",") > limits.cells or text.count("{") + text.count("[") > 2 * limits.rows + 100:
        raise refusal("", "The file has more than {limit} rows.", limit=limits.rows)
    tables: list[Table] = []
    try:
        for path, rows, context in _lists(_parse(text), (), {}, limits):
            if len(tables) == MOST_TABLES:
                raise refusal("", "The file has more than {limit} tables.", limit=MOST_TABLES)
            tables.append(replace(table_of(".".join(path), rows, limits.without(tables)), context=context))
    except json.JSONDecodeError as error:
        raise refusal("", "Line {line} is not valid JSON.", line=str(error.lineno)) from None
    except RecursionError:
        raise refusal("", "The JSON is nested more than {limit} levels deep.", limit=DEEPEST) from None
    return tables


def _parse(text: str) -> Any:
    try:
        return json.loads(text, parse_int=float)
    except json.JSONDecodeError as error:
        if error.msg != "Extra data" or "\n" in text[: error.pos].strip():
            raise
        return json.loads("[" + re.sub(r"\}(\s*\n\s*)\{", r"},\1{", text) + "]", parse_int=float)


def _nested(value: Any) -> bool:
    return isinstance(value, dict | list)


def _cell(value: Any) -> Cell:
    if isinstance(value, float):
        return value
    if isinstance(value, str):
        return value.encode(errors="replace").decode().strip()
    return "" if value is None or _nested(value) else str(value).lower()


def _flat(item: dict[str, Any], prefix: str = "") -> dict[str, Cell]:
    flat: dict[str, Cell] = {}
    for key, value in item.items():
        flat |= _flat(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: _cell(value)}
    return flat


def _holds_table(item: Any) -> bool:
    values = item.values() if isinstance(item, dict) else ()
    return any(isinstance(value, list) and value and _nested(value[0]) for value in values)


def _lists(
    node: Any, path: tuple[str, ...], context: dict[str, str], limits: Limits
) -> Iterator[tuple[tuple[str, ...], list[list[Cell]], dict[str, str]]]:
    if len(path) > DEEPEST:
        raise RecursionError
    if isinstance(node, list) and any(map(_holds_table, node)):
        for index, item in enumerate(node):
            yield from _lists(item, (*path, str(index)), context, limits)
    elif isinstance(node, list) and node and all(isinstance(item, dict) for item in node):
        yield path, _records([_flat(item) for item in node], limits), context
    elif isinstance(node, list) and node and all(isinstance(item, list) for item in node):
        yield path, [[_cell(value) for value in item] for item in node], context
    elif isinstance(node, dict) and node and all(re.match(r"\d{4}|\d\d?[/.-]\d", key) for key in node):
        name = path[-1] if path else "value"
        items = [
            {"time": key} | (value if isinstance(value, dict) else {name: value})
            for key, value in node.items()
        ]
        yield path, _records([_flat(item) for item in items], limits), context
    elif isinstance(node, dict):
        plain = {key: text_of(_cell(value)) for key, value in node.items() if not _nested(value)}
        context = context | dict(list(plain.items())[:50])
        columns = {k: v for k, v in node.items() if isinstance(v, list) and v and not any(map(_nested, v))}
        if len({len(values) for values in columns.values()}) == 1:
            rows = [[_cell(value) for value in row] for row in zip(*columns.values(), strict=True)]
            yield path, [list(columns), *rows], context
        for key, value in node.items():
            yield from _lists(value, (*path, key), context, limits)


def _records(items: list[dict[str, Cell]], limits: Limits) -> list[list[Cell]]:
    keys = list(dict.fromkeys(key for item in items for key in item))
    limits.check_size(len(items), len(keys))
    return [[_cell(key) for key in keys], *([item.get(key, "") for key in keys] for item in items)]


class _Markup(HTMLParser):
    def __init__(self, limits: Limits) -> None:
        super().__init__()
        self.limits = limits
        self.sheets: list[tuple[str, list[list[Cell]]]] = [("", [])]
        self.text: list[str] | None = None
        self.is_number = False
        self.rows = self.width = self.span = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, attributes = tag.removeprefix("ss:"), dict(attrs)
        if tag == "worksheet":
            self.sheets.append((attributes.get("ss:name") or "", []))
        elif tag in ("tr", "row"):
            self._close_cell()
            self.sheets[-1][1].append([])
            self.rows += 1
            self.limits.check_size(self.rows, self.width)
        elif tag in ("td", "th", "cell") and self.sheets[-1][1]:
            self._close_cell()
            self._widen(self._count(attributes.get("ss:index"), 1) - 1)
            self.span = self._count(attributes.get("colspan"), 1) + self._count(
                attributes.get("ss:mergeacross"), 0
            )
            self.text, self.is_number = [], False
        elif tag == "data":
            self.is_number = attributes.get("ss:type") == "Number"

    def handle_endtag(self, tag: str) -> None:
        if tag.removeprefix("ss:") in ("td", "th", "cell", "tr", "table"):
            self._close_cell()

    def handle_data(self, data: str) -> None:
        if self.text is not None:
            self.text.append(data)

    def _count(self, text: str | None, default: int) -> int:
        return int(text) if text and re.fullmatch(r"[0-9]{1,9}", text) else default

    def _widen(self, width: int) -> None:
        row = self.sheets[-1][1][-1]
        self.width = max(self.width, width)
        self.limits.check_size(self.rows, self.width)
        row.extend([""] * (width - len(row)))

    def _close_cell(self) -> None:
        if self.text is None or not self.sheets[-1][1]:
            return
        text, self.text = " ".join("".join(self.text).split()), None
        row = self.sheets[-1][1][-1]
        row.append(
            float(text) if self.is_number and re.fullmatch(r"-?\d+(\.\d+)?([Ee][-+]?\d+)?", text) else text
        )
        self._widen(len(row) + self.span - 1)


def markup_tables(text: str, limits: Limits) -> list[Table]:
    parser = _Markup(limits)
    try:
        parser.feed(text)
    except AssertionError:
        parser.rows = 0
    if not parser.rows:
        raise refusal("", "The file is not a table. Send it as CSV, TXT, XLSX, XLS, ODS or JSON.")
    return [table_of(name, rows, limits) for name, rows in parser.sheets]
