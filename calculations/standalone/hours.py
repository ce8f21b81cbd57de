"""The sun's hours, and the battery's charge through them."""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from calculations.arrays import DAYS_IN_MONTH, Floats
from calculations.document.quote import Quote
from calculations.document.system import Roof
from calculations.notes import Remarks
from calculations.production import oriented_roofs, state_simulation
from calculations.standalone.document import Standalone, StandaloneQuote
from calculations.timeline import Timeline
from calculations.weather.climate import sky_coordinates

NOISE_KWH = 1e-9


@dataclass(frozen=True)
class Operation:
    """Each is (M,), over the months of the projection."""

    production: Floats
    load: Floats
    unmet: Floats
    unmet_hours: Floats
    spilled: Floats
    """What the panels could have made while the bank was full."""
    lowest_stored: Floats
    """kWh above the depth of discharge."""


def panel_hours(quote: StandaloneQuote, remarks: Remarks) -> tuple[Roof, Floats]:
    """The array's plane, and one panel's kWh after the controller as (365, 24) by the local hour."""
    # pvlib takes a second to import.
    from calculations.production.simulated import simulate

    # The yield reads no more of a quote than this.
    sunlit = Quote.model_construct(site=quote.site, weather=quote.weather, system=quote.system)  # type: ignore[call-arg]
    state_simulation(sunlit, remarks)
    roofs = oriented_roofs(sunlit)
    sun, kwh_at = simulate(sunlit, roofs, remarks)
    longitude = sky_coordinates(quote.site, quote.weather)[1]
    hourly = kwh_at(1)[0].reshape(365, 24, -1).sum(axis=2)
    return roofs[0], np.roll(hourly, round(longitude / 15 - sun.utc_offset_hours))


def stored_energy(changes: Floats, usable_kwh: float, initial: float) -> Floats:
    """Before the first hour and after each one."""

    def step(stored: float, change: float) -> float:
        stored += change
        return 0.0 if stored < 0 else usable_kwh if stored > usable_kwh else stored

    return np.fromiter(accumulate(changes.tolist(), step, initial=initial), float, len(changes) + 1)


def operate(
    array_kwh: Floats,
    day_kwh: Floats,
    usable_kwh: float,
    section: Standalone,
    timeline: Timeline,
    wear: Floats,
) -> Operation:
    """`array_kwh` is a new array's calendar year, and `wear` each operating year's share of it."""
    days_before = DAYS_IN_MONTH[: timeline.month_of_year[0]].sum()
    production = np.outer(wear, np.roll(array_kwh, -24 * days_before)).ravel()
    load = np.tile(day_kwh, 365 * timeline.years)
    surplus = production - load / section.inverter_efficiency
    changes = np.where(surplus > 0, surplus * section.battery_efficiency, surplus)
    # The first year starts as such a year ends, not on the gift of a full bank.
    initial = float(stored_energy(changes[: array_kwh.size], usable_kwh, usable_kwh)[-1])
    stored = stored_energy(changes, usable_kwh, initial)
    wanted = stored[:-1] + changes
    unmet = np.where(wanted < -NOISE_KWH, -wanted, 0) * section.inverter_efficiency
    spilled = np.maximum(wanted - usable_kwh, 0) / section.battery_efficiency
    starts = np.append(0, np.cumsum(DAYS_IN_MONTH[timeline.month_of_year])[:-1]) * 24
    return Operation(
        production=np.add.reduceat(production, starts),
        load=np.add.reduceat(load, starts),
        unmet=np.add.reduceat(unmet, starts),
        unmet_hours=np.add.reduceat((unmet > 0) * 1.0, starts),
        spilled=np.add.reduceat(spilled, starts),
        lowest_stored=np.minimum.reduceat(stored[1:], starts),
    )
