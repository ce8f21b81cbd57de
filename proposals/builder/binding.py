"""Forms that edit a quote document.

A field names its key by path. A blank field removes the key, so the catalogue's or the engine's value holds,
and a problem that the engine reports under a path finds its way back to the field.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar

from django import forms
from django.http import QueryDict

from calculations.document.parsing import plain_copy
from calculations.notes import Json
from proposals.quoting import paths
from tenants.models import Company
from ui.fields import NumberField

FieldT = TypeVar("FieldT", bound=forms.Field)
EMPTY: tuple[Any, ...] = (None, "", [])


@dataclass(frozen=True)
class Binding:
    path: str
    when: str
    """`field=a|b`: this one counts only while that field of the same form has one of the values."""
    band: str
    """The key under which the value stands, where the document has a list of bands and the form one box."""
    sticky: bool
    """The document cannot do without this key, so a blank box keeps its value."""

    def under(self, root: str) -> "Binding":
        return Binding(root + self.path, self.when, self.band, self.sticky) if root and self.path else self

    def read(self, node: Json) -> Any:
        value = paths.read(node, self.path) if self.path else None
        if self.band:
            return value[0].get(self.band) if value and len(value) == 1 else None
        return value

    def write(self, node: Json, value: Any) -> None:
        if value not in EMPTY:
            paths.write(node, self.path, plain_copy([{self.band: value}] if self.band else value))
        elif not self.sticky and (not self.band or self.read(node) is not None):
            # Several bands cannot be shown in one box, so its being blank does not erase them.
            paths.write(node, self.path, None)


def at(
    path: str, field: FieldT, *, required: bool = False, when: str = "", band: str = "", sticky: bool = False
) -> FieldT:
    """Binds a field to a path. With an empty path the field only steers the form."""
    field.required = required
    field.binding = Binding(path, when, band, sticky)  # type: ignore[attr-defined]
    return field


class Part(forms.Form):
    """One group of fields. Its paths start at `node`: the document, or one item of a list in it."""

    ROOT: ClassVar[str] = ""
    """What every path of this part starts with."""
    use_required_attribute = False
    row_key = ""
    carried: Json = {}
    """What a row posts besides its fields."""

    def __init__(self, company: Company, node: Json, data: QueryDict | None, prefix: str) -> None:
        super().__init__(data, prefix=prefix)
        self.company = company
        declared: dict[str, Binding] = {name: field.binding for name, field in self.fields.items()}  # type: ignore[attr-defined]
        self.bindings = {name: own.under(self.ROOT) for name, own in declared.items()}
        self.initial = {
            name: value
            for name, binding in self.bindings.items()
            if (value := binding.read(node)) is not None
        }
        for name, binding in self.bindings.items():
            self.fields[name].shown_when = binding.when and self.add_prefix(binding.when)  # type: ignore[attr-defined]
        self.prepare(node)

    def prepare(self, node: Json) -> None:
        """Sets what depends on the company or on the document: choices, units, steering fields."""

    def offer(self, name: str, choices: Sequence[tuple[Any, Any]]) -> None:
        field = self.fields[name]
        assert isinstance(field, forms.ChoiceField)
        field.choices = list(choices)

    def is_active(self, name: str) -> bool:
        steering, _, values = self.bindings[name].when.partition("=")
        return not steering or (
            self.is_active(steering) and str(self[steering].value() or "") in values.split("|")
        )

    def clean(self) -> Json:
        for name in self.fields:
            if not self.is_active(name):
                self.errors.pop(name, None)
                self.cleaned_data[name] = None
        return self.cleaned_data

    def apply(self, node: Json) -> None:
        # Inactive fields go first: one of them may share its path with an active one.
        for name in sorted(self.fields, key=self.is_active):
            if self.bindings[name].path:
                self.bindings[name].write(node, self.cleaned_data[name])

    def active_paths(self) -> Iterator[tuple[str, str]]:
        return (
            (name, binding.path)
            for name, binding in self.bindings.items()
            if binding.path and self.is_active(name)
        )

    def hints(self, effective: Json) -> dict[str, str]:
        """What each blank box stands for."""
        values = {name: self.bindings[name].read(effective) for name, _path in self.active_paths()}
        return {
            self.add_prefix(name): field.hint(value)
            for name, value in values.items()
            if type(value) in (int, float) and isinstance(field := self.fields[name], NumberField)
        }


class Rows:
    """A list in the document, edited as rows that the browser adds and removes."""

    NEW_KEY: ClassVar[str] = "__row__"

    def __init__(
        self,
        part: type[Part],
        path: str,
        company: Company,
        document: Json,
        data: QueryDict | None,
        *,
        least: int,
        most: int,
    ) -> None:
        self.part, self.path, self.company, self.least, self.most = part, path, company, least, most
        self.name = path.rpartition(".")[2]
        if data is None:
            items = paths.read(document, path) or [{}] * least
            self.forms = [self.row(self.key_of(index, item), item, None) for index, item in enumerate(items)]
        else:
            # One too many is kept, so that the engine refuses it by name.
            keys = list(dict.fromkeys(data.getlist(self.name)))[: most + 1]
            self.forms = [self.row(key, {}, data) for key in keys]

    def key_of(self, index: int, item: Json) -> str:
        return str(index)

    def row(self, key: str, item: Json, data: QueryDict | None) -> Part:
        form = self.part(self.company, item, data, f"{self.name}-{key}")
        form.row_key = key
        return form

    @property
    def blank(self) -> Part:
        return self.row(self.NEW_KEY, {}, None)

    def item(self, form: Part) -> Json:
        item: Json = {}
        form.apply(item)
        return item

    def apply(self, document: Json) -> None:
        paths.write(document, self.path, [self.item(form) for form in self.forms] or None)
