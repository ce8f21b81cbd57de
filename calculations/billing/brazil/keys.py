"""The parts of a Brazilian tariff."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from calculations.document.base import BANDS, Kwh, Money, Section, Share, check_bands
from calculations.errors import refusal

FLAGS = {"green": 0.0, "yellow": 0.01885, "red1": 0.04463, "red2": 0.07877}
FIRST_UNSET_YEAR = 2029


def _named_flag(value: Any) -> Any:
    if isinstance(value, str) and value not in FLAGS:
        raise refusal("", "This must be one of: {expected}.", expected=", ".join(FLAGS))
    return FLAGS[value] if isinstance(value, str) else value


# The limit catches a price in R$/MWh.
Reais = Annotated[float, Field(ge=0, le=10)]
EnergyPrice = Annotated[float, Field(ge=0.0001, le=10)]
Flag = Annotated[Reais, BeforeValidator(_named_flag)]
TaxRate = Annotated[float, Field(ge=0, le=0.45)]
Kw = Annotated[float, Field(ge=0, le=1e6)]
PerKw = Annotated[float, Field(ge=0, le=1000)]


class PeriodPrices(Section):
    te: EnergyPrice
    tusd: Reais
    fio_b: Reais

    @model_validator(mode="after")
    def _fio_b_is_part_of_tusd(self) -> Self:
        if self.fio_b > self.tusd:
            raise refusal("fio_b", "Fio B is a part of TUSD and cannot exceed it.")
        return self

    @property
    def tariff(self) -> float:
        return self.te + self.tusd


class IcmsBand(Section):
    up_to_kwh: Kwh | None = None
    rate: TaxRate


class CosipBand(Section):
    up_to_kwh: Kwh | None = None
    amount: Money


class FioBStep(Section):
    from_year: Annotated[int, Field(ge=1900, le=2200)]
    share: Share


class LaterCharge(Section):
    """What a compensated kWh pays instead of Fio B once ANEEL has set its rule."""

    from_year: Annotated[int, Field(ge=2023, le=2200)] = FIRST_UNSET_YEAR
    price: Reais | None = None
    """Absent, every charge but the energy itself: TUSD and `te_scee`."""


class Demand(Section):
    """Group A's charges in R$/kW a month. Solar does not offset them."""

    contracted_kw: Annotated[float, Field(gt=0, le=1e6)]
    price: PerKw
    peak_kw: Kw | None = None
    peak_price: PerKw | None = None
    generation_price: PerKw = 0
    """TUSDg, on inverter power above the contracted demand."""


class Discount(Section):
    up_to_kwh: Kwh | None = None
    discount: Share


class Social(Section):
    """Each discount is for the kWh inside its own band."""

    minimum_kwh: Kwh = 0
    discounts: Annotated[list[Discount], BANDS]

    @model_validator(mode="after")
    def _bands_rise(self) -> Self:
        check_bands("discounts", [band.up_to_kwh for band in self.discounts])
        return self

    @property
    def free_kwh(self) -> float:
        first = self.discounts[0]
        return (first.up_to_kwh or 0) if first.discount == 1 else 0
