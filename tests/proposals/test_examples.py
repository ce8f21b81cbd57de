"""Every file in examples/, and how the markets that they come from are shown."""

import json
import re
from decimal import Decimal

import numpy as np
import pytest
from django.conf import settings
from django.utils import translation

from proposals.api.result_schema import RESULT
from proposals.presentation import Presentation
from proposals.quoting.calculation import calculate
from tests.calculations.curves import factory
from tests.proposals.test_api_quotes import faults
from tests.proposals.test_pdf import pages, rendered
from tests.proposals.test_quote_command import quote

FOLDER = settings.BASE_DIR / "examples"


@pytest.fixture(autouse=True)
def in_english():
    with translation.override("en"):
        yield


def example(name):
    return json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))


def shown(document):
    return Presentation(calculate(document).result, "#14587f")


def test_every_example_runs_and_fits_the_schema(catalogue):
    files = sorted(FOLDER.glob("*.json"))
    assert len(files) >= 4
    for file in files:
        result = quote(file)
        assert result["years"][0]["savings"] > 0, file.name
        assert faults({"schemas": {"Result": RESULT}}, "Result", result) == [], file.name


def test_a_portuguese_pdf_has_its_days_and_no_word_of_brazil(catalogue):
    text = " ".join(pages(rendered(example("porto-factory-esco"))))
    for words in ("A summer day (July)", "A winter day (January)", "Charges for power", "were not measured"):
        assert words in text
    assert not re.search("credit|Fio B|ANEEL", text, re.IGNORECASE)


def test_colombia_has_swaps_no_seasons_and_the_quick_method_beside_ours(catalogue):
    cali = shown(example("cali-business-ppa"))
    assert "swapped" in cali.surplus_words and "summer" not in cali.charts["summer"].title
    assert "Charges on swapped energy" in [reason.title for reason in cali.bill_reasons]
    assert [row.label[:12] for row in cali.methods_table.rows] == ["This proposa", "Quick method"]


def test_the_units_bills_add_up_to_the_proposals(catalogue):
    rio = shown(example("rio-three-units"))
    for column, total in ((2, rio.bill.before), (3, rio.bill.after), (4, rio.bill.saving)):
        assert sum(Decimal(re.sub(r"[^\d.]", "", row.cells[column])) for row in rio.units_table.rows) == total
    assert [row.cells[0] for row in rio.units_table.rows] == ["35%", "30%", "35%"]
    assert "would save" in rio.split_advice


@pytest.mark.parametrize(("coverage", "lapses"), [(0.3, False), (2, True)])
def test_lapsing_credits_are_charted_and_warned_of(catalogue, coverage, lapses):
    document = example("rio-home") | {"sizing": {"coverage": coverage}}
    home = shown(document)
    assert ("credits" in home.charts, "From year 6" in home.lapse_warning) == (lapses, lapses)


def test_a_filled_curve_is_declared():
    load = np.ones(8760)
    load[: 73 * 24] = np.nan
    assert any(text.startswith("20% of the year") for text in shown(factory(load)).caveats)
