"""Numbers with either decimal mark. `1.234` alone says nothing, so the mark is worked out for a whole column."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from calculations.errors import InputError, refusal
from calculations.notes import note
from readers.tables.base import Cell, Cells, Doubt, Flags, Floats, Ints, fold, shown
from readers.tables.shapes import LONGEST_CELL, NINES, by_shape, plain_lines

OTHER_MARK = {".": ",", ",": "."}
_MISSING = re.compile(r"|nan|n ?[ad]|null|none|nil|s ?d|(sem|sin|no) (dados|datos|data)|missing|offline")
_NUMBER = re.compile(
    r"(?:(?:R\$|US\$|COP|[$€]) ?|')?(?P<number>[-+]?(?P<digits>9[9., ']*9|9|[.,]9+)[.,]?(?:[eE][-+]?9{1,3})?)"
    r" ?(?P<unit>%|€|[kKmMgG]?[wW][hHpP]?|k?VA(?:rh?)?|V|A|Hz|h|°C|m9?|km|kg)?"
)


@dataclass(frozen=True)
class _Shape:
    span: slice
    unit: str
    decimal: str = ""
    """The mark that this shape proves to be the decimal one."""
    unsure: str = ""
    """The mark of a shape like `9.999`."""


@lru_cache(maxsize=4096)
def _study(shape: str) -> _Shape | None:
    match = _NUMBER.fullmatch(shape) if len(shape) <= LONGEST_CELL else None
    if not match:
        return None
    span, unit, digits = slice(*match.span("number")), match["unit"] or "", match["digits"]
    if re.fullmatch(r"9{1,3}[.,]999", digits) and "e" not in match["number"].lower():
        return _Shape(span, unit, unsure=digits[-4])
    if re.fullmatch(r"9+|9{1,3}([ ']999)+", digits):
        return _Shape(span, unit)
    for mark, other in OTHER_MARK.items():
        if re.fullmatch(rf"(9*|9{{1,3}}([ '{other}]999)+)([{mark}]9+)?", digits):
            return _Shape(span, unit, decimal=mark)
    return None


def is_missing(cell: Cell) -> bool:
    """Blanks, dashes, `NaN`, `n/a` and a spreadsheet's errors."""
    if not isinstance(cell, str):
        return cell != cell
    return bool(re.fullmatch(r"#[A-Z/0-9¡¿]+[!?]?", cell) or _MISSING.fullmatch(fold(cell[:LONGEST_CELL])))


def _shape_of(text: str) -> tuple[str, _Shape | None]:
    if not text.isascii():
        text = plain_lines([text])
    return text, _study(text.translate(NINES)[: LONGEST_CELL + 1])


def is_number(cell: Cell) -> bool:
    return _shape_of(cell)[1] is not None if isinstance(cell, str) else True


def _cleaned(text: str, decimal: str) -> str:
    return text.replace(OTHER_MARK[decimal], "").replace(" ", "").replace("'", "").replace(decimal, ".")


_LEADING_ZERO = re.compile(r"^[-+]?0", re.MULTILINE)


def proven_marks(cells: Iterable[Cell]) -> set[str]:
    """The marks that these cells can only be using for decimals."""
    marks = set()
    for cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell):
            text, shape = _shape_of(cell)
            if shape:
                marks.add(shape.decimal or (shape.unsure if _LEADING_ZERO.match(text[shape.span]) else ""))
    return marks - {""}


def mark_doubt(cell: Cell, line: int) -> Doubt:
    text = shown(cell)
    question = note(
        "doubt",
        "Line {line}: “{value}” may have a decimal mark or a thousands mark.",
        line=str(line),
        value=text,
    )
    return Doubt(question, "decimal_mark", [(mark, _cleaned(text, mark)) for mark in ".,"])


def not_a_number(cell: Cell, line: int, column: str) -> InputError:
    values = {"line": str(line), "value": shown(cell), "column": shown(column)}
    return refusal("", "Line {line}: “{value}” in column “{column}” is not a number.", **values)


def parse_number(
    cell: Cell, decimal_mark: str | None = None, *, line: int = 0, column: str = ""
) -> float | None:
    """One cell; None if it is missing. `decimal_mark` decides only what the cell itself leaves open."""
    if isinstance(cell, str):
        text, shape = _shape_of(cell)
        if shape is None:
            if not cell or is_missing(cell):
                return None
            raise not_a_number(cell, line, column)
        text, mark = text[shape.span], shape.decimal or "."
        if shape.unsure:
            mark = shape.unsure if _LEADING_ZERO.match(text) else decimal_mark or ""
            if not mark:
                raise mark_doubt(cell, line)
        value = float(_cleaned(text.rstrip(".,"), mark))
    else:
        value = cell
    if abs(value) == np.inf:
        raise not_a_number(cell, line, column)
    return value if value == value else None


@dataclass(eq=False)
class Numbers:
    values: Floats
    """NaN where missing or unreadable."""
    unreadable: Flags
    decimal_mark: str | None = None
    units: dict[str, list[Ints]] = field(default_factory=dict)
    """The rows of each unit that was typed beside the numbers."""


def parse_numbers(
    cells: Sequence[Cell] | Cells,
    lines: Sequence[int] | Ints | None = None,
    *,
    column: str = "",
    decimal_mark: str | None = None,
    likely_mark: str | None = None,
    strict: bool = True,
) -> Numbers:
    """`decimal_mark` overrides the column's own evidence; `likely_mark` serves when there is none."""
    column_cells = np.asarray(cells, object)
    lines = range(1, len(cells) + 1) if lines is None else lines
    result = Numbers(np.full(len(cells), np.nan), np.zeros(len(cells), bool))
    rows = np.arange(len(cells))
    if set(map(type, column_cells)) != {str}:
        is_text = np.fromiter((isinstance(cell, str) for cell in column_cells), bool, len(cells))
        result.values[~is_text] = column_cells[~is_text]
        rows = rows[is_text]
    if len(rows):
        marks, unsure, whole = _convert(column_cells, rows, result)
        mark = decimal_mark or (next(iter(marks)) if len(marks) == 1 else None)
        for own, (where, texts) in _merged(unsure).items():
            if not mark and not marks:
                mark = _mark_by_size(own, texts, whole) or likely_mark
                if not mark:
                    raise mark_doubt(column_cells[where[0]], int(lines[where[0]]))
            zeros = [text for text in texts.split("\n") if _LEADING_ZERO.match(text)] if mark != own else []
            if zeros and mark:
                raise not_a_number(zeros[0], int(lines[where[texts.split("\n").index(zeros[0])]]), column)
            result.values[where] = _floats(texts, mark or own)
        result.decimal_mark = mark
    result.unreadable |= np.isinf(result.values)
    result.values[result.unreadable] = np.nan
    if strict and result.unreadable.any():
        first = int(result.unreadable.argmax())
        raise not_a_number(column_cells[first], int(lines[first]), column)
    return result


_Unsure = list[tuple[str, Ints, str]]


def _convert(cells: Cells, rows: Ints, result: Numbers) -> tuple[set[str], _Unsure, Floats]:
    """Fills in what is certain. Returns the proven marks, the open cells, and the numbers without a mark."""
    texts = cells[rows]
    joined = plain_lines(texts.tolist())
    if not all(map(str.isascii, texts)):
        texts = np.array(joined.split("\n"), object)
    marks: set[str] = set()
    unsure: _Unsure = []
    whole = [np.empty(0)]
    for form, members in by_shape(joined):
        shape, where = _study(form[: LONGEST_CELL + 1]), rows[members]
        if shape is None:
            result.unreadable[where] = not is_missing(texts[members[0]])
            continue
        span = slice(shape.span.start, shape.span.start + len(form[shape.span].rstrip(".,")))
        group = texts[members].tolist()
        text = "\n".join(group if form[span] == form else [cell[span] for cell in group])
        if text.count("\n") != len(group) - 1:
            result.unreadable[where] = True
            continue
        if shape.unit:
            result.units.setdefault(shape.unit, []).append(where)
        if shape.unsure:
            unsure.append((shape.unsure, where, text))
            marks |= {shape.unsure} if _LEADING_ZERO.search(text) else set()
        else:
            result.values[where] = _floats(text, shape.decimal or ".")
            marks |= {shape.decimal} - {""}
            whole += [] if shape.decimal else [result.values[where]]
    return marks, unsure, np.concatenate(whole)


def _merged(unsure: _Unsure) -> dict[str, tuple[Ints, str]]:
    groups = {mark: [item for item in unsure if item[0] == mark] for mark in ".,"}
    return {
        mark: (np.concatenate([item[1] for item in items]), "\n".join(item[2] for item in items))
        for mark, items in groups.items()
        if items
    }


def _floats(text: str, decimal: str) -> Floats:
    return np.array(list(map(float, _cleaned(text, decimal).split("\n"))))


def _mark_by_size(own: str, texts: str, whole: Floats) -> str | None:
    """Beside 390 and 841, `2,376` is a larger number of the same kind; beside 1500, it is not grouped at all."""
    whole = np.abs(whole[whole != 0])
    if not len(whole):
        return None
    if whole.max() >= 1000:
        return own
    as_decimals = np.abs(_floats(texts, own))
    return (
        OTHER_MARK[own]
        if whole.max() >= 300 and as_decimals.min() < 3 and np.median(as_decimals) < 100
        else None
    )


def usual_mark(separator: str, sample: Iterable[Cell]) -> str | None:
    """The decimal mark that the rest of a file suggests, for a column that proves none."""
    cells = list(sample)
    if marks := proven_marks(cells):
        return marks.pop() if len(marks) == 1 else None
    shapes = [_shape_of(cell)[1] for cell in cells if isinstance(cell, str)]
    seen = {shape.unsure for shape in shapes if shape and shape.unsure}
    usual = {",": ".", ";": ","}.get(separator)
    return usual if seen <= {usual} else None
