"""Reading 5-minute data: against pandas on a clean twin, and with ten times the rows."""

import io
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import Measure, best_seconds
from readers.series import Options, read_series

YEAR = 365 * 288
ZONE = "Europe/Lisbon"
# The peak in /proc starts afresh with the program, where getrusage would count the parent's too.
PEAK_MEMORY = f"""
import pathlib, re, sys
from readers.series import Options, read_series
read_series([("a.csv", pathlib.Path(sys.argv[1]).read_bytes())], "load", Options(timezone="{ZONE}"))
print(re.search(r"VmHWM:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1])
"""


def _twins(rows: int) -> tuple[bytes, bytes]:
    """A file as Excel saves it in Portuguese, and the same figures as a program would write them."""
    local = pd.date_range("2015-01-01", periods=rows, freq="5min", tz=ZONE).tz_localize(None).to_numpy()
    pairs = list(
        zip(
            np.datetime_as_string(local, "s").tolist(),
            np.random.default_rng(1).uniform(0, 40, rows).tolist(),
            strict=True,
        )
    )
    clean = "time,kw\n" + "".join(f"{t[:10]} {t[11:]},{kw:.3f}\n" for t, kw in pairs)
    saved = "".join(f"{t[8:10]}/{t[5:7]}/{t[:4]} {t[11:16]};{kw:.3f}\r\n" for t, kw in pairs).replace(
        ".", ","
    )
    return f"Diagrama de carga\r\n\r\nData;Potência (kW)\r\n{saved}".encode("cp1252"), clean.encode()


def _seconds(content: bytes, repeats: int) -> float:
    return best_seconds(lambda: read_series([("a.csv", content)], "load", Options(timezone=ZONE)), repeats)


def _peak_megabytes(content: bytes) -> float:
    with tempfile.NamedTemporaryFile() as file:
        file.write(content)
        file.flush()
        root = Path(__file__).parent.parent
        return int(subprocess.check_output([sys.executable, "-c", PEAK_MEMORY, file.name], cwd=root)) / 1024


def run() -> list[Measure]:
    year, clean = _twins(YEAR)
    decade, _clean = _twins(10 * YEAR)
    ours = _seconds(year, 5)
    theirs = best_seconds(lambda: pd.read_csv(io.BytesIO(clean), parse_dates=["time"]))
    return [
        Measure("Read a year of 5-minute CSV", ours, "s"),
        Measure("The same, against pandas.read_csv on its clean twin", ours / theirs, "×", 5),
        Measure("Ten times the rows, against one year", _seconds(decade, 2) / ours, "×", 12),
        Measure("Ten times the rows, peak memory", _peak_megabytes(decade), "MB", 500),
    ]
