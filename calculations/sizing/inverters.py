from dataclasses import dataclass

import numpy as np

from calculations.arrays import Ints
from calculations.document.system import Inverter, System
from calculations.notes import Json, Remarks, note
from calculations.sizing.strings import string_report, window

SOUND_RATIOS = (0.9, 1.5)
# How far the ratio may stray from its target to save one more box on the wall.
COST_OF_A_UNIT = 0.15


@dataclass(frozen=True)
class InverterChoice:
    model: Inverter
    count: int
    strings: Json

    @property
    def ac_kw(self) -> float:
        return self.model.power_kw * self.count


def best_inverters(system: System, panels: Ints) -> tuple[Ints, Ints]:
    """For each count of panels, the model's place in the list and how many of it.

    Safe string voltages come first, then a sound DC/AC ratio, then few units and a ratio near the target.
    """
    (low, high), target = SOUND_RATIOS, system.dc_ac_ratio
    # Each model twice: with the units that fall short of the target, and with one more.
    models = [model for model in system.inverters for _extra in (0, 1)]
    power = np.array([model.power_kw for model in models])
    totals = panels.reshape(-1, 1).astype(float)
    kwp = totals * system.panel_kw
    units = np.maximum(np.floor(kwp / target / power) + np.arange(len(models)) % 2, 1)
    if system.inverter_count:
        units[:] = system.inverter_count
    ratio = kwp / (power * units)
    faults = 4 * window(system, models).fails(totals, units)
    faults = faults + 2 * (ratio > max(high, target)) + (ratio < min(low, target))
    distance = np.abs(ratio - target) + COST_OF_A_UNIT * units
    best = np.where(faults == faults.min(axis=1, keepdims=True), distance, np.inf).argmin(axis=1)
    return best // 2, units[np.arange(len(best)), best].astype(np.int64)


def choose_inverters(system: System, panels: int, remarks: Remarks) -> InverterChoice | None:
    if not system.inverters:
        return None
    places, counts = best_inverters(system, np.array([panels]))
    model, count = system.inverters[places[0]], int(counts[0])
    best = InverterChoice(model, count, string_report(system, model, count, panels, remarks))
    ratio = panels * system.panel_kw / best.ac_kw
    if not SOUND_RATIOS[0] <= ratio <= SOUND_RATIOS[1]:
        remarks.warn(
            note(
                "inverter_mismatch",
                "The inverter does not suit this array: the DC/AC ratio is {ratio}.",
                ratio=round(ratio, 2),
            )
        )
    return best
