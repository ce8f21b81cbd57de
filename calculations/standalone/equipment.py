"""The battery bank, charge controllers and inverters for a load and an array."""

from dataclasses import dataclass
from math import ceil
from typing import Generic, TypeVar

from calculations.errors import InputError, refusal
from calculations.standalone.document import Battery, BatteryInverter, Controller, Item, Standalone
from calculations.standalone.loads import Load

ItemT = TypeVar("ItemT", bound=Item)

INVERTER_MARGIN = 1.3
CONTROLLER_MARGIN = 1.25
VOLTAGE_TOLERANCE = 0.1
"""Lithium batteries of 12.8, 25.6 and 51.2 V serve banks of 12, 24 and 48 V."""
USUAL_VOLTAGES = {12.0: 1, 24.0: 3, 48.0: float("inf")}
"""With the inverter's kW up to which each is usual."""


def units_for(needed: float, each: float) -> int:
    """Rounded up, but not for floating-point noise."""
    return max(ceil(needed / each - 1e-9), 1)


@dataclass(frozen=True)
class Chosen(Generic[ItemT]):
    model: ItemT
    count: int


@dataclass(frozen=True)
class Bank:
    model: Battery
    voltage: float
    storage_kwh: float
    """What the autonomy asks for, before rounding up to whole batteries."""

    @property
    def capacity_ah(self) -> float:
        return self.storage_kwh * 1000 / self.voltage

    @property
    def series(self) -> int:
        return max(round(self.voltage / self.model.voltage), 1)

    @property
    def parallel(self) -> int:
        return units_for(self.capacity_ah, self.model.capacity_ah)

    @property
    def count(self) -> int:
        return self.series * self.parallel

    @property
    def installed_kwh(self) -> float:
        return self.count * self.model.voltage * self.model.capacity_ah / 1000

    @property
    def usable_kwh(self) -> float:
        return self.installed_kwh * self.model.depth_of_discharge


@dataclass(frozen=True)
class Equipment:
    bank: Bank
    controller: Chosen[Controller]
    inverter: Chosen[BatteryInverter]
    needed_a: float
    needed_kw: float


def battery_bank(battery: Battery, daily_kwh: float, autonomy_days: float, voltage: float) -> Bank:
    return Bank(battery, voltage, daily_kwh / battery.depth_of_discharge * autonomy_days)


def choose_equipment(section: Standalone, load: Load, kwp: float) -> Equipment:
    """At the given bank voltage, or else the nearest to the usual one for which the models go together."""
    needed_kw = max(INVERTER_MARGIN * kwp, load.peak_kw)
    usual = next(volts for volts, most_kw in USUAL_VOLTAGES.items() if needed_kw <= most_kw)
    possible = {*USUAL_VOLTAGES, *(model.voltage for model in section.inverters)}
    voltages = sorted(possible, key=lambda volts: (volts < usual, abs(volts - usual)))
    refusals = []
    for voltage in [section.bank_voltage] if section.bank_voltage else voltages:
        try:
            return _at_voltage(section, load, kwp, needed_kw, voltage)
        except InputError as error:
            refusals.append(error)
    raise refusals[0]


def _matches(voltage: float, bank_voltage: float) -> bool:
    return abs(voltage / bank_voltage - 1) <= VOLTAGE_TOLERANCE


def _at_voltage(section: Standalone, load: Load, kwp: float, needed_kw: float, voltage: float) -> Equipment:
    needed_a = CONTROLLER_MARGIN * kwp * 1000 / voltage
    banks = [battery_bank(item, load.daily_kwh, section.autonomy_days, voltage) for item in section.batteries]
    banks = [bank for bank in banks if _matches(bank.series * bank.model.voltage, voltage)]
    controllers = [
        Chosen(model, units_for(needed_a, model.current_a))
        for model in section.controllers
        if model.voltage >= voltage * (1 - VOLTAGE_TOLERANCE)
    ]
    inverters = [
        Chosen(model, units_for(needed_kw, model.power_kw))
        for model in section.inverters
        if _matches(model.voltage, voltage)
    ]
    path = "standalone.bank_voltage"
    if not banks:
        raise refusal(path, "No battery on offer makes a bank of {volts} V.", volts=voltage)
    if not controllers:
        raise refusal(path, "No charge controller on offer suits a bank of {volts} V.", volts=voltage)
    if not inverters:
        raise refusal(path, "No off-grid inverter on offer suits a bank of {volts} V.", volts=voltage)
    return Equipment(
        min(banks, key=_merit),
        min(controllers, key=lambda chosen: (chosen.count, chosen.model.current_a)),
        min(inverters, key=lambda chosen: (chosen.count, chosen.model.power_kw)),
        needed_a,
        needed_kw,
    )


def _merit(bank: Bank) -> tuple[float, int, float]:
    """The cheapest for each year of its life. Among those with no price, the fewest batteries."""
    yearly = bank.count * (bank.model.price or float("inf")) / bank.model.life_years
    return yearly, bank.count, bank.installed_kwh
