"""What one panel on each roof produces in its first year. Everything later is linear in the panel counts."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from calculations.arrays import DAYS_IN_MONTH, MONTH_OF_DAY, Floats
from calculations.document.quote import Quote
from calculations.document.system import Production, Roof, System
from calculations.errors import refusal
from calculations.notes import DEFAULT, GIVEN, Remarks, assumption, note, translatable
from calculations.weather.climate import climate, monthly_sun

LEAST_TILT = 10


@dataclass(frozen=True)
class PanelYield:
    monthly: Floats
    """kWh as (R, 12), January first."""


YieldModel = Callable[[float], PanelYield]
"""The yield at a DC/AC ratio, which is known exactly only once the inverters are chosen."""


def oriented_roofs(quote: Quote) -> list[Roof]:
    """A roof that does not say otherwise faces the equator at the latitude's tilt, steep enough to shed dirt."""
    latitude = quote.site.latitude
    if latitude is None or quote.production or quote.system.method == "monthly_derating":
        return quote.system.roofs
    usual = {"tilt": float(max(round(abs(latitude)), LEAST_TILT)), "azimuth": 180.0 if latitude > 0 else 0.0}
    return [
        roof.model_copy(update={key: value for key, value in usual.items() if getattr(roof, key) is None})
        for roof in quote.system.roofs
    ]


def yield_model(quote: Quote, panels: int | None, remarks: Remarks) -> YieldModel:
    """`panels` is the total, or None while it is still to be found."""
    system = quote.system
    if quote.production:
        method, model = translatable("Given figures"), _given(quote.production, system, panels)
    elif system.method == "monthly_derating":
        method, model = translatable("Peak sun hours × derating factor"), _derated(quote, remarks)
    else:
        method, model = translatable("Hour by hour, with pvlib"), _simulated(quote, remarks)
    source = GIVEN if quote.production else system.source_of("method")
    remarks.assume(assumption("system.method", "Yield model", method, "text", source))
    return model


def _given(production: Production, system: System, panels: int | None) -> YieldModel:
    covered = production.kwp / system.panel_kw if production.kwp else panels
    if not covered:
        raise refusal("production.kwp", "To size the system, say how many kWp this production is for.")
    given = PanelYield(np.tile(np.array(production.monthly_kwh) / covered, (len(system.roofs), 1)))
    return lambda _ratio: given


def _derated(quote: Quote, remarks: Remarks) -> YieldModel:
    system = quote.system
    derating = np.array(system.derating)
    remarks.assume(assumption("system.derating", "Derating factor", round(float(derating.mean()), 3)))
    monthly = system.panel_kw * monthly_sun(quote.site, quote.weather, remarks) * DAYS_IN_MONTH * derating
    derated = PanelYield(np.array([monthly * (1 - roof.shading) for roof in system.roofs]))
    return lambda _ratio: derated


def _simulated(quote: Quote, remarks: Remarks) -> YieldModel:
    # pvlib takes a second to import, which quotes with a given production need not pay.
    from calculations.production.hourly import ac_kw, dc_kw
    from calculations.weather.synthesis import synthetic_sky

    system = quote.system
    sky = synthetic_sky(*quote.site.coordinates, climate(quote.site, quote.weather, remarks))
    dc = np.array([dc_kw(sky, roof, system) for roof in oriented_roofs(quote)])
    _state_simulation(system, remarks)

    def at_ratio(dc_ac_ratio: float) -> PanelYield:
        kwh = ac_kw(dc, dc_ac_ratio) * system.panel_kw * sky.sun.step_hours
        return PanelYield(kwh.sum(axis=2) @ np.eye(12)[MONTH_OF_DAY])

    return at_ratio


def _state_simulation(system: System, remarks: Remarks) -> None:
    panel = system.panel
    remarks.assume(
        assumption("system.losses", "System losses", system.losses, "share", system.source_of("losses")),
        assumption(
            "system.panel.temp_coefficient",
            "Panel's power change per °C",
            panel.temp_coefficient,
            "share",
            panel.source_of("temp_coefficient"),
        ),
    )
    if any(roof.tilt is None or roof.azimuth is None for roof in system.roofs):
        facing = translatable("Towards the equator, tilted as the latitude")
        remarks.assume(
            assumption("system.roofs", "Roof orientation", facing, "text", DEFAULT, confirmed=False)
        )
        remarks.warn(
            note("roof_assumed", "The roof's tilt or direction is assumed to be ideal. Check it on site.")
        )
