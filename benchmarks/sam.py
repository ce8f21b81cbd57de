"""The yardstick: one 25-year residential design in NREL's SAM."""

from functools import cache
from pathlib import Path
from typing import Any

import pvlib
from PySAM import Cashloan, Pvwattsv8, Utilityrate5

from benchmarks.harness import median_seconds

CONFIGURATION = "PVWattsResidential"
WEATHER_FILE = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"


def one_design() -> Any:
    system = Pvwattsv8.default(CONFIGURATION)
    bill = Utilityrate5.from_existing(system, CONFIGURATION)
    finance = Cashloan.from_existing(system, CONFIGURATION)
    system.SolarResource.solar_resource_file = str(WEATHER_FILE)
    for stage in (system, bill, finance):
        stage.execute()
    return finance.Outputs.npv


@cache
def sam_seconds() -> float:
    return median_seconds(one_design)
