"""pvlib's chain from the sky to the meter, for one kWp on one roof."""

import numpy as np
from pvlib import atmosphere, iam, inverter, irradiance, pvsystem, temperature

from calculations.arrays import Floats
from calculations.document.system import Roof
from calculations.weather.sky import Sky

ALBEDO = 0.2
ROOF_NOCT_C = 49
INVERTER_EFFICIENCY = 0.96
HIGHEST_ZENITH = 89.0


def plane_irradiance(sky: Sky, roof: Roof) -> tuple[Floats, Floats]:
    """W/m² on the roof's plane: all of it, and what passes the glass."""
    lit = sky.ghi > 0
    zenith = np.minimum(sky.sun.zenith[lit], HIGHEST_ZENITH)
    azimuth, dni, dhi = sky.sun.azimuth[lit], sky.dni[lit], sky.dhi[lit]
    outside = np.broadcast_to(sky.sun.extraterrestrial, lit.shape)[lit]
    angle = irradiance.aoi(roof.tilt, roof.azimuth, zenith, azimuth)
    beam = dni * np.maximum(np.cos(np.radians(angle)), 0)
    airmass = atmosphere.get_relative_airmass(zenith)
    with np.errstate(invalid="ignore", divide="ignore"):
        diffuse = np.nan_to_num(
            irradiance.perez(roof.tilt, roof.azimuth, dhi, dni, outside, zenith, azimuth, airmass)
        )
    if roof.horizon:
        bearings = np.arange(len(roof.horizon)) * 360 / len(roof.horizon)
        beam = np.where(90 - zenith > np.interp(azimuth, bearings, roof.horizon, period=360), beam, 0)
        diffuse = diffuse * np.mean(np.cos(np.radians(roof.horizon)) ** 2)
    diffuse = diffuse + irradiance.get_ground_diffuse(roof.tilt, sky.ghi[lit], ALBEDO)
    incident, absorbed = np.zeros((2, *lit.shape))
    incident[lit], absorbed[lit] = beam + diffuse, beam * iam.physical(angle) + diffuse
    return incident, absorbed


def dc_kw(incident: Floats, absorbed: Floats, air_c: Floats, temp_coefficient: float) -> Floats:
    """Before the system's losses."""
    return pvsystem.pvwatts_dc(
        absorbed, temperature.ross(incident, air_c, noct=ROOF_NOCT_C), 1, temp_coefficient
    )


def ac_kw(dc: Floats, dc_ac_ratio: float) -> Floats:
    """After the inverter's efficiency curve and clipping."""
    return inverter.pvwatts(dc, 1 / dc_ac_ratio / INVERTER_EFFICIENCY, INVERTER_EFFICIENCY)
