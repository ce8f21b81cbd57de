from datetime import datetime
from typing import Annotated

from pydantic import AfterValidator, Field

from calculations.document.base import Kwh, Name, Section
from calculations.errors import refusal

MOST_INTERVALS = 1_200_000


def _with_offset(text: str) -> str:
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        moment = None
    if moment is None or moment.tzinfo is None or not 1970 < moment.year < 2100:
        raise refusal("", "Write the start with its offset, such as 2025-01-01T00:00+00:00.")
    return text


class Series(Section):
    start: Annotated[Name, AfterValidator(_with_offset)]
    step_minutes: Annotated[int, Field(ge=1, le=60)]
    kwh: Annotated[list[Kwh | None], Field(min_length=1, max_length=MOST_INTERVALS)]
    """Null where a value is missing."""

    @property
    def first(self) -> datetime:
        return datetime.fromisoformat(self.start)
