import io
import json

import pytest
from django.core.management import CommandError, call_command

from calculations.errors import InputError
from readers.documents import inline_files

CURVE = "Time,value\n2025-06-14 10:00,4\n2025-06-14 10:15,2\n"


@pytest.fixture
def curve(tmp_path):
    path = tmp_path / "curve.csv"
    path.write_text(CURVE)
    return path


def test_the_command_names_the_flag_and_then_reads(curve):
    with pytest.raises(CommandError, match='--unit "kW"'):
        call_command("read", curve, "--kind", "load")
    out = io.StringIO()
    call_command("read", curve, "--kind", "load", "--unit", "kW", "--timezone", "America/Bogota", stdout=out)
    summary = json.loads(out.getvalue())
    assert (summary["start"], summary["end"]) == ("2025-06-14T10:00:00-05:00", "2025-06-14T10:30:00-05:00")
    assert (summary["step_minutes"], summary["total_kwh"], summary["missing_intervals"]) == (15, 1.5, 0)


@pytest.mark.parametrize(
    ("flag", "value"), [("--timezone", "Mars/Base"), ("--month", "May"), ("--step-minutes", "7")]
)
def test_a_bad_option_is_named(curve, flag, value):
    with pytest.raises(CommandError, match=value):
        call_command("read", curve, "--kind", "load", flag, value)


def test_a_document_gets_its_files_inline(curve):
    section = {"file": ["curve.csv"], "file_options": {"unit": "kWh"}, "kwp": 1}
    document = {"site": {"timezone": "Europe/Lisbon"}, "production": section}
    assert inline_files(document, curve.parent) == []
    assert document["production"] == {
        "kwp": 1,
        "series": {"start": "2025-06-14T10:00:00+01:00", "step_minutes": 15, "kwh": [4, 2]},
    }


@pytest.mark.parametrize(
    ("section", "path"),
    [
        ({"file": "curve.csv"}, "consumption.file_options.unit"),
        ({"file": "absent.csv"}, "consumption.file"),
        ({"file": 3}, "consumption.file"),
        ({"file": "curve.csv", "file_options": {"units": "kW"}}, "consumption.file_options.units"),
        ({"file": "curve.csv", "file_options": {"unit": "kW"}, "monthly_kwh": []}, "consumption.file"),
    ],
)
def test_a_document_s_faults_name_their_key(curve, section, path):
    with pytest.raises(InputError) as caught:
        inline_files({"consumption": section}, curve.parent)
    assert caught.value.problems[0].path == path
