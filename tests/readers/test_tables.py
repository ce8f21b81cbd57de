import gzip
import io
import zipfile
from datetime import date, datetime

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.errors import InputError
from readers.tables import Doubt, Limits, open_tables, parse_dates, parse_numbers, read_records, stream_rows
from tests.readers.samples import workbook

COLUMNS = {"name": ("Descrição", "description"), "price": ("preço",), "since": ("data",)}


def records(content, **options):
    found = read_records(content, "prices.csv", COLUMNS, ["name", "price"], **options)
    return [(row.line, row.text("name"), row.number("price"), row.date("since")) for row in found]


def ods(rows):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest></manifest:manifest>")
        archive.writestr(
            "content.xml",
            f'<office:spreadsheet><table:table table:name="a">{rows}</table:table></office:spreadsheet>',
        )
    return content.getvalue()


def test_records_are_found_under_a_title_in_any_format():
    text = "Tabela\n\nDESCRICAO;Preço (R$);Data\nMódulo;R$ 1.234,50;01/02/2025\nCabo;1.200;13/02/2025\n"
    rows = [
        ["Tabela"],
        [],
        ["Description", "PREÇO", "Data"],
        ["Módulo", 1234.5, datetime(2025, 2, 1)],
        ["Cabo", 1200, datetime(2025, 2, 13)],
    ]
    for content in (
        text.encode("cp1252"),
        gzip.compress(text.encode("utf-16")),
        workbook({"notes": [["x"]], "a": rows}),
    ):
        assert records(content) == [
            (4, "Módulo", 1234.5, date(2025, 2, 1)),
            (5, "Cabo", 1200, date(2025, 2, 13)),
        ]


def test_records_ask_rather_than_guess():
    content = b"description;preco;data\nx;1.200;01/02/2025"
    with pytest.raises(Doubt, match="decimal_mark"):
        records(content)
    with pytest.raises(Doubt, match="date_order"):
        records(content, decimal_mark=",")
    assert records(content, decimal_mark=",", date_order="dmy") == [(2, "x", 1200, date(2025, 2, 1))]


def test_a_missing_column_is_named():
    with pytest.raises(InputError, match="preço"):
        records(b"description;cost\nx;1")


def test_lines_count_breaks_inside_quotes():
    assert list(stream_rows(b'a,b\n"x\ny",1\n\nz,2', "a")) == [
        (1, ["a", "b"]),
        (2, ["x\ny", "1"]),
        (5, ["z", "2"]),
    ]


def test_streaming_reads_only_what_is_asked_for():
    source = io.BytesIO(b"a;1,5\n" * 500_000)
    assert next(stream_rows(source, "a", Limits(rows=10**6))) == (1, ["a", "1,5"])
    assert source.tell() < 600_000


def test_ods():
    cell = (
        '<table:table-cell office:value-type="float" office:value="1.5" table:number-columns-repeated="2"/>'
    )
    [table] = open_tables(ods(f"<table:table-row>{cell}</table:table-row>"), "a")
    assert list(table.rows()) == [(1, [1.5, 1.5])]


def sparse_workbook():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    return content.getvalue()


@pytest.mark.parametrize(
    ("make", "limits", "cause"),
    [
        (lambda: b"a,b\n" * 100, Limits(bytes=99), "larger than"),
        (lambda: b"a,b\n" * 100, Limits(rows=99), "99 rows"),
        (lambda: b"a," * 100, Limits(columns=9), "9 columns"),
        (lambda: gzip.compress(b"a,b\n" * 10**6), Limits(unpacked_bytes=10**5), "unpacks"),
        (lambda: workbook({"a": [[1]]}), Limits(unpacked_bytes=999), "unpacks"),
        (sparse_workbook, Limits(), "rows"),
        (
            lambda: ods(
                '<table:table-row table:number-rows-repeated="999999999"><table:table-cell office:value="1"/></table:table-row>'
            ),
            Limits(),
            "rows",
        ),
        (lambda: b"[" * 5000, Limits(), "nested"),
        (lambda: b'{"a":\n[1,}', Limits(), "Line 2"),
        (lambda: workbook({"a": [[1]]})[:900], Limits(), "damaged"),
        (lambda: b"\xd0\xcf\x11\xe0" + b"\0" * 600, Limits(), "damaged"),
        (lambda: b"%PDF-1.7", Limits(), "not a table"),
        (lambda: b" \n", Limits(), "empty"),
    ],
)
def test_refusals(make, limits, cause):
    with pytest.raises(InputError, match=f"upload: .*{cause}"):
        open_tables(make(), "upload", limits)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.integers(-(10**9), 10**9), min_size=1), st.sampled_from([",.", ".,", " ,", "'."]))
def test_numbers_come_back_with_any_marks(cents, marks):
    cells = [f"{value / 100:,.2f}".translate(str.maketrans(",.", marks)) for value in cents]
    assert parse_numbers(cells).values.tolist() == [value / 100 for value in cents]


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["2,376", "83", "390"], [2376, 83, 390]),
        (["2,376", "0,120"], [2.376, 0.12]),
        (["1.5", "2,5", "1,250"], [1.5, 2.5, 1.25]),
    ],
)
def test_the_column_settles_the_mark(cells, values):
    assert parse_numbers(cells).values.tolist() == values


@pytest.mark.parametrize(
    "cell",
    [
        "31/03/24",
        "3/31/2024",
        "2024.03.31",
        "31 de março de 2024",
        "31-Mar-24",
        "Sun, March 31, 2024",
        "31 mrt 2024",
        "20240331",
        45382.0,
    ],
)
def test_date_spellings(cell):
    assert parse_dates([cell]).days[0] == (date(2024, 3, 31) - date(1970, 1, 1)).days
