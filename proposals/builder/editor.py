from collections.abc import Iterator
from copy import deepcopy
from typing import Any

from django.http import QueryDict

from calculations.errors import InputError
from calculations.notes import Json
from proposals.builder.binding import Part, Rows
from proposals.quoting import paths
from ui.notes import note_text


class DocumentEditor:
    """Several parts and lists of rows that together edit one document. Keys that none of them knows are kept."""

    def __init__(self, document: Json, data: QueryDict | None) -> None:
        self.base, self.data = document, data
        self.parts: dict[str, Part] = {}
        self.rows: dict[str, Rows] = {}
        self.general_errors: list[str] = []
        self.root = ""
        """What the paths of problems start with, where the document is a part of another."""

    def located_forms(self) -> Iterator[tuple[str, Part]]:
        """Each form with the path of the node that it edits."""
        yield from ((self.root, part) for part in self.parts.values())
        for rows in self.rows.values():
            yield from ((f"{rows.path}.{index}.", form) for index, form in enumerate(rows.forms))

    def is_valid(self) -> bool:
        faults = [form.errors for _path, form in self.located_forms()]
        return self.data is not None and not any(faults) and not self.general_errors

    def document(self) -> Json:
        document = deepcopy(self.base)
        for editor in (*self.parts.values(), *self.rows.values()):
            editor.apply(document)  # type: ignore[attr-defined]
        return document

    def show(self, error: InputError) -> None:
        """Puts each problem beside the field whose path is nearest to its own."""
        fields = [
            (root + path, form, name)
            for root, form in self.located_forms()
            for name, path in form.active_paths()
        ]
        for problem in error.problems:
            wanted = problem.path + "."
            within = [entry for entry in fields if wanted.startswith(entry[0] + ".")]
            below = [entry for entry in fields if entry[0].startswith(wanted)]
            if nearest := within or below:
                _path, form, name = nearest[0]
                form.add_error(name, note_text(problem.note))
            else:
                where = f"{problem.path}: " if "." in problem.path else ""
                self.general_errors.append(where + note_text(problem.note))

    def field_errors(self) -> dict[str, str]:
        """All but "required", which would scold the user for fields that they have not reached yet."""
        return {
            form.add_prefix(name): " ".join(map(str, errors))
            for _path, form in self.located_forms()
            for name, errors in form.errors.items()
            if not form.has_error(name, "required")
        }

    def missing(self) -> list[str]:
        return [
            str(form[name].label)
            for _path, form in self.located_forms()
            for name in form.errors
            if form.has_error(name, "required")
        ]

    def hints(self, effective: Json) -> dict[str, str]:
        found: dict[str, str] = {}
        for root, form in self.located_forms():
            found |= form.hints((paths.read(effective, root[:-1]) or {}) if root else effective)
        return found

    def as_typed(self) -> dict[str, Any]:
        """What a browser would post for the untouched page."""
        typed: dict[str, Any] = {
            rows.name: [form.row_key for form in rows.forms] for rows in self.rows.values()
        }
        for _path, form in self.located_forms():
            typed |= {form.add_prefix(name): value for name, value in form.carried.items()}
            typed |= {field.html_name: field.value() for field in form if field.value() is not None}
        return typed
