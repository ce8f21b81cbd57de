"""Made-up sun in each provider's layout."""

import json

import numpy as np
import pandas as pd

MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"]
MEANS = [6.1, 6.2, 5.3, 4.4, 3.75, 3.4, 3.5, 4.2, 4.6, 5.1, 5.2, 5.9]
LATITUDE, LONGITUDE = -22.9, -45.0
PLACE = f"Latitude (decimal degrees):\t{LATITUDE:.3f}\nLongitude (decimal degrees):\t{LONGITUDE:.3f}\n"
LEGEND = "\nT2m: 2-m air temperature (degree Celsius)\n\nPVGIS (c) European Union, 2001-2025\n"
DAILY = 24 * 800 / np.pi / 1000
"""kWh/m² under `sun`."""


def sun(utc_hours):
    """Twelve hours of light, with 800 W/m² at solar noon."""
    return np.maximum(800 * np.cos((np.asarray(utc_hours) + LONGITUDE / 15 - 12) * np.pi / 12), 0).round(2)


def hours(first=2019, last=2019):
    return pd.date_range(f"{first}-01-01", f"{last}-12-31 23:00", freq="h")


def epw(shift=0, location="Demo,-,BRA,TEST,1", zone=-3, comment=""):
    head = f"LOCATION,{location},{LATITUDE},{LONGITUDE},{zone},10\nCOMMENTS 2,{comment}\nDATA PERIODS,1,1,Data,Sunday,1/1,12/31\n"
    day = sun(np.arange(24) + 3.5 + shift)
    return head + "".join(
        f"2019,{t.month},{t.day},{t.hour + 1},60,?9,24.5,20,80,101000,0,0,400,{day[t.hour]},0,0,0\n"
        for t in hours()
    )


def tmy_rows():
    day = sun(np.arange(24) + 0.2).tolist()
    return [
        {
            "time(UTC)": f"{2005 + t.month * 2}{t:%m%d:%H%M}",
            "T2m": 24.5,
            "G(h)": g,
            "Gb(n)": g / 2,
            "Gd(h)": g / 4,
        }
        for t in hours()
        for g in [day[t.hour]]
    ]


def tmy_csv():
    table = pd.DataFrame(tmy_rows()).to_csv(index=False)
    return PLACE + "Irradiance Time Offset (h): 0.2\nmonth,year\n1,2007\n2,2009\n" + table + LEGEND


def pvgis_json(outputs, **inputs):
    location = {"latitude": LATITUDE, "longitude": LONGITUDE} | inputs.pop("location", {})
    inputs |= {"location": location, "meteo_data": {"radiation_db": "PVGIS-SARAH3"}}
    return json.dumps({"inputs": inputs, "outputs": outputs, "meta": {}})


def tmy_json():
    return pvgis_json({"tmy_hourly": tmy_rows()}, location={"irradiance_time_offset": 0.2})


def profile(month):
    rows = "".join(f"{hour:02}:00\t\t{sun(hour + 1 / 6)}\t\t0.0\n" for hour in range(24))
    plane = "Slope of plane (deg.):\t20\nAzimuth (orientation) of plane (deg.):\t-180\n"
    return (
        PLACE + (f"Results for:\t{month}\n" if month else "") + plane + "time(UTC)\t\tG(i)\t\tGb(i)\n" + rows
    )


def nasa_csv(table, unit="kW-hr/m^2/day", standard="LST"):
    return (
        f"-BEGIN HEADER-\nDates (month/day/year): 01/01/2019 through 12/31/2019 in {standard}\n"
        f"Location: Latitude  {LATITUDE}   Longitude {LONGITUDE} \nParameter(s): \n"
        f"ALLSKY_SFC_SW_DWN     CERES SYN1deg All Sky Surface Shortwave Downward Irradiance ({unit}) \n-END HEADER-\n"
    ) + table


def nasa_json(values, unit="kW-hr/m^2/day", **others):
    return json.dumps(
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [LONGITUDE, LATITUDE, 10.0]},
            "properties": {"parameter": {"ALLSKY_SFC_SW_DWN": values} | others},
            "header": {"fill_value": -999.0, "time_standard": "LST"},
            "messages": [],
            "parameters": {"ALLSKY_SFC_SW_DWN": {"units": unit}},
        }
    )


def climatology_json():
    return nasa_json(dict(zip(MONTHS, MEANS, strict=True)) | {"ANN": 4.8}, T2M=dict.fromkeys(MONTHS, 23.5))


def atlas():
    means = ";".join(str(round(mean * 1000)) for mean in MEANS)
    return (
        f"ID;LON;LAT;NAME;CLASS;STATE;ANNUAL;{';'.join(MONTHS)}\n"
        f"1;-43.1;-22.901;Vila Demo;Sede Municipal;ACRE;4800;{means}\n"
        f"2;-38.5;-13.001;São Demo;Sede Municipal;BAHIA;5500{';5500' * 12}\n"
    )
