"""Building blocks of documents: strict sections, value types and bands."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Any

import numpy as np
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from calculations.arrays import Floats, Ints
from calculations.errors import refusal
from calculations.notes import DEFAULT, GIVEN, Note

Share = Annotated[float, Field(ge=0, le=1)]
YearlyRate = Annotated[float, Field(ge=-0.5, le=1)]
Money = Annotated[float, Field(ge=0, le=1e14)]
PositiveMoney = Annotated[float, Field(gt=0, le=1e14)]
UnitPrice = Annotated[float, Field(ge=0, le=1e6)]
Kwh = Annotated[float, Field(ge=0, le=1e9)]
Years = Annotated[int, Field(ge=1, le=40)]
Month = Annotated[str, Field(pattern=r"^(19|20)[0-9]{2}-(0[1-9]|1[0-2])$")]
Clock = Annotated[str, Field(pattern=r"^(([01][0-9]|2[0-3]):(00|15|30|45)|24:00)$")]
Currency = Annotated[str, Field(pattern=r"^[A-Z]{3}$")]
Name = Annotated[str, Field(max_length=200)]

TWELVE = Field(min_length=12, max_length=12)
BANDS = Field(min_length=1, max_length=50)


def _same_every_month(value: Any) -> Any:
    return [value] * 12 if isinstance(value, int | float) else value


ONE_OR_TWELVE = BeforeValidator(_same_every_month)


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, allow_inf_nan=False, defer_build=True)

    def source_of(self, key: str) -> Note:
        return GIVEN if key in self.model_fields_set else DEFAULT

    def plain(self, key: str) -> Any:
        """One key's value as JSON."""
        return self.model_dump(include={key}, exclude_none=True).get(key)

    def require_one_of(self, *keys: str) -> None:
        if sum(getattr(self, key) is not None for key in keys) != 1:
            raise refusal("", "Give exactly one of: {keys}.", keys=", ".join(keys))

    def allow_one_of(self, *keys: str) -> None:
        given = [key for key in keys if getattr(self, key) is not None]
        if len(given) > 1:
            raise refusal(given[1], "Give only one of: {keys}.", keys=", ".join(given))


def check_bands(key: str, limits: Sequence[float | None]) -> None:
    if limits[-1] is not None or None in limits[:-1]:
        raise refusal(key, "Every band needs a limit, except the last, which has none.")
    if any(low >= high for low, high in pairwise(limit for limit in limits if limit is not None)):
        raise refusal(key, "The bands' limits must rise.")


def band_index(limits: Sequence[float | None], amounts: Floats) -> Ints:
    """The first band that each amount fits. Limits are inclusive, also after floating-point noise."""
    index = np.zeros(np.shape(amounts), dtype=np.int64)
    for limit in limits:
        if limit is not None:
            index += amounts > limit + 1e-9
    return index
