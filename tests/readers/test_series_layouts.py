import calendar
import json
from datetime import datetime, time
from itertools import pairwise

import numpy as np
import pytest

from calculations.errors import InputError
from readers.series import Doubt, Options, read_series
from tests.readers.samples import SUNNY_HOURS, codes, hourly, moments, read, workbook

PRODUCTION = [
    ("Date time,Home (kW),Solar (kW),Powerwall (kW),Grid (kW)", "{t:%Y-%m-%dT%H:%M:%S}+01:00,1.5,{e},0.2,-1"),
    (
        "Time,Consumption (W),System Production (W),Self Consumption (W)",
        '{t:%m/%d/%Y %H:%M},"500","{w}","20"',
    ),
    (
        "Data e hora;Produção FV;Consumido diretamente\n[dd.MM.yyyy HH:mm];[Wh];[Wh]",
        "{t:%d.%m.%Y %H:%M};{w};7",
    ),
    ("Datum;Uhrzeit;Ertrag [kWh];Netzbezug [kWh];Einspeisung [kWh]", "{t:%d.%m.%y};{t:%H:%M};{e},0;1;2"),
    ("Time,Ppv(W),Vac(V),Pac(W),Temperature(℃)", "{t},9{w},230,{w},41"),
    ("Time,Status,Eac_today(kWh),Eac_total(kWh),Epv1_today(kWh)", "{t},Normal,{d},{c},{d}.5"),
    (
        "SN,Updated Time,Daily Production (Active)(kWh),Daily Consumption(kWh)",
        "21001,{t:%Y/%m/%d %H:%M},{d},{d}",
    ),
    ("Time,Inv1 Eac (Wh),Inv2 Eac (Wh)", "{t},{w},0"),
    ("Time,Energy | Symo (kWh),Energy | Primo (kWh),PV production (kWh)", "{t},1,2,{e}"),
    ("Year,Month,Day,Hour,Generation kWh", "{t.year},{t.month},{t.day},{t.hour},{e}"),
    ("Horodatage;Énergie produite", "{t:%d %b %Y %I:%M %p};{e} kWh"),
    ("Relatório\nUsina;Solar demo\nEmitido;01/07/2025\n\nGeração (kWh);Horário", "{e};{t:%d/%m/%Y %Hh%M}"),
    ("Time,Current Power(W),AC Current(A)", "{t},{w},4"),
    ("Time,Type,Energy (kWh)", "{t},Production,{e}\n{t},Consumption,9"),
    ("Time,Yield(kWh),Specific Energy (kWh/kWp),Peak Power (kW),CO₂ Avoided (t)", "{t},{e},1,9,2"),
]
LOAD = [
    (
        "CUPS;Fecha;Hora;AE_kWh;AS_KWh;AE_AUTOCONS_kWh;REAL/ESTIMADO",
        "ES01;{t:%d/%m/%Y};{n};{e},000;1,5;2,5;R",
    ),
    ("CUPS;Fecha;Hora;Consumo_kWh;Metodo_obtencion", "ES01;{t:%Y/%m/%d};{n:02}:00;{e},000;Real"),
    (
        "Name,Demo\nAccount,1\n\nTYPE,DATE,START TIME,END TIME,USAGE,UNITS,COST",
        "Electric usage,{t:%Y-%m-%d},{t:%H:%M},{t:%H}:59,{e},kWh,$0.10",
    ),
    (
        "Data;Hora;Consumo medido na IC, Ativa (kW);Injeção registada (kW);Consumo registado (kW)",
        "{t:%Y/%m/%d};{t:%H:%M};{x};3;{e}",
    ),
    ("Data;Hora;Potência Ativa (kW);Potência Reativa Indutiva (kVAr)", "{t:%d/%m/%Y};{t:%H:%M};{e};{x}"),
    ("Dia;Período;Ponta (kWh);Cheias (kWh);Vazio (kWh)", "{t:%d-%m-%Y};{t:%H:%M} - {n:02}:00;0;{e};0"),
    ("Time,Active energy Wh (A),Returned energy Wh (A),Active energy Wh (B)", "{t},{w},5,0"),
]


@pytest.mark.parametrize(
    ("kind", "header", "row"),
    [("production", *case) for case in PRODUCTION] + [("load", *case) for case in LOAD],
)
def test_the_right_column_is_found_and_read(kind, header, row):
    content = hourly(header, row)
    series = read(content, kind)
    assert series.total_kwh == pytest.approx(72)
    assert (series.start.isoformat(), series.step_minutes) == ("2025-06-14T00:00:00+01:00", 60)
    again = read_series([("export.csv", content.encode())], kind, series.understood)
    np.testing.assert_array_equal(again.kwh, series.kwh)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("separator", [";", "\t", "|"])
def test_a_file_saved_another_way_reads_the_same(encoding, separator):
    text = hourly("Relatório de junho\n\nDATA;PRODUÇÃO (KWH)", "{t:%d/%m/%Y %H:%M};{e},0\n;") + "\nTotal;72"
    series = read(text.replace(";", separator).replace("\n", "\r\n").encode(encoding))
    assert series.kwh.tolist() == SUNNY_HOURS * 2


@pytest.mark.parametrize(
    ("content", "name", "start", "step"),
    [
        (
            "Mês;Geração (kWh)\njaneiro;10\nfevereiro;30\nmarço;20\nTotal;60",
            "usina 2024.csv",
            "2024-01-01",
            43200,
        ),
        ("Mes;Producción (kWh)\nene-24;10\nfeb-24;30\nmar-24;20", "a.csv", "2024-01-01", 43200),
        ("Year,Jan,Feb,Mar,Apr,May,Jun,Total (kWh)\n2024,10,30,5,5,6,4,60", "kWh.csv", "2024-01-01", 43200),
        ("Abril de 2024\nDia;Energia (kWh)\n1;10\n2;30\n3;20\n31;", "a.csv", "2024-04-01", 1440),
        ("Time,Power (kW)\n10:00,10\n11:00,30\n12:00,20", "plant_2024-04-09.csv", "2024-04-09", 60),
        ("Date,Generated (kWh)\n20240411,20\n20240410,30\n20240409,10", "a.csv", "2024-04-09", 1440),
        ("Date,Yield (kWh)\n45391,10\n45392,30\n45393,20", "a.csv", "2024-04-09", 1440),
        ("ts,Energy (kWh)\n1712656800,10\n1712660400,30\n1712664000,20", "a.csv", "2024-04-09", 60),
        (
            "Date,Yield\n2024-04-09,10 kWh\n2024-04-10,0.03 MWh\n2024-04-11,20 kWh",
            "a.csv",
            "2024-04-09",
            1440,
        ),
        ("Date,Yield (kWh)\n04/09/2024,10\n04/10/2024,30\n04/11/2024,20", "a.csv", "2024-04-09", 1440),
        (
            "Item,2024-04-09,2024-04-10,2024-04-11\nPV (kWh),10,30,20\nLoad (kWh),1,1,1",
            "a.csv",
            "2024-04-09",
            1440,
        ),
        ("Energy (kWh)\nHour,2024-04-09,2024-04-10\n10:00,10,20\n11:00,25,5", "a.csv", "2024-04-09", 60),
        ('{"unit": "kWh", "production": {"2024-04-09": 10, "2024-04-10": 50}}', "a.json", "2024-04-09", 1440),
        (
            "<table><tr><th>Date<th>Yield (kWh)<tr><td>2024-04-09<td>10<tr><td>2024-04-10<td>50</table>",
            "a.xls",
            "2024-04-09",
            1440,
        ),
    ],
)
def test_other_ways_to_give_the_time(content, name, start, step):
    series = read(content, name=name)
    assert (series.total_kwh, series.start.date().isoformat(), series.step_minutes) == (
        pytest.approx(60),
        start,
        step,
    )


def test_inverters_in_rows_are_added_and_can_be_chosen():
    content = hourly("Device name,Time,Active power (kW)", "Solar A,{t},{e}\nRoof,{t},{x}")
    series = read(content)
    assert series.total_kwh == 216
    assert "columns_added" in codes(series)
    assert read(content, column=series.columns[1]).total_kwh == 144


def test_inverters_under_a_header_of_several_rows_are_added():
    header = ";SN: 1;SN: 1;SN: 2;SN: 2\n;Total yield;Power;Total yield;Power\n"
    header += ";Counter;Analog;Counter;Analog\ndd/MM/yyyy HH:mm;kWh;kW;kWh;kW"
    assert read(hourly(header, "{t:%d/%m/%Y %H:%M};{c};{e};{c};{e}")).total_kwh == 144


def test_plants_with_dates_as_columns_skip_totals_and_other_measures():
    days = ["2025-06-01", "2025-06-02", "2025-06-03"]
    rows = [
        ["Company", "", "Energy(kWh)", "", "", "", "Full hours"],
        ["plantName", "createDate", *days, "Total", *days],
        ["Demo 1", "2020-01-01", 1, 2, 3, 6, 9, 9, 9],
        ["Demo 2", "2021-01-01", 4, 5, 6, 15, 9, 9, 9],
        ["Total", "", 5, 7, 9, 21, 9, 9, 9],
    ]
    assert read(workbook({"energy": rows})).kwh.tolist() == [5, 7, 9]


def test_json_with_several_meters():
    def meter(kind, value):
        return {
            "type": kind,
            "values": [{"date": str(moment), "value": value} for moment in moments("2025-06-14", 3)],
        }

    content = json.dumps(
        {
            "details": {
                "unit": "Wh",
                "meters": [meter("FeedIn", 1), meter("Production", 2000), meter("Consumption", 3000)],
            }
        }
    )
    assert (read(content).total_kwh, read(content, "load").total_kwh) == (6, 9)


def test_green_button_xml():
    readings = "".join(
        f"<IntervalReading><timePeriod><duration>3600</duration><start>{1712656800 + 3600 * hour}</start></timePeriod>"
        f"<value>{value}</value></IntervalReading>"
        for hour, value in enumerate([100, 300, 200])
    )
    content = f"<feed><ReadingType><powerOfTenMultiplier>1</powerOfTenMultiplier><uom>72</uom></ReadingType>{readings}</feed>"
    assert read(content, "load").kwh.tolist() == [1, 3, 2]


def month_grid(month):
    quarters = [time(minutes // 60 % 24, minutes % 60) for minutes in range(15, 1441, 15)]
    days = range(1, calendar.monthrange(2025, month)[1] + 1)
    return [["Dia", *quarters, "Total"], *([day, *[4 * month] * 96, 1] for day in days)]


def test_twelve_sheets_or_twelve_files_make_a_year():
    names = ["Jan", "Fev", "Mar", "Abr", "Mai", "Jun", "Jul", "Ago", "Set", "Out", "Nov", "Dez"]
    book = workbook(
        {"Notas": [["Sem dados"]]} | {name: month_grid(month) for month, name in enumerate(names, 1)}
    )
    series = read(book, "load", month="2025-01", timezone="America/Bogota")
    assert (len(series.kwh), series.missing_intervals, series.kwh[0], series.kwh[-1]) == (35040, 0, 1, 12)
    files = [
        (f"2025-{month:02}.csv", "\n".join(";".join(map(str, row)) for row in month_grid(month)).encode())
        for month in range(12, 0, -1)
    ]
    assert read_series(files, "load", Options(timezone="America/Bogota")).kwh.tolist() == series.kwh.tolist()
    in_lisbon = read_series(files, "load", Options(timezone="Europe/Lisbon"))
    assert in_lisbon.total_kwh == series.total_kwh


def test_typed_dates_in_a_workbook():
    rows = [
        ["Data", "Hora", "Consumo (kWh)"],
        *([datetime(2025, 6, 1), time(hour), 1.234] for hour in range(24)),
    ]
    assert read(workbook({"a": rows}), "load").kwh.tolist() == [1.234] * 24


@pytest.mark.parametrize(
    ("content", "option", "answer", "total"),
    [
        ("Date,Yield (kWh)\n01/01/2024,5\n01/02/2024,9\n01/03/2024,4", "date_order", "dmy", 18),
        ("Date;Yield (Wh)\n2024-01-01;12.500\n2024-01-02;11.000", "decimal_mark", ",", 23.5),
        ("Time,value\n2024-01-01 10:00,4\n2024-01-01 10:15,2", "unit", "kW", 1.5),
        ("Date,Yield (kW)\n2024-01-01,4\n2024-01-02,2", "value_kind", "energy", 6),
        ("Dia;Energia (kWh)\n1;10\n2;30", "month", "2024-02", 40),
        ("Date,Export (kWh)\n2024-01-01,4\n2024-01-02,2", "column", "export (kwh)", 6),
        ("Date,Yield (kWh),Generation (kWh)\n2024-01-01,4,9\n2024-01-02,2,7", "column", "Yield (kWh)", 6),
        (
            workbook(
                {
                    name: [["Date", "Yield (kWh)"], ["2024-01-01", n], ["2024-01-02", n]]
                    for n, name in enumerate("ab", 1)
                }
            ),
            "sheet",
            "*",
            6,
        ),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_doubt_names_the_option_that_settles_it(content, option, answer, total):
    with pytest.raises(Doubt, match=option) as caught:
        read(content)
    assert caught.value.option == option
    assert read(content, **{option: answer}).total_kwh == pytest.approx(total)


@pytest.mark.parametrize(
    ("third_line", "cause"),
    [
        ("2024-01-02,about 5", "Line 3: “about 5”"),
        ("2024-01-02,inf", "Line 3: “inf”"),
        ("2024-02-31,5", "Line 3: “2024-02-31” is not a date"),
        ("yesterday,5", "Line 3: “yesterday” is not a date"),
        ("2024-01-01,5", "Lines 2 and 3"),
        ("2024-01-02,5,5", "Line 3 has more cells"),
        ('2024-01-02,"5', "quotation mark opened on line 3"),
    ],
)
def test_a_wrong_file_is_refused_with_the_line(third_line, cause):
    with pytest.raises(InputError, match=cause):
        read(f"Date,Yield (kWh)\n2024-01-01,4\n{third_line}\n2024-01-03,2\n2024-01-04,3\n")


def test_rows_at_either_end_are_not_lost_silently():
    with pytest.raises(InputError, match="Line 2: “2024-01-O1”"):
        read("Date,Yield (kWh)\n2024-01-O1,4\n2024-01-02,2\n2024-01-03,3")
    assert "undated_row" in codes(read("Date,Yield (kWh)\n2024-01-01,4\n2024-01-02,2\n,3"))
    assert read("Date,Yield (kWh)\nTotal,6\n2024-01-01,4\n2024-01-02,2").total_kwh == 6


def test_the_time_of_a_day_s_peak_is_not_its_stamp():
    rows = "2024-01-01,4.5kWh,1.2kW,1:05PM\n2024-01-02,0.0kWh,-,-\n2024-01-03,2.5kWh,0.9kW,11:35AM"
    assert read(f"Date,Generated,Peak Power,Peak Time\n{rows}").kwh.tolist() == [4.5, 0, 2.5]


def test_a_grid_without_a_unit_is_in_kilowatts_only_in_portuguese():
    ranges = ";".join(f"{start:%H:%M}-{end:%H:%M}" for start, end in pairwise(moments("2025-06-14", 97, 15)))
    rows = f"{ranges}\n14/06/2025" + ";0,5" * 96
    assert read(f"Dia;{rows}", "load").total_kwh == 12
    with pytest.raises(Doubt, match="unit"):
        read(f"Giorno;{rows}", "load")


def test_stacked_tables_are_told_apart_by_their_titles():
    parts = {"Phase A": 100, "Phase B": 300, "Total": 400, "Returned": 7}
    content = "\n\n".join(
        f"{title}\n" + hourly("Time,Wh", f"{{t}},{value}", 1) for title, value in parts.items()
    )
    with pytest.raises(Doubt, match="sheet"):
        read(content, "load")
    assert read(content, "load", sheet="Total").total_kwh == pytest.approx(9.6)
