"""A Brazilian tariff's keys, and what follows from them alone."""

from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from calculations.arrays import Floats
from calculations.billing.base import Rule
from calculations.billing.brazil import keys
from calculations.billing.brazil.keys import PeriodPrices, Reais, TaxRate
from calculations.billing.periods import Schedule, Span, clock_of, slot_of
from calculations.document.base import BANDS, Clock, check_bands
from calculations.errors import refusal
from calculations.timeline import Timeline

MINIMUM_KWH = {"single_phase": 30, "two_phase": 50, "three_phase": 100}
FIO_B_STEPS = {2023: 0.15, 2024: 0.30, 2025: 0.45, 2026: 0.60, 2027: 0.75, 2028: 0.90, 2029: 1.0}
GD1_LAST_YEAR = 2045
GD3_TRANSMISSION_SHARE = 0.4
OFF_PEAK, INTERMEDIATE, PEAK = "fora_ponta", "intermediario", "ponta"
NEEDED = {
    "conventional": {"connection"},
    "white": {"connection", "peak", "intermediate"},
    "green": {"peak", "demand"},
    "blue": {"peak", "demand"},
}


class BrazilTariff(Rule):
    """`te`, `tusd` and `fio_b` are the only prices of a conventional tariff, and the off-peak ones of the others."""

    rule: Literal["br_net_metering"]
    modality: Literal["conventional", "white", "green", "blue"] = "conventional"
    te: keys.EnergyPrice
    tusd: Reais
    fio_b: Reais
    te_scee: Annotated[float, Field(ge=-10, le=10)] | None = None
    peak: PeriodPrices | None = None
    intermediate: PeriodPrices | None = None
    peak_start: Clock = "18:00"
    demand: keys.Demand | None = None
    social: keys.Social | None = None
    pis: TaxRate
    cofins: TaxRate
    icms: Annotated[list[keys.IcmsBand], BANDS]
    cosip: Annotated[list[keys.CosipBand], BANDS] = [keys.CosipBand.model_construct(amount=0.0)]
    connection: Literal["single_phase", "two_phase", "three_phase"] | None = None
    regime: Literal["gd1", "gd2", "gd3"] = "gd2"
    transmission: Reais | None = None
    pd_tfsee: Reais | None = None
    flag: keys.Flag = 0
    tax_method: Literal["gross_up", "add_on"] = "gross_up"
    tusd_icms_exempt: bool = False
    tax_on_minimum: bool = False
    fio_b_schedule: Annotated[list[keys.FioBStep], BANDS] = [
        keys.FioBStep.model_construct(from_year=year, share=share) for year, share in FIO_B_STEPS.items()
    ]
    later_charge: keys.LaterCharge | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_bands("icms", [band.up_to_kwh for band in self.icms])
        check_bands("cosip", [band.up_to_kwh for band in self.cosip])
        if self.fio_b > self.tusd:
            raise refusal("fio_b", "Fio B is a part of TUSD and cannot exceed it.")
        if any(early.from_year >= late.from_year for early, late in pairwise(self.fio_b_schedule)):
            raise refusal("fio_b_schedule", "The years must rise.")
        if not "01:00" <= self.peak_start <= "20:00":
            raise refusal("peak_start", "The peak must start between 01:00 and 20:00.")
        self._check_modality()
        return self

    def _check_modality(self) -> None:
        needed = NEEDED[self.modality] | ({"transmission", "pd_tfsee"} if self.regime == "gd3" else set())
        for key in sorted(needed):
            if getattr(self, key) is None:
                raise refusal(key, "This is required.")
        for key in {"peak", "intermediate", "demand"} - needed | ({"social"} if self.peak else set()):
            if getattr(self, key) is not None:
                raise refusal(key, "This kind of tariff does not use this key.")
        if self.modality == "blue" and self.demand and self.demand.peak_price is None:
            raise refusal("demand.peak_price", "This is required.")

    @property
    def currency_code(self) -> str:
        return "BRL"

    @property
    def minimum_kwh(self) -> float:
        if self.demand or self.connection is None:
            return 0
        return self.social.minimum_kwh if self.social else MINIMUM_KWH[self.connection]

    @property
    def prices(self) -> dict[str, PeriodPrices]:
        """By period, in the order in which credits are spent. Group A's off-peak energy carries no Fio B."""
        base = PeriodPrices.model_construct(
            te=self.te, tusd=self.tusd, fio_b=0.0 if self.demand else self.fio_b
        )
        found = {OFF_PEAK: base, INTERMEDIATE: self.intermediate, PEAK: self.peak}
        return {period: prices for period, prices in found.items() if prices}

    def time_of_use(self) -> list[Schedule]:
        """Three weekday hours of peak, and for the white tariff one intermediate hour on each side."""
        if self.peak is None:
            return []
        start = slot_of(self.peak_start)
        shoulder = INTERMEDIATE if self.intermediate else OFF_PEAK
        edges = map(clock_of, (0, start - 4, start, start + 12, start + 16, 96))
        weekday = zip(pairwise(edges), (OFF_PEAK, shoulder, PEAK, shoulder, OFF_PEAK), strict=True)
        spans = [
            Span(days="weekday", start=begin, end=end, period=period) for (begin, end), period in weekday
        ]
        spans += [
            Span(days=days, start="00:00", end="24:00", period=OFF_PEAK) for days in ("saturday", "sunday")
        ]
        return [Schedule(holidays="BR", spans=spans)]

    def charge(self, prices: PeriodPrices, timeline: Timeline) -> Floats:
        """What a compensated kWh pays in each month, before escalation."""
        year = timeline.calendar_year
        if self.regime == "gd3":
            others = GD3_TRANSMISSION_SHARE * (self.transmission or 0) + (self.pd_tfsee or 0)
            charge = np.full(len(year), prices.fio_b + others)
        else:
            step = np.searchsorted([step.from_year for step in self.fio_b_schedule], year, side="right")
            charge = prices.fio_b * np.array([0.0, *(step.share for step in self.fio_b_schedule)])[step]
        if later := self.later_charge:
            ceiling = max(prices.tusd + (self.te_scee or 0), prices.fio_b)
            charge = np.where(
                year >= later.from_year, ceiling if later.price is None else later.price, charge
            )
        charge = np.minimum(charge, prices.tariff * (1 - 1e-9))
        return np.where(year <= GD1_LAST_YEAR, 0, charge) if self.regime == "gd1" else charge

    def tax_factor(self, icms: Floats) -> Floats:
        federal = self.pis + self.cofins
        return (1 + federal) * (1 + icms) if self.tax_method == "add_on" else 1 / ((1 - federal) * (1 - icms))
