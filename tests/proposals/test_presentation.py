import re
from decimal import Decimal

import pytest
from django.template.loader import render_to_string
from hypothesis import given
from hypothesis import strategies as st

from calculations import run_quote
from proposals.presentation import Presentation, results_context
from proposals.presentation.bills import rounded_to_total
from proposals.presentation.charts import chart_colour
from proposals.presentation.words import duration, whole_percent
from tests.calculations.cases import rio_home
from ui.formats import rounded

GREEN = "#1f5f4a"


def flat_quote(currency="EUR", price=0.2, export_price=0.0, total=4000, kwh=200, **changes):
    return {
        "start": "2027-01",
        "system": {"panel": {"power_w": 500}, "roofs": [{"panels": 4}]},
        "production": {"monthly_kwh": [250] * 12},
        "consumption": {"average_kwh": kwh, "simultaneity": 0.5},
        "tariff": {"rule": "flat", "currency": currency, "price": price, "export_price": export_price},
        "price": {"total": total},
        "economics": {"tariff_escalation": 0, "discount_rate": 0.1},
    } | changes


def panel(document):
    return render_to_string("proposals/results/panel.html", results_context(run_quote(document), GREEN))


def figures_in(html):
    return dict(re.findall(r'data-figure="([\w-]+)">([^<]*)<', html))


def test_the_panel_shows_figures_that_can_be_checked_by_hand():
    # 100 of 200 kWh are made on site, which saves 20 a month and 240 a year for 25 years.
    assert figures_in(panel(flat_quote(total=1000))) == {
        "coverage": "125%",
        "self-consumption": "40%",
        "export-share": "60%",
        "kwp": "2 kWp",
        "production": "3,000 kWh",
        "price": "€1,000.00",
        "bill-before": "€40.00",
        "bill-after": "€20.00",
        "saving": "€20.00",
        "payback": "4 years and 2 months",
        "irr": "23.9%",
        "npv": "€1,178",
    }


@given(st.lists(st.floats(-1e9, 1e9) | st.just(0.0), min_size=1, max_size=10), st.sampled_from([0, 2]))
def test_rounded_parts_add_up_and_stay_within_a_cent(parts, places):
    total = rounded(sum(parts), places)
    shown = rounded_to_total(parts, total, places)
    assert sum(shown) == total
    for part, amount in zip(parts, shown, strict=True):
        assert abs(Decimal(part) - amount) <= (Decimal(1).scaleb(-places) if part else 0)


@pytest.mark.parametrize("kwh", [0, 37, 333, 527, 1999])
def test_the_bill_shown_adds_up_and_is_the_engines(kwh):
    result = run_quote(rio_home(years=1) | {"consumption": {"average_kwh": kwh}})
    bill = Presentation(result, GREEN).bill
    assert sum(line.before for line in bill.lines) == bill.before
    assert sum(line.after for line in bill.lines) == bill.after
    assert float(bill.saving) == pytest.approx(result["years"][0]["savings"] / 12, abs=0.01)


def test_a_loss_is_said_in_words():
    document = flat_quote(
        price=0.0001, economics={"tariff_escalation": 0, "discount_rate": 0.1, "om_per_year": 50}
    )
    shown = Presentation(run_quote(document), GREEN)
    assert (shown.figures["payback"].text, shown.figures["irr"].text) == ("Not reached", "No return")
    assert shown.headlines["cash_flow"] == "The savings do not repay the investment in 25 years"
    assert not shown.charts["cash_flow"].markers
    assert not any(row.is_marked for row in shown.year_table.rows)


def test_a_bill_under_zero_is_explained():
    shown = Presentation(run_quote(flat_quote(export_price=0.5)), GREEN)
    assert shown.figures["bill_after"].text == "-€55.00"
    assert "you receive" in shown.figures["bill_after"].hint
    assert "zero" not in shown.headlines["reasons"]


def test_no_consumption_claims_no_saving():
    shown = Presentation(run_quote(flat_quote(kwh=0)), GREEN)
    assert shown.headlines["offer"] == "This system does not lower your bill"
    assert "no consumption" in shown.charts["energy"].title


def test_only_charges_that_remain_are_explained():
    def titles(regime):
        document = rio_home()
        document["tariff"]["regime"] = regime
        return {reason.title for reason in Presentation(run_quote(document), GREEN).bill_reasons}

    assert titles("gd2") - titles("gd1") == {"Use of the grid (Fio B)"}


def test_the_customer_hears_of_an_expired_tariff_but_not_the_sellers_advice():
    result = run_quote(flat_quote())
    result["warnings"] = [{"code": "tariff_expired"}, {"code": "inverter_mismatch"}]
    [caveat] = Presentation(result, GREEN).caveats
    assert "past its end date" in caveat


def test_names_stay_text_in_the_panel():
    document = flat_quote()
    document["system"]["panel"]["name"] = document["tariff"]["name"] = "<img src=x>"
    html = panel(document)
    assert "<img" not in html and html.count("&lt;img src=x&gt;") == 2


@pytest.mark.parametrize(
    ("years", "text"),
    [(0.01, "1 month"), (0.99, "1 year"), (2.24, "2 years and 3 months"), (3.98, "4 years")],
)
def test_durations(years, text):
    assert duration(years) == text


def test_nearly_all_is_not_all():
    assert [whole_percent(share) for share in (0.998, 1, 1.014)] == ["99%", "100%", "101%"]


def test_a_pale_brand_is_darkened_for_charts():
    assert [chart_colour(colour) == colour for colour in (GREEN, "#ffd400", "#ffffff", "#c3ccd1")] == [
        True,
        True,
        False,
        False,
    ]
