"""The system for a load: sized by the formulas, then run through every hour of the projection."""

from dataclasses import dataclass

import numpy as np

from calculations.arrays import DAYS_IN_MONTH, MONTH_OF_DAY, compounded
from calculations.document.system import MOST_PANELS, Roof
from calculations.errors import refusal
from calculations.notes import Remarks, note
from calculations.standalone.document import StandaloneQuote
from calculations.standalone.equipment import Equipment, choose_equipment, units_for
from calculations.standalone.hours import Operation, operate, panel_hours
from calculations.standalone.loads import Load, daily_load
from calculations.timeline import Timeline


@dataclass(frozen=True)
class Design:
    load: Load
    roof: Roof
    panels: int
    kwp: float
    worst_month: int
    """1 for January."""
    equipment: Equipment
    operation: Operation


def design(quote: StandaloneQuote, remarks: Remarks) -> Design:
    section, load = quote.standalone, daily_load(quote.standalone)
    roof, hourly = panel_hours(quote, remarks)
    daily = np.bincount(MONTH_OF_DAY, hourly.sum(axis=1)) / DAYS_IN_MONTH
    # As if all the energy went through the bank.
    reaching_the_load = float(daily.min()) * section.battery_efficiency * section.inverter_efficiency
    panels = _panels(quote, roof, load.daily_kwh, reaching_the_load, remarks)
    kwp = panels * quote.system.panel.power_w / 1000
    equipment = choose_equipment(section, load, kwp)
    timeline, wear = Timeline(quote.start, quote.years), compounded(-quote.system.degradation, quote.years)[0]
    operation = operate(panels * hourly, load.hourly_kwh, equipment.bank.usable_kwh, section, timeline, wear)
    return Design(load, roof, panels, kwp, int(daily.argmin()) + 1, equipment, operation)


def _panels(quote: StandaloneQuote, roof: Roof, daily_kwh: float, each_kwh: float, remarks: Remarks) -> int:
    room = quote.system.capacity(roof)
    if roof.panels is None and each_kwh * MOST_PANELS < daily_kwh:
        raise refusal("system.roofs.0.panels", "The worst month has too little sun to size the array for it.")
    wanted = roof.panels or units_for(daily_kwh, each_kwh)
    if room is None or wanted <= room:
        return wanted
    if roof.panels or not room:
        raise refusal("system.roofs.0.area_m2", "This area holds {count} panels.", count=room)
    remarks.warn(note("roof_limits", "The roof holds fewer panels than were aimed for."))
    return room
