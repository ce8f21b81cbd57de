"""Turns a mapping into a validated document, or into problems that name their keys in plain words."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from calculations.document.base import Section
from calculations.errors import InputError, Problem, refusal
from calculations.notes import Note, translatable

SectionT = TypeVar("SectionT", bound=Section)

MOST_PROBLEMS = 20
TAG_KEYS = ("rule", "kind")
MESSAGES = {
    "missing": translatable("This is required."),
    "union_tag_not_found": translatable("This is required."),
    "extra_forbidden": translatable("This key is not known."),
    "greater_than_equal": translatable("This must be at least {ge}."),
    "greater_than": translatable("This must be more than {gt}."),
    "less_than_equal": translatable("This must be at most {le}."),
    "less_than": translatable("This must be less than {lt}."),
    "too_short": translatable("This needs at least {min_length} values, not {actual_length}."),
    "too_long": translatable("This takes at most {max_length} values."),
    "string_too_long": translatable("This takes at most {max_length} characters."),
    "literal_error": translatable("This must be one of: {expected}."),
    "union_tag_invalid": translatable("This must be one of: {expected_tags}."),
    "float_type": translatable("This must be a number."),
    "finite_number": translatable("This must be a number."),
    "int_type": translatable("This must be a whole number."),
    "bool_type": translatable("This must be true or false."),
    "string_type": translatable("This must be a text."),
    "list_type": translatable("This must be a list."),
    "model_type": translatable("This must be an object with keys."),
    "dict_type": translatable("This must be an object with keys."),
    "model_attributes_type": translatable("This must be an object with keys."),
}
# By a part that only that pattern has.
PATTERNS = {
    "19|20": translatable("Write the month as YYYY-MM."),
    "A-Z": translatable("Write the currency as three capitals, such as BRL."),
    "24:00": translatable("Write the time as HH:MM, on a quarter hour."),
}
MOST_DEPTH = 30
NEGLIGIBLE = 1e-12
SCALARS = frozenset({float, int, str, bool, type(None)})
INVALID = translatable("This value is not valid.")


def parse(model: type[SectionT], mapping: Any, path: str = "") -> SectionT:
    data = plain_copy(mapping)
    _zero_negligible(data)
    try:
        return model.model_validate(data)
    except ValidationError as error:
        details = error.errors(include_url=False)[:MOST_PROBLEMS]
        raise InputError(
            *(problem for detail in details for problem in _problems(detail, data, path))
        ) from None


def _zero_negligible(node: Any) -> None:
    """Dividing by a vanishing number overflows, so it counts as zero and meets the limits that zero meets."""
    if isinstance(node, dict | list):
        for key, value in node.items() if isinstance(node, dict) else enumerate(node):
            if type(value) is not float:
                _zero_negligible(value)
            elif -NEGLIGIBLE < value < NEGLIGIBLE:
                node[key] = 0.0


def plain_copy(value: Any, depth: int = 0) -> Any:
    """A deep copy in JSON's own types."""
    if type(value) in SCALARS:
        return value
    if depth > MOST_DEPTH:
        raise refusal("", "The document is nested too deeply.")
    if isinstance(value, Mapping):
        return {str(key): plain_copy(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple):
        # Curves are long, and this spares a call for each of their values.
        flat = SCALARS.issuperset(map(type, value))
        return list(value) if flat else [plain_copy(item, depth + 1) for item in value]
    if hasattr(value, "tolist"):
        return plain_copy(value.tolist(), depth + 1)
    if isinstance(value, Decimal | float):
        return float(value)
    if isinstance(value, str):
        return str(value)
    raise refusal("", "The document is not plain JSON data: {cause}.", cause=type(value).__name__)


def _problems(detail: ErrorDetails, data: Any, prefix: str) -> Iterator[Problem]:
    keys = [prefix, *_keys(detail["loc"], data)]
    context = detail.get("ctx", {})
    if isinstance(cause := context.get("error"), InputError):
        for problem in cause.problems:
            yield Problem(".".join(filter(None, [*keys, problem.path])), problem.note)
        return
    keys.append(context.get("discriminator", "").strip("'"))
    template = MESSAGES.get(detail["type"], INVALID)
    if detail["type"] == "string_pattern_mismatch":
        template = next((text for part, text in PATTERNS.items() if part in context["pattern"]), INVALID)
    values = {name: _shown(value) for name, value in context.items() if f"{{{name}}}" in template}
    yield Problem(".".join(filter(None, keys)), Note("refused", template, values))


def _shown(value: Any) -> str | float:
    if isinstance(value, str):
        return value.replace("'", "").replace(" or ", ", ")
    return int(value) if value == int(value) else value


def _keys(location: tuple[int | str, ...], node: Any) -> Iterator[str]:
    """The path as the user wrote it: pydantic adds the tag of a rule or an offer, which is no key."""
    for key in location:
        if isinstance(node, dict) and key not in node and any(node.get(tag) == key for tag in TAG_KEYS):
            continue
        yield str(key)[:100]
        try:
            node = node[key]
        except (KeyError, IndexError, TypeError):
            node = None
