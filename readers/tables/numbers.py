"""Numbers with either decimal mark. `1.234` alone says nothing, so the mark is worked out for a whole column."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from calculations.errors import InputError, refusal
from calculations.notes import note
from readers.tables.base import Cell, Cells, Doubt, Flags, Floats, Ints, fold, shown
from readers.tables.packed import Packed
from readers.tables.shapes import LONGEST_CELL, NINES, Group, by_shape, plain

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
    text = plain(text)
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
    lines = range(1, len(cells) + 1) if lines is None else lines
    result = Numbers(np.full(len(cells), np.nan), np.zeros(len(cells), bool))
    evidence = _Evidence(len(cells))
    texts, rows = _texts_among(cells, result)
    for group in by_shape(texts):
        where = group.rows if rows is None else rows[group.rows]
        if shape := _study(group.shape):
            _convert(group, shape, where, result, evidence)
        else:
            result.unreadable[where] = not is_missing(cells[where[0]])
    marks = evidence.marks
    mark = decimal_mark or (next(iter(marks)) if len(marks) == 1 else None)
    for own, unsure in evidence.unsure.items():
        if not unsure.any():
            continue
        if not mark and not marks:
            mark = _mark_by_size(own, result.values[unsure], result.values[evidence.whole]) or likely_mark
            if not mark:
                raise mark_doubt(cells[int(unsure.argmax())], int(lines[int(unsure.argmax())]))
        if mark and mark != own:
            result.unreadable |= unsure & (np.abs(result.values) < 1)
            result.values[unsure] = np.round(result.values[unsure] * 1000)
    result.decimal_mark = mark
    result.unreadable |= np.isinf(result.values)
    result.values[result.unreadable] = np.nan
    if strict and result.unreadable.any():
        first = int(result.unreadable.argmax())
        raise not_a_number(cells[first], int(lines[first]), column)
    return result


class _Evidence:
    def __init__(self, count: int) -> None:
        self.marks: set[str] = set()
        self.whole = np.zeros(count, bool)
        self.unsure = {mark: np.zeros(count, bool) for mark in OTHER_MARK}


def _texts_among(cells: Sequence[Cell] | Cells, result: Numbers) -> tuple[Packed, Ints | None]:
    """Copies the cells that are numbers already, and returns the others with their rows."""
    if isinstance(cells, Packed):
        return cells, None
    mixed = np.asarray(cells, object)
    is_text = np.fromiter((isinstance(cell, str) for cell in mixed), bool, len(mixed))
    result.values[~is_text] = mixed[~is_text]
    return Packed.of(mixed[is_text].tolist()), np.flatnonzero(is_text)


def _convert(group: Group, shape: _Shape, where: Ints, result: Numbers, evidence: _Evidence) -> None:
    """Reads an unsure mark as a decimal one for now."""
    form, mark = group.shape[shape.span].rstrip(".,"), shape.decimal or shape.unsure or "."
    digits = [shape.span.start + place for place, character in enumerate(form) if character == "9"]
    if len(digits) > 15 or "e" in form.lower():
        values = np.array([float(_cleaned(text.rstrip(".,"), mark)) for text in group.texts(shape.span)])
    else:
        values = group.number(digits) / ((-1 if form[0] == "-" else 1) * 10.0 ** len(form.partition(mark)[2]))
    result.values[where] = values
    if shape.unit:
        result.units.setdefault(shape.unit, []).append(where)
    if shape.unsure:
        evidence.unsure[mark][where] = True
    if shape.decimal or (shape.unsure and (group.characters[:, digits[0]] == ord("0")).any()):
        evidence.marks.add(mark)
    elif not shape.unsure:
        evidence.whole[where] = True


def _mark_by_size(own: str, as_decimals: Floats, whole: Floats) -> str | None:
    """Beside 390 and 841, `2,376` is a larger number of the same kind; beside 1500, it is not grouped at all."""
    largest, sizes = np.abs(whole).max(initial=0), np.abs(as_decimals)
    if largest >= 1000:
        return own
    return OTHER_MARK[own] if largest >= 300 and sizes.min() < 3 and np.median(sizes) < 100 else None


def usual_mark(separator: str, sample: Iterable[Cell]) -> str | None:
    """The decimal mark that the rest of a file suggests, for a column that proves none."""
    cells = list(sample)
    if marks := proven_marks(cells):
        return marks.pop() if len(marks) == 1 else None
    shapes = [_shape_of(cell)[1] for cell in cells if isinstance(cell, str)]
    seen = {shape.unsure for shape in shapes if shape and shape.unsure}
    usual = {",": ".", ";": ","}.get(separator)
    return usual if seen <= {usual} else None
