"""The sheets of all the files that hold a series."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from calculations.errors import InputError, refusal
from calculations.notes import note
from readers.series import vocabulary
from readers.series.headers import distinct
from readers.series.long_layout import first_dated_row, long_sheet
from readers.series.model import ALL_COLUMNS, LIMITS, MOST_FILES, Options
from readers.series.sheet import Sheet, Source
from readers.series.wide_layout import wide_sheet
from readers.tables import Doubt, Table, naming, open_tables, text_of


def sources_of(files: Sequence[tuple[str, bytes]]) -> list[Source]:
    if not 0 < len(files) <= MOST_FILES:
        raise refusal("", "Send from 1 to {limit} files.", limit=MOST_FILES)
    LIMITS.check_bytes(sum(len(content) for _name, content in files))
    found: list[tuple[str, Table]] = []
    for name, content in files:
        tables = open_tables(content, name, LIMITS.without([table for _name, table in found]), packed=True)
        found += [(name, section) for table in tables for section in _sections(table)]
    names = [
        " · ".join(filter(None, [name * (len(files) > 1), table.context.get("type") or table.name])) or name
        for name, table in found
    ]
    return [Source(table, file, name) for (file, table), name in zip(found, distinct(names), strict=True)]


def _sections(table: Table) -> Iterator[Table]:
    """Some exports stack several tables, each under its own title and the same first header."""
    start, place = first_dated_row(table) or (0, 0)
    heading = table.cells[start - 1, place] if start else ""
    heading = heading if vocabulary.TIME.search(vocabulary.words(text_of(heading))) else ""
    headers = (
        np.flatnonzero(table.cells[start - 1 :, place] == heading) + start - 1
        if heading
        else np.empty(0, int)
    )
    if not 1 < len(headers) <= MOST_FILES:
        yield table
        return
    titled = [
        row > 0
        and (table.cells[row - 1] != "").sum() == 1
        and not text_of(table.cells[row - 1, 0])[:1].isdigit()
        for row in headers
    ]
    if not any(titled[1:]) and (table.cells[headers] == table.cells[headers[0]]).all():
        yield table
        return
    tops = [0, *(row - has_title for row, has_title in zip(headers[1:], titled[1:], strict=True)), len(table)]
    for (top, end), row, has_title in zip(pairwise(tops), headers, titled, strict=True):
        title = "".join(map(text_of, table.cells[row - 1]))[:80] if has_title else ""
        context = table.context | ({"type": title} if title else {})
        yield replace(table, cells=table.cells[top:end], lines=table.lines[top:end], context=context)


def sheets_of(sources: list[Source], options: Options) -> list[Sheet]:
    """Sheets of notes are passed over, but every file must give something."""
    if options.sheet not in (None, ALL_COLUMNS):
        choices = [(source.name, "") for source in sources]
        if not (sources := [source for source in sources if source.name == options.sheet]):
            raise Doubt(
                note("doubt", "There is no sheet “{sheet}”.", sheet=str(options.sheet)[:60]), "sheet", choices
            )
    results: list[Sheet | Doubt | None] = []
    count = 0
    for source in sources:
        results.append(_attempt(replace(source, position=count), options))
        count += results[-1] is not None
    orders = {
        c.times.date_order for sheet in results if isinstance(sheet, Sheet) for c in sheet.columns[:1]
    } - {None}
    sheets = []
    for source, result in zip(sources, results, strict=True):
        if isinstance(result, Doubt) and result.option == "date_order" and len(orders) == 1:
            result = _attempt(replace(source, likely_order=next(iter(orders))), options)
        if isinstance(result, Doubt):
            raise result
        if result:
            sheets.append(result)
    read = {sheet.source.file for sheet in sheets}
    for source in sources:
        if source.file not in read:
            raise _nothing_in(source)
    return sheets


def _attempt(source: Source, options: Options) -> Sheet | Doubt | None:
    try:
        with naming(source.file):
            return wide_sheet(source, options) or long_sheet(source, options)
    except Doubt as doubt:
        return doubt


def _nothing_in(source: Source) -> InputError:
    table = source.table
    return refusal(
        source.file,
        "No dates with figures beside them were found. Line {line} reads “{text}”.",
        line=str(table.lines[min(1, len(table) - 1)]),
        text=" ".join(map(text_of, table.cells[min(1, len(table) - 1)])).strip()[:80],
    )
