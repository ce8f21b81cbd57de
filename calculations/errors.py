from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from calculations.notes import Json, Note


@dataclass(frozen=True)
class Problem:
    path: str
    """The key at fault, such as `system.roofs.0.tilt`; empty for the whole input."""
    note: Note

    def __str__(self) -> str:
        return f"{self.path}: {self.note.message}" if self.path else self.note.message

    def as_json(self) -> Json:
        return {"path": self.path, "message": self.note.message}


class InputError(ValueError):
    """Bad input. Commands print it, the API answers 400, and forms show each problem beside its field."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal(path: str, template: str, /, **values: str | float) -> InputError:
    return InputError(Problem(path, Note("refused", template, values)))


@contextmanager
def under(path: str) -> Iterator[None]:
    """Problems raised inside name their keys from this path."""
    try:
        yield
    except InputError as error:
        raise InputError(*(Problem(f"{path}.{p.path}".rstrip("."), p.note) for p in error.problems)) from None
