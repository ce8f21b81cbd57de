from functools import reduce
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from calculations.arrays import DAYS_IN_MONTH, Floats, Ints
from calculations.balance import Balance
from calculations.billing.base import SALES, Bill, Columns, Context, Rule
from calculations.billing.periods import Schedule
from calculations.billing.portugal.hours import PERIODS, official_schedules
from calculations.document.base import Money, Section, Share
from calculations.errors import refusal
from calculations.notes import Remarks, assumption, note, translatable
from calculations.timeline import Timeline

# The limit catches a price in €/MWh.
Euros = Annotated[float, Field(ge=0, le=5)]
SOLAR_WEIGHTED_POOL = 0.033
REDUCED_VAT_UP_TO_KVA = 6.9
REDUCED_VAT_KWH_A_DAY = 200 / 30
# For each way to price the day, the official periods that each of its prices covers.
OPTIONS: list[dict[str, tuple[str, ...]]] = [
    {"all": ("ponta", "cheias", "vazio_normal", "super_vazio")},
    {"fora_vazio": ("ponta", "cheias"), "vazio": ("vazio_normal", "super_vazio")},
    {"ponta": ("ponta",), "cheias": ("cheias",), "vazio": ("vazio_normal", "super_vazio")},
    {period: (period,) for period in PERIODS.values()},
]
CYCLES = {
    "daily": translatable("Daily"),
    "weekly": translatable("Weekly"),
    "weekly_optional": translatable("Weekly, optional"),
}
PERIOD_NAMES = {
    "all": translatable("Energy from the grid"),
    "fora_vazio": translatable("Energy, fora de vazio"),
    "ponta": translatable("Energy, ponta"),
    "cheias": translatable("Energy, cheias"),
    "vazio": translatable("Energy, vazio"),
    "vazio_normal": translatable("Energy, vazio normal"),
    "super_vazio": translatable("Energy, super vazio"),
}


class Prices(Section):
    all: Euros | None = None
    fora_vazio: Euros | None = None
    ponta: Euros | None = None
    cheias: Euros | None = None
    vazio: Euros | None = None
    vazio_normal: Euros | None = None
    super_vazio: Euros | None = None

    @model_validator(mode="after")
    def _one_option(self) -> Self:
        if not any(option.keys() == self.given.keys() for option in OPTIONS):
            raise refusal(
                "", "Give the prices of one of these sets: {sets}.", sets="; ".join(map(", ".join, OPTIONS))
            )
        return self

    @property
    def given(self) -> dict[str, float]:
        return self.model_dump(exclude_none=True)

    @property
    def periods(self) -> dict[str, tuple[str, ...]]:
        return next(option for option in OPTIONS if option.keys() == self.given.keys())


class PortugalSelfConsumption(Rule):
    rule: Literal["pt_self_consumption"]
    level: Literal["BTN", "BTE", "MT"]
    cycle: Literal["daily", "weekly", "weekly_optional"] = "daily"
    prices: Prices
    peak_power_price: Euros = 0
    """€/kW a day."""
    export_price: Euros | None = None
    export_pool_share: Annotated[float, Field(ge=0, le=2)] | None = None
    pool_price: Euros = SOLAR_WEIGHTED_POOL
    contracted_power: Annotated[float, Field(gt=0, le=1e6)] | None = None
    """kVA in BTN, otherwise kW."""
    contracted_power_price: Euros = 0
    """€/kW a day."""
    power_price_per_day: Money = 0
    excise: Euros = 0
    levies_per_month: Money = 0
    vat: Share = 0
    reduced_vat: Share = 0.06
    schedules: Annotated[list[Schedule], Field(min_length=1, max_length=20)] | None = None

    ZONE = "Europe/Lisbon"
    LINES = {
        **PERIOD_NAMES,
        "peak_power": translatable("Power in peak hours"),
        "contracted_power": translatable("Contracted power"),
        "levies": translatable("Excise and levies"),
        "vat": translatable("VAT"),
        SALES: translatable("Surplus sold"),
    }

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.allow_one_of("export_price", "export_pool_share")
        if self.level == "BTN" and self.peak_power_price:
            raise refusal("peak_power_price", "BTN has no charge for power in peak hours.")
        if self.contracted_power_price and self.contracted_power is None:
            raise refusal("contracted_power", "This is required.")
        if any(span.period not in PERIODS.values() for item in self.schedules or [] for span in item.spans):
            raise refusal(
                "schedules", "This must be one of: {expected}.", expected=", ".join(PERIODS.values())
            )
        return self

    @property
    def currency_code(self) -> str:
        return "EUR"

    @property
    def surplus_price(self) -> float:
        return (
            self.export_price
            if self.export_price is not None
            else (self.export_pool_share or 0) * self.pool_price
        )

    def time_of_use(self) -> list[Schedule]:
        if all(
            v.prices.all is not None and not v.peak_power_price
            for v in (self, *dict(self.later_versions()).values())
        ):
            return []
        return self.schedules or official_schedules(self.level, self.cycle)

    def lines(self, balance: Balance, context: Context) -> Columns:
        index = context.tariff_index
        days = DAYS_IN_MONTH[context.timeline.month_of_year] if balance.days is None else balance.days
        lines = {
            key: self._imported(balance, key) * (price * index) for key, price in self.prices.given.items()
        }
        energy = list(lines.values())
        if self.peak_power_price and (ponta := balance.periods.get("ponta")) and ponta.hours is not None:
            lines["peak_power"] = ponta.imported * (
                self.peak_power_price * days / np.maximum(ponta.hours, 1e-9) * index
            )
        if daily := self.power_price_per_day + self.contracted_power_price * (self.contracted_power or 0):
            lines["contracted_power"] = daily * days * index
        if self.excise or self.levies_per_month:
            lines["levies"] = (balance.imported * self.excise + self.levies_per_month) * index
        if self.vat:
            relief = (
                self._reduced_share(balance.imported, days)
                * reduce(np.add, energy)
                * max(self.vat - self.reduced_vat, 0)
            )
            lines["vat"] = self.vat * reduce(np.add, lines.values()) - relief
        lines[SALES] = balance.exported * (-self.surplus_price * context.export_index)
        return lines

    def _imported(self, balance: Balance, key: str) -> Floats:
        if key == "all":
            return balance.imported
        parts = [
            balance.periods[name].imported for name in self.prices.periods[key] if name in balance.periods
        ]
        return reduce(np.add, parts) if parts else np.zeros_like(balance.imported)

    def _reduced_share(self, imported: Floats, days: Ints) -> Floats | float:
        """Of the energy. The allowance is spread over the periods as the consumption is."""
        if self.level != "BTN" or (self.contracted_power or np.inf) > REDUCED_VAT_UP_TO_KVA:
            return 0.0
        return np.minimum(REDUCED_VAT_KWH_A_DAY * days / np.maximum(imported, 1e-9), 1)

    def explain(self, timeline: Timeline, bill: Bill, remarks: Remarks) -> None:
        for key, price in self.prices.given.items():
            remarks.assume(assumption(f"tariff.prices.{key}", PERIOD_NAMES[key], price, "money/kWh"))
        optional = [
            assumption("tariff.peak_power_price", "Power in peak hours, per kW a day", self.peak_power_price),
            assumption("tariff.power_price_per_day", "Contracted power, a day", self.power_price_per_day),
            assumption(
                "tariff.contracted_power_price", "Contracted power, per kW a day", self.contracted_power_price
            ),
            assumption("tariff.excise", "Excise", self.excise, "money/kWh"),
            assumption("tariff.levies_per_month", "Levies a month", self.levies_per_month, "money"),
        ]
        remarks.assume(*(item for item in optional if item.value))
        remarks.assume(assumption("tariff.vat", "VAT", self.vat, "share", self.source_of("vat")))
        if self.export_pool_share is not None:
            pool = note("pool_2025", "MIBEL in 2025, weighted by solar output")
            source = self.source_of("pool_price") if "pool_price" in self.model_fields_set else pool
            remarks.assume(
                assumption(
                    "tariff.export_pool_share",
                    "Share of the pool price paid",
                    self.export_pool_share,
                    "share",
                ),
                assumption(
                    "tariff.pool_price", "Pool price", self.pool_price, "money/kWh", source, confirmed=False
                ),
            )
        else:
            sold = self.source_of("export_price")
            remarks.assume(
                assumption("tariff.export_price", "Price of surplus", self.surplus_price, "money/kWh", sold)
            )
        schedules = self.time_of_use()
        if schedules:
            cycle = CYCLES[self.cycle]
            remarks.assume(
                assumption("tariff.cycle", "Time-of-use cycle", cycle, "text", self.source_of("cycle"))
            )
        if change := max((item.from_month or "" for item in schedules), default=""):
            source = (
                self.source_of("schedules") if self.schedules else note("erse_hours", "ERSE Diretiva 3/2026")
            )
            remarks.assume(
                assumption(
                    "tariff.schedules",
                    "New time-of-use hours from",
                    change,
                    "",
                    source,
                    confirmed=self.level != "BTN",
                )
            )
