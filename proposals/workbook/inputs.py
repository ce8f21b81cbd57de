"""The sheets of what went in: the document as it stands, and the assumptions with their sources."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from calculations.notes import Json
from proposals.presentation.remarks import assumption_groups
from proposals.workbook.labels import input_labels
from ui import formats
from ui.workbook import Book, Value

LONGEST_LIST = 48
Path = tuple[str | int, ...]


def leaves(node: Any, path: Path = ()) -> Iterator[tuple[Path, Value]]:
    """Every value under the node. A long list gives one line about itself."""
    if isinstance(node, dict):
        for key, value in node.items():
            yield from leaves(value, (*path, key))
    elif isinstance(node, list) and len(node) > LONGEST_LIST:
        yield path, _summary(node)
    elif isinstance(node, list):
        for index, value in enumerate(node):
            yield from leaves(value, (*path, index))
    elif isinstance(node, bool):
        yield path, _("Yes") if node else _("No")
    elif node is not None:
        yield path, node


def _summary(items: list) -> str:
    count = {"count": formats.number(len(items))}
    if not all(isinstance(item, int | float) for item in items):
        return _("%(count)s items") % count
    figures = {"least": min(items), "most": max(items), "sum": sum(items)}
    return _("%(count)s values from %(least)s to %(most)s, adding up to %(sum)s") % (
        count | {name: formats.short_number(value, 3) for name, value in figures.items()}
    )


def add_inputs(book: Book, document: Json, result: Json) -> None:
    sheet = book.sheet(_("Inputs"), [46, 40, 44])
    sheet.paragraph(_("Inputs"), "title")
    sheet.paragraph(
        _("The quote document, key by key. Shares are fractions: 0.1 is 10 in 100. Lists count from 0.")
    )
    sheet.heads(_("Description"), _("Key"), _("Value"), left=3)
    sheet.freeze()
    labels = {item["key"]: _(item["label"]) for item in result["assumptions"]} | input_labels()
    for path, value in leaves(document):
        names = [part for part in path if isinstance(part, str)]
        nearest_first = (".".join(names[:length]) for length in range(len(names), 0, -1))
        label = next((labels[key] for key in nearest_first if key in labels), None)
        sheet.add(label, ".".join(map(str, path)), value)


def add_assumptions(book: Book, result: Json) -> None:
    sheet = book.sheet(_("Assumptions"), [42, 40, 48, 13])
    sheet.paragraph(_("Assumptions"), "title")
    sheet.heads(_("Description"), _("Value"), _("Source"), _("Confirmed"), left=4)
    sheet.freeze()
    for group in assumption_groups(result):
        sheet.section(group.title)
        for item in group.items:
            sheet.add(item.label, item.value, item.source, _("Yes") if item.confirmed else _("No"))
