"""How panels are wired in series to an inverter, and whether the voltages stay inside its window."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calculations.arrays import Floats
from calculations.document.system import DcInput, Inverter, PanelVoltages, System
from calculations.notes import Json, Remarks, assumption, note

RATED_AT_C = 25


@dataclass(frozen=True)
class Window:
    """A panel's extreme voltages and each model's limits. What is unknown is NaN, and so fails no comparison."""

    cold_voc: float
    hot_vmp: float
    highest: Floats
    lowest: Floats
    inputs: Floats

    def strings(self, panels: Floats) -> Floats:
        """On one inverter: as few as the cold allows, since long strings do best in the heat."""
        longest = np.maximum(np.floor(self.highest / self.cold_voc + 1e-9), 1)
        return np.fmax(np.fmin(np.nan_to_num(np.ceil(panels / longest), nan=1), self.inputs), 1)

    def too_high(self, panels: Floats) -> NDArray[np.bool_]:
        return np.ceil(panels / self.strings(panels)) * self.cold_voc > self.highest + 1e-6

    def too_low(self, panels: Floats) -> NDArray[np.bool_]:
        return np.floor(panels / self.strings(panels)) * self.hot_vmp < self.lowest - 1e-6

    def fails(self, panels: Floats, units: Floats) -> NDArray[np.bool_]:
        """With the panels shared evenly between the units."""
        fewer, more = np.floor(panels / units), np.ceil(panels / units)
        return self.too_high(more) | self.too_low(more) | self.too_low(fewer)


def window(system: System, models: list[Inverter]) -> Window:
    panel = system.panel.voltages or PanelVoltages()
    voc, vmp, voc_coefficient = np.array([panel.voc, panel.vmp, panel.voc_coefficient], dtype=float)
    inputs = [model.dc_input or DcInput() for model in models]
    limits = np.array(
        [[item.max_voltage, item.mppt_min_voltage, item.strings] for item in inputs], dtype=float
    )
    return Window(
        voc * (1 + voc_coefficient * (system.min_temp_c - RATED_AT_C)),
        # Datasheets give no coefficient for Vmp. That of the power is near it, as the current barely moves.
        vmp * (1 + system.panel.temp_coefficient * (system.max_cell_temp_c - RATED_AT_C)),
        *limits.T,
    )


def string_report(system: System, model: Inverter, units: int, panels: int, remarks: Remarks) -> Json:
    panel, limits = system.panel.voltages or PanelVoltages(), model.dc_input or DcInput()
    missing = [f"panel.{key}" for key, value in panel if value is None]
    missing += [f"inverter.{key}" for key, value in limits if value is None]
    if missing and (system.panel.voltages is not None or model.dc_input is not None):
        remarks.warn(
            note(
                "strings_unchecked",
                "The strings were not fully checked: electrical data of the panel or the inverter is missing.",
            )
        )
    report: Json = {"status": "unchecked", "missing": missing, "layout": []}
    report |= {"max_voltage": limits.max_voltage, "mppt_min_voltage": limits.mppt_min_voltage}
    own = window(system, [model])
    if np.isnan(own.cold_voc * own.highest[0]):
        return report | {"cold_voltage": None, "hot_voltage": None}

    lengths: Counter[int] = Counter()
    for on_unit, count in _spread(panels, units).items():
        for length, strings in _spread(on_unit, int(own.strings(np.array([on_unit]))[0])).items():
            lengths[length] += strings * count
    cold = float(max(lengths) * own.cold_voc)
    hot = None if np.isnan(own.hot_vmp) else float(min(lengths) * own.hot_vmp)
    _explain(system, hot is not None, remarks)
    failed = _warn(cold, hot, limits, remarks)
    return report | {
        "status": "failed" if failed else "partial" if missing else "passed",
        "layout": [
            {"strings": lengths[length], "panels": length} for length in sorted(lengths, reverse=True)
        ],
        "cold_voltage": cold,
        "hot_voltage": hot,
    }


def _spread(total: int, parts: int) -> dict[int, int]:
    """How many parts there are of each size, when they are as even as can be."""
    size, larger = divmod(total, parts)
    return {own: count for own, count in ((size + 1, larger), (size, parts - larger)) if own and count}


def _warn(cold: float, hot: float | None, limits: DcInput, remarks: Remarks) -> bool:
    faults = []
    if limits.max_voltage and cold > limits.max_voltage + 1e-6:
        faults.append(
            note(
                "string_too_high",
                "In the cold a string reaches {volts} V, above the inverter's maximum of {limit} V. Choose another inverter.",
                volts=round(cold, 1),
                limit=limits.max_voltage,
            )
        )
    if hot and limits.mppt_min_voltage and hot < limits.mppt_min_voltage - 1e-6:
        faults.append(
            note(
                "string_too_low",
                "In the heat a string falls to {volts} V, below the inverter's MPPT minimum of {limit} V. Choose another inverter.",
                volts=round(hot, 1),
                limit=limits.mppt_min_voltage,
            )
        )
    for fault in faults:
        remarks.warn(fault)
    return bool(faults)


def _explain(system: System, hot_is_known: bool, remarks: Remarks) -> None:
    cold, hot = system.source_of("min_temp_c"), system.source_of("max_cell_temp_c")
    remarks.assume(
        assumption("system.min_temp_c", "Lowest temperature at the site, °C", system.min_temp_c, "", cold)
    )
    if hot_is_known:
        remarks.assume(
            assumption(
                "system.max_cell_temp_c", "Highest cell temperature, °C", system.max_cell_temp_c, "", hot
            )
        )
