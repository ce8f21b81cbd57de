import gzip
import io
import re

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from calculations.document.site import Weather
from calculations.errors import InputError
from readers.tables import Doubt
from readers.weather import read_weather
from tests.readers import weather_samples as samples
from tests.readers.weather_samples import DAILY, LEGEND, MEANS, MONTHS, PLACE, hours, sun


def read(*texts, name="sun.csv", **options):
    return read_weather(
        [(name, text.encode() if isinstance(text, str) else text) for text in texts], **options
    )


def codes(data):
    return [warning.code for warning in data.warnings]


def assert_true_to_the_sun(data):
    """Each value must be the sun at its interval's middle, which is where the engine puts it."""
    document = data.as_document()
    Weather.model_validate(document)
    hourly = document["hourly"]
    middles = (np.arange(len(hourly["ghi"])) + 0.5) * 8760 / len(hourly["ghi"]) - hourly["utc_offset_hours"]
    assert np.abs(hourly["ghi"] - sun(middles)).max() < 1
    assert data.daily_irradiation == pytest.approx([DAILY] * 12, abs=0.04)
    assert data.hourly_grid().shape == (365, 24)


def old_profile(month):
    rows = "".join(f"{q // 4:02}:{q % 4 * 15 + 7:02}\t{sun(q / 4 + 3.125)}\t\t9\n" for q in range(24, 72))
    place = "Latitude: 22°54'0\" South,\nLongitude: 45°0'0\" West\n"
    plane = "Inclination of plane:\t15\tdeg.\nOrientation (azimuth) of plane:\t-90\tdeg.\n"
    return (
        f"{place}Results for: {month}\n{plane}Time\t\tG\t\tGd\n{rows}\nG: Global irradiance (W/m2)\n".encode(
            "cp1252"
        )
    )


def nasa_hours(standard, shift):
    day = sun(np.arange(24) + 0.5 + shift)
    rows = "".join(f"2019,{t.month},{t.day},{t.hour},{day[t.hour]}\n" for t in hours())
    return samples.nasa_csv("YEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN\n" + rows, "Wh/m^2", standard)


def series(first=2019, last=2019, brightness=lambda stamps: 1):
    stamps = hours(first, last)
    ghi = sun(stamps.hour + 0.1) * brightness(stamps)
    parts = {"Gb(i)": ghi * 0.7, "Gd(i)": ghi * 0.2, "Gr(i)": ghi * 0.1}
    return pd.DataFrame({"time": stamps.strftime("%Y%m%d:%H06"), "P": 1.0} | parts).round(2)


def series_csv(rows, plane="Slope: 20 deg. (optimum)\nAzimuth: 90 deg.\n"):
    return PLACE + plane + rows.to_csv(index=False) + LEGEND


PVGIS_EPW = "unknown,-,unknown,ECMWF/ERA,unknown"
YEARS = {
    "epw": lambda: [samples.epw()],
    "epw from PVGIS, in UTC": lambda: [
        samples.epw(-3.3, PVGIS_EPW, comment="Irradiance Time Offset (h):-0.8")
    ],
    "typical year": lambda: [samples.tmy_csv()],
    "typical year, gzipped JSON": lambda: [gzip.compress(samples.tmy_json().encode())],
    "series with components": lambda: [series_csv(series(2020, 2020))],
    "twelve profiles": lambda: [samples.profile(month) for month in MONTHS[::-1]],
    "twelve profiles in one file": lambda: ["".join(map(samples.profile, MONTHS))],
    "twelve old profiles": lambda: list(map(old_profile, MONTHS)),
    "NASA local hours": lambda: [nasa_hours("LST", 3)],
    "NASA UTC hours": lambda: [nasa_hours("UTC", 0)],
    "NASA JSON hours": lambda: [
        samples.nasa_json({f"{t:%Y%m%d%H}": float(sun(t.hour + 3.5)) for t in hours()}, "Wh/m^2")
    ],
}


@pytest.mark.parametrize("kind", YEARS)
def test_every_clock_ends_up_true_to_the_sun(kind):
    data = read(*YEARS[kind]())
    assert_true_to_the_sun(data)
    assert (data.origin.latitude, data.origin.longitude) == (-22.9, -45)
    assert set(codes(data)) <= {"weather_mean_days"}


def test_a_wrong_time_zone_is_overruled_by_daylight():
    data = read(samples.epw(zone=0))
    assert_true_to_the_sun(data)
    assert codes(data) == ["weather_clock_moved"]


def test_stamps_without_a_zone_need_the_site_or_give_monthly_means():
    text = pd.DataFrame({"time": hours(), "ghi": sun(hours().hour + 3.5)}).to_csv(index=False)
    assert_true_to_the_sun(read(text, near=(-22.9, -45)))
    assert read(text).as_document()["monthly_ghi"] == pytest.approx([DAILY] * 12, abs=0.04)
    assert codes(read(text)) == ["weather_no_clock"]


def test_planes_are_counted_from_north():
    plane = {"fixed": {"slope": {"value": 30}, "azimuth": {"value": -45}}}
    as_json = samples.pvgis_json({"hourly": series().to_dict("records")}, mounting_system=plane)
    assert read(as_json).as_document()["plane"] == {"tilt": 30, "azimuth": 135}
    assert read(old_profile("May")).summary()["azimuth"] == 90
    assert read(samples.profile("May")).summary()["azimuth"] == 0


def test_several_years_keep_their_clouds_and_their_mean():
    def brightness(stamps):
        cloudy = (stamps.day + stamps.year) % 3 == 0
        return np.where(cloudy, 0.1, 1) * np.array([0.6, 0.9, 1.0])[stamps.year - 2017]

    data = read(series_csv(series(2017, 2019, brightness)))
    april = data.hourly_grid()[90:120].sum(axis=1)
    assert april.min() / april.max() == pytest.approx(0.1, abs=0.001)
    assert april.argmin() == 0, "2018 is nearest the mean"
    assert data.daily_irradiation[3] == pytest.approx(DAILY * 0.7 * 2.5 / 3, abs=0.02)


def test_missing_hours_are_filled_and_told():
    data = read(samples.epw().replace(f",{sun(15.5)},", ",9999,", 10))
    assert_true_to_the_sun(data)
    assert codes(data) == ["weather_filled"]


def monthly_rows(key):
    days = {(y, m): pd.Period(f"{y}-{m}").days_in_month for y in (2019, 2020) for m in range(1, 13)}
    return [{"year": y, "month": m, key: round(MEANS[m - 1] * count, 2)} for (y, m), count in days.items()]


def nasa_days(unit, factor):
    rows = "".join(
        f"2019,{t.day_of_year},{MEANS[t.month - 1] * factor if t.day > 1 else -999:.4f}\n"
        for t in hours()[::24]
    )
    return samples.nasa_csv("YEAR,DOY,ALLSKY_SFC_SW_DWN\n" + rows, unit)


WIDE = ",".join(map(str, MEANS))
TOTALS = {
    "PVGIS JSON": samples.pvgis_json({"monthly": monthly_rows("H(h)_m")}),
    "PVGIS text": PLACE
    + "year\t\tmonth\t\tH(h)_m\n"
    + "".join(f"{r['year']}\t\t{MONTHS[r['month'] - 1].title()}\t\t{r['h']}\n" for r in monthly_rows("h"))
    + LEGEND,
    "old PVGIS": PLACE
    + "Month\tHh\n"
    + "".join(f"{m}\t{v * 1000:.0f}\n" for m, v in zip(MONTHS, MEANS, strict=True))
    + "Year\t4800\n",
    "climatology": samples.nasa_csv(
        f"PARAMETER,{','.join(MONTHS)},ANN\nCLRSKY_SFC_SW_DWN{',7.5' * 13}\nALLSKY_SFC_SW_DWN,{WIDE},4.8\n"
    ),
    "climatology JSON": samples.climatology_json(),
    "NASA months": samples.nasa_csv(
        f"PARAMETER,YEAR,{','.join(MONTHS)},ANN\nALLSKY_SFC_SW_DWN,2019,{WIDE},4.8\nALLSKY_SFC_SW_DWN,2020{',-999' * 13}\n"
    ),
    "NASA months JSON": samples.nasa_json({f"2019{m:02}": v for m, v in enumerate([*MEANS, 4.8], 1)}),
    "days in MJ": nasa_days("MJ/m^2/day", 3.6),
    "days in W": nasa_days("W m-2", 1000 / 24),
    "atlas": samples.atlas(),
}


@pytest.mark.parametrize("kind", TOTALS)
def test_monthly_means_in_any_unit(kind):
    data = read(TOTALS[kind], near=(-22.9, -43.1))
    assert data.as_document()["monthly_ghi"] == pytest.approx(MEANS, abs=0.001)
    assert data.hourly_grid() is None
    assert not data.warnings


def test_monthly_sums_on_the_optimal_plane_face_the_equator():
    plane = {"fixed_inclined_optimal": {"slope": {"value": 24}, "azimuth": {"value": "-"}}}
    data = read(samples.pvgis_json({"monthly": monthly_rows("H(i_opt)_m")}, plane=plane))
    assert data.as_document()["plane"] == {"tilt": 24, "azimuth": 0}


def with_commas(text):
    return re.sub(r"(?<=\d)\.(?=\d)", ",", re.sub("[,\t]", ";", text))


def as_workbook(text):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"strings_to_numbers": True, "in_memory": True}) as book:
        sheet = book.add_worksheet()
        for row, line in enumerate(text.splitlines()):
            sheet.write_row(row, 0, re.split("[,;\t]", line))
    return file.getvalue()


RESAVED = {
    "decimal commas": with_commas,
    "UTF-16 with a title and empty rows": lambda text: ("Sol\n\n" + text.replace("\n", "\r\n\r\n")).encode(
        "utf-16"
    ),
    "capitals": str.upper,
    "workbook": as_workbook,
}


@pytest.mark.parametrize("way", RESAVED)
def test_a_file_saved_again_reads_the_same(way):
    texts = [samples.profile("May"), *(TOTALS[kind] for kind in ("PVGIS text", "climatology", "atlas"))]
    for text in texts + ([samples.epw(), samples.tmy_csv()] if way == "decimal commas" else []):
        plain, again = (read(each, near=(-23, -43)).summary() for each in (text, RESAVED[way](text)))
        assert again | {"source": ""} == plain | {"source": ""}


def test_a_profile_without_its_month_asks_for_it():
    with pytest.raises(Doubt) as doubt:
        read(samples.profile(None))
    assert doubt.value.option == "month"
    assert read(samples.profile(None), month="2024-03").lacking_months == [1, 2, *range(4, 13)]


def test_part_of_a_year_is_shown_but_not_quoted():
    data = read(series_csv(series()[: 24 * 35]))
    assert data.summary()["daily_irradiation"][1:3] == [pytest.approx(DAILY, abs=0.04), None]
    with pytest.raises(InputError, match="too few days: 2, 3, 4"):
        data.as_document()


MAY = samples.profile("May")


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["name;kwh\nx;1\n"], "No sun data"),
        (['{"message": "Location over the sea", "status": 400}'], "No sun data"),
        (['{"a":' * 5000], "No sun data|not valid JSON"),
        ([MAY.replace("03:00\t\t0.0", "03:00\t\tabc")], "Line 10: “abc”"),
        ([MAY.replace("03:00\t\t0.0", "03:00\t\t80000.0")], "Line 10: 80000"),
        ([MAY[: MAY.index("16:00")]], "cut short"),
        ([MAY.replace(":\t20", ":\t-")], "no fixed slope"),
        ([MAY, samples.profile("June").replace(":\t20", ":\t35")], "another place, plane"),
        ([MAY, MAY.replace("03:00\t\t0.0", "03:00\t\t1.0")], "Line 10 gives another value"),
        ([TOTALS["climatology"].replace("\nALLSKY_SFC_SW_DWN,", "\nWS10M,")], "lacks the parameter"),
        ([TOTALS["climatology"].replace("kW-hr", "Btu")], "is not known"),
        ([samples.atlas()], "several places"),
        ([samples.atlas().replace("6200", "")], "Line 2.*FEB"),
        ([gzip.compress(b"1,2\n" * 14_000_000, 1)], "more than"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_file_is_refused_with_its_cause(texts, message):
    with pytest.raises(InputError, match=message):
        read(*texts)


def test_the_atlas_goes_by_coordinates_and_only_for_the_horizontal():
    far = read(samples.atlas(), near=(-12, -38.5))
    assert (far.origin.source, codes(far)) == ("INPE/LABREN (São Demo, 111 km)", ["weather_far"])
    with pytest.raises(InputError, match="global horizontal"):
        read(samples.atlas(), name="tilted_latitude_means.csv", near=(-12, -38.5))


@given(
    st.sampled_from([MAY, *TOTALS.values()]),
    st.floats(0, 1),
    st.integers(0, 40),
    st.text('019,.;:\t\n-"e{}', max_size=4),
)
def test_damage_is_read_or_refused_but_never_crashes(text, where, cut, junk):
    at = int(where * len(text))
    try:
        summary = read(text[:at] + junk + text[at + cut :], near=(-23, -43)).summary()
    except InputError as error:
        assert str(error)
    else:
        assert all(value is None or 0 <= value <= 12 for value in summary["daily_irradiation"])


@pytest.mark.parametrize("written", ["45°30'0\" West", "45ï¿½30'00\" West", "45° 30' West", "45,5° west"])
def test_a_western_longitude_keeps_its_sign(written):
    text = old_profile("May").decode("cp1252").replace("45°0'0\" West", written)
    assert read(text).origin.longitude == -45.5


def test_a_stray_mark_in_the_atlas_header_is_ignored():
    data = read(samples.atlas().replace("JUN", "JU.N"), near=(-22.9, -43.1))
    assert data.as_document()["monthly_ghi"] == MEANS
