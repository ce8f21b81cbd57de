import json
import math
from collections.abc import Mapping
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.utils.translation import gettext
from rest_framework import parsers
from rest_framework.exceptions import ParseError

MAX_DEPTH = 20


def _finite(text: str) -> float:
    number = float(text)
    if not math.isfinite(number):
        raise ValueError(gettext("%(text)s is not a finite number") % {"text": text[:20]})
    return number


def _integer(text: str) -> int:
    _finite(text)
    return int(text)


def _is_too_deep(data: Any) -> bool:
    level = [data]
    for _depth in range(MAX_DEPTH):
        level = [
            child
            for parent in level
            for child in (parent.values() if isinstance(parent, dict) else parent)
            if isinstance(child, dict | list)
        ]
    return bool(level)


class LimitedJsonParser(parsers.JSONParser):
    """A JSON object of bounded size and depth, whose numbers are finite and whose text can be stored."""

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> dict[str, Any]:
        body = stream.read(settings.DATA_UPLOAD_MAX_MEMORY_SIZE + 1)
        if len(body) > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
            raise RequestDataTooBig
        too_deep = ParseError(
            gettext("The JSON is nested more than %(limit)s levels deep.") % {"limit": MAX_DEPTH}
        )
        try:
            data = json.loads(body, parse_float=_finite, parse_constant=_finite, parse_int=_integer)
            # Half of a surrogate pair parses, but no database or answer can hold it.
            written = json.dumps(data, ensure_ascii=False).encode()
            if b"\\u0000" in written.replace(b"\\\\", b""):
                raise ValueError(gettext("text cannot hold a NUL character"))
        except RecursionError:
            raise too_deep from None
        except ValueError as error:
            raise ParseError(gettext("The body is not valid JSON: %(cause)s") % {"cause": error}) from None
        if not isinstance(data, dict):
            raise ParseError(gettext("The body must be a JSON object."))
        if _is_too_deep(data):
            raise too_deep
        return data
