"""What the trail knows of each kind of object."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.db.models import Model
from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Subject:
    type: str
    label: StrOrPromise
    name: Callable[[Any], str] = lambda row: ""
    """Stored for good, so never a client's data, a secret or a figure."""
    page: str = ""
    """The route that shows a row. An entry with no stored name then shows the row's present one."""
    fields: tuple[str, ...] | None = None
    """Those whose changes are recorded, by name alone. None for all."""
    ignored: tuple[str, ...] = ()
    values: tuple[str, ...] = ()
    """The fields whose values are recorded too."""
    is_starter: Callable[[Any], bool] = lambda row: False
    """Whether Girassol made this new row itself, on behalf of whoever first needed it."""
    is_settings: bool = False
    """A new row is a change from the defaults."""
    part_of: str = ""
    """The foreign key to the row that this one's changes are recorded against."""


SUBJECTS: dict[type[Model], Subject] = {}
LEFT_OUT: set[type[Model]] = set()
TYPE_LABELS: dict[str, StrOrPromise] = {}


def register_type(name: str, label: StrOrPromise) -> None:
    TYPE_LABELS[name] = label


def track(model: type[Model], subject: Subject) -> None:
    SUBJECTS[model] = subject
    register_type(subject.type, subject.label)


def leave_out(*models: type[Model]) -> None:
    """A test fails on a company's model that is neither tracked nor left out."""
    LEFT_OUT.update(models)
