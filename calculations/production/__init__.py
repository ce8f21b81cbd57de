"""What one panel on each roof produces in its first year. Everything later is linear in the panel counts."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from calculations.arrays import DAYS_IN_MONTH, MONTH_OF_DAY, Floats
from calculations.curves.calendar import PER_DAY, Calendar
from calculations.curves.measured import production_curve
from calculations.document.quote import Quote
from calculations.document.system import Production, Roof
from calculations.errors import refusal
from calculations.notes import DEFAULT, GIVEN, Remarks, assumption, note, translatable
from calculations.weather.climate import monthly_sun

LEAST_TILT = 10
METHODS = {
    "pvlib": translatable("Hour by hour, with pvlib"),
    "interval": translatable("Irradiance × efficiency × area, by interval"),
    "monthly_derating": translatable("Peak sun hours × derating factor"),
    "given": translatable("Given figures"),
}


@dataclass(frozen=True)
class PanelYield:
    monthly: Floats
    """kWh as (R, 12), January first."""
    intervals: Floats | None = None
    """(R, N) on the load curve's calendar, if there is one."""


YieldModel = Callable[[float], PanelYield]
"""The yield at a DC/AC ratio, which is known exactly only once the inverters are chosen."""


def oriented_roofs(quote: Quote) -> list[Roof]:
    """A roof that does not say otherwise faces the equator at the latitude's tilt, steep enough to shed dirt."""
    given = quote.production or quote.system.method == "monthly_derating"
    return quote.system.roofs if given else _oriented(quote)


def _oriented(quote: Quote) -> list[Roof]:
    latitude, plane = quote.latitude or 0, quote.weather.plane
    usual = {"tilt": float(max(round(abs(latitude)), LEAST_TILT)), "azimuth": 180.0 if latitude > 0 else 0.0}
    usual = plane.model_dump() if plane else usual
    return [
        roof.model_copy(update={key: value for key, value in usual.items() if getattr(roof, key) is None})
        for roof in quote.system.roofs
    ]


def yield_model(quote: Quote, panels: int | None, calendar: Calendar | None, remarks: Remarks) -> YieldModel:
    """`panels` is the total, or None while it is still to be found. `calendar` is the load curve's."""
    system = quote.system
    method, source = ("given", GIVEN) if quote.production else (system.method, system.source_of("method"))
    remarks.assume(assumption("system.method", "Yield model", METHODS[method], "text", source))
    if quote.production:
        fixed = _given(quote, quote.production, panels, calendar, remarks)
    elif method == "monthly_derating":
        fixed = _spread(quote, _derated(quote, remarks), calendar)
    else:
        state_simulation(quote, remarks)
        return _simulated(quote, calendar, remarks)
    return lambda _ratio: fixed


def _on_calendar(utc_year: Floats, calendar: Calendar) -> PanelYield:
    intervals = utc_year[:, calendar.place_in_utc_year]
    return PanelYield(np.array([calendar.monthly(roof) for roof in intervals]), intervals)


def _given(
    quote: Quote, production: Production, panels: int | None, calendar: Calendar | None, remarks: Remarks
) -> PanelYield:
    covered = production.kwp / quote.system.panel_kw if production.kwp else panels
    if not covered:
        raise refusal("production.kwp", "To size the system, say how many kWp this production is for.")
    each_roof = np.full((len(quote.system.roofs), 1), 1 / covered)
    if production.series is None:
        return _spread(quote, each_roof * np.array(production.monthly_kwh), calendar)
    curve = production_curve(production.series, quote.zone)
    if curve.filled_share:
        nearby = note("nearby_days", "Copied from days nearby")
        remarks.assume(
            assumption(
                "production.filled_share",
                "Share of the production curve filled in",
                curve.filled_share,
                "share",
                nearby,
                confirmed=False,
            )
        )
    if calendar is None:
        return PanelYield(each_roof * curve.calendar.monthly(curve.kwh))
    utc_year = np.zeros(365 * PER_DAY)
    # Backwards, so that 28 February is written after the 29th.
    utc_year[curve.calendar.place_in_utc_year[::-1]] = curve.kwh[::-1]
    return _on_calendar(each_roof * utc_year, calendar)


def _derated(quote: Quote, remarks: Remarks) -> Floats:
    system = quote.system
    derating = np.array(system.derating)
    remarks.assume(assumption("system.derating", "Derating factor", round(float(derating.mean()), 3)))
    monthly = system.panel_kw * monthly_sun(quote.site, quote.weather, remarks) * DAYS_IN_MONTH * derating
    return np.array([monthly * (1 - roof.shading) for roof in system.roofs])


def _spread(quote: Quote, monthly: Floats, calendar: Calendar | None) -> PanelYield:
    """Against a load curve, monthly totals borrow their hours from the simulation."""
    if calendar is None:
        return PanelYield(monthly)
    shape = _simulated(quote, calendar, Remarks())(quote.system.dc_ac_ratio)
    assert shape.intervals is not None
    return PanelYield(
        monthly, shape.intervals * (monthly / np.maximum(shape.monthly, 1e-12))[:, calendar.month]
    )


def _simulated(quote: Quote, calendar: Calendar | None, remarks: Remarks) -> YieldModel:
    # pvlib takes a second to import, which quotes with a given production need not pay.
    from calculations.production.simulated import in_utc_quarter_hours, simulate

    sun, kwh_at = simulate(quote, _oriented(quote), remarks)

    def at_ratio(dc_ac_ratio: float) -> PanelYield:
        kwh = kwh_at(dc_ac_ratio)
        if calendar:
            return _on_calendar(in_utc_quarter_hours(kwh, sun), calendar)
        return PanelYield(kwh.sum(axis=2) @ np.eye(12)[MONTH_OF_DAY])

    return at_ratio


def state_simulation(quote: Quote, remarks: Remarks) -> None:
    system, panel, plane = quote.system, quote.system.panel, quote.weather.plane
    remarks.assume(
        assumption("system.losses", "System losses", system.losses, "share", system.source_of("losses"))
    )
    if system.method == "pvlib":
        source = panel.source_of("temp_coefficient")
        remarks.assume(
            assumption(
                "system.panel.temp_coefficient",
                "Panel's power change per °C",
                panel.temp_coefficient,
                "share",
                source,
            )
        )
    if plane:
        if any(roof.tilt != plane.tilt or roof.azimuth != plane.azimuth for roof in _oriented(quote)):
            remarks.warn(
                note(
                    "other_plane",
                    "The sun data is for a tilt of {tilt}° and an azimuth of {azimuth}°, and is used for every roof as it is.",
                    tilt=plane.tilt,
                    azimuth=plane.azimuth,
                )
            )
    elif any(roof.tilt is None or roof.azimuth is None for roof in system.roofs):
        facing = translatable("Towards the equator, tilted as the latitude")
        remarks.assume(
            assumption("system.roofs", "Roof orientation", facing, "text", DEFAULT, confirmed=False)
        )
        remarks.warn(
            note("roof_assumed", "The roof's tilt or direction is assumed to be ideal. Check it on site.")
        )
