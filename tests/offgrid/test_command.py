import json
import shutil
from io import BytesIO, StringIO

import pytest
from django.core.management import CommandError, call_command
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from offgrid import library
from offgrid.demo import FOLDER
from tests.calculations.cases import assert_matches, load


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FOLDER, tmp_path / "matapi")


def offgrid(folder, *options, **changes):
    file, out = folder / "study.json", StringIO()
    file.write_text(json.dumps(json.loads(file.read_text()) | changes))
    call_command("offgrid", file, *options, "--language", "en", stdout=out)
    return json.loads(out.getvalue())


def test_the_example_matches_the_reference_and_the_starters(folder):
    technologies = json.loads((folder / "study.json").read_text())["technologies"]
    assert technologies == json.loads(library.STARTERS.read_text())
    assert_matches(offgrid(folder, technologies=technologies[:4]), load("offgrid/matapi")["expect"])


def test_the_files_carry_the_results_figures(folder):
    files = {form: folder / f"out.{form}" for form in ("pdf", "xlsx", "geojson")}
    result = offgrid(folder, *(f"--{form}={path}" for form, path in files.items()))
    second = result["communities"][1]
    solar = second["options"][0]

    pages = [page.extract_text() for page in PdfReader(files["pdf"]).pages]
    assert "Solar costs least in 11 of 12 communities" in pages[0]
    assert f"${solar['lcoe_delivered']:.3f}" in pages[3]

    rows = (
        CalamineWorkbook.from_filelike(BytesIO(files["xlsx"].read_bytes()))
        .get_sheet_by_name("Every option")
        .to_python()
    )
    [row] = [row for row in rows if row[:2] == [second["name"], "Solar"]]
    assert len(rows) == 61 and row[5] == pytest.approx(solar["net_present_cost"]) == sum(row[6:12])

    features = json.loads(files["geojson"].read_text())["features"]
    [feature] = [item for item in features if item["properties"].get("name") == second["name"]]
    assert feature["geometry"]["coordinates"] == [-51.35, -0.05]
    assert [item["properties"]["layer"] for item in features[-2:]] == ["river", "grid"]


def test_a_study_where_nothing_is_feasible_still_prints(folder):
    turbine = json.loads(library.STARTERS.read_text())[1]
    result = offgrid(
        folder,
        f"--pdf={folder / 'out.pdf'}",
        f"--xlsx={folder / 'out.xlsx'}",
        technologies=[turbine],
        river={"lines": [[[0, -51.2]]], "speed_m_s": 0},
    )
    assert {place["best"] for place in result["communities"]} == {None}
    assert "No technology is feasible" in PdfReader(folder / "out.pdf").pages[0].extract_text()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"grid": {"file": "absent.csv"}}, "grid.file: The file cannot be read"),
        ({"grid": {"file": 3}}, "grid.file: Give the path"),
        ({"communities": {"file": "river.csv"}}, "communities.file: The file needs a column"),
        ({"communities": {"file": "communities.csv", "teir": 2}}, "communities.teir"),
        ({"yeras": 3}, "yeras: This key is not known"),
    ],
)
def test_bad_input_names_its_key(folder, changes, message):
    with pytest.raises(CommandError, match=message):
        offgrid(folder, **changes)


def test_an_output_never_replaces_an_input(folder):
    with pytest.raises(CommandError, match="in use"):
        offgrid(folder, f"--xlsx={folder / 'communities.csv'}")
