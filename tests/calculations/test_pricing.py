import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations import InputError, run_quote
from calculations.confidential import keep_costs, public_document, public_result
from calculations.document.parsing import parse
from calculations.document.system import System
from calculations.notes import Remarks
from calculations.sizing.inverters import choose_inverters
from tests.calculations.cases import rio_home

# 54.375 V at -10 °C, and 35.385 V at 70 °C.
PANEL = {"power_w": 500, "voltages": {"voc": 50, "vmp": 42, "voc_coefficient": -0.0025}}
COSTING = {"panel": 400, "inverters": [1500, 2500], "per_kwp": 300, "fixed": 1000}
COSTING |= {"tax_share": 0.06, "commission_share": 0.04, "margin": 0.1}
BATTERY = {"name": "Battery", "kind": "battery", "quantity": 2, "unit_price": 2000, "unit_cost": 1234}


def inverter(kw, highest=600, lowest=80, strings=2):
    limits = {"max_voltage": highest, "mppt_min_voltage": lowest, "strings": strings}
    return {"name": f"{kw} kW, {highest} V", "power_kw": kw, "dc_input": limits}


def quote(price, panels=12, **keys):
    document = rio_home(years=10)
    roof = {"panels": panels} if panels else {"area_m2": 60}
    system = {
        "panel": PANEL | {"footprint_m2": 2.5},
        "inverters": [inverter(3), inverter(5)],
        "roofs": [roof],
    }
    return run_quote(
        document
        | {"system": system, "price": price, "production": {"monthly_kwh": [120] * 12, "kwp": 1}, **keys}
    )


def chosen(panels, *inverters, **keys):
    remarks = Remarks()
    system = parse(System, {"panel": PANEL, "inverters": list(inverters), **keys})
    return choose_inverters(system, panels, remarks), [warning.code for warning in remarks.warnings]


def test_cost_plus_margin_with_extras_and_a_discount():
    result = quote({"costing": COSTING, "extras": [BATTERY], "discount_share": 0.05})
    pricing = result["pricing"]
    # (12 × 400 + 2,500 + 6 × 300 + 1,000) / 0.8, then 4,000 of batteries, less 5%.
    assert (pricing["system"], pricing["discount"], pricing["total"]) == (12_625, 831.25, 15_793.75)
    assert result["price"] == -result["offers"][0]["customer"]["cash_flows"][0] == 15_793.75
    assert pricing["costing"]["margin"] == pytest.approx(15_793.75 * 0.9 - 10_100 - 2468)
    assert "battery_not_simulated" in [warning["code"] for warning in result["warnings"]]
    assert result["years"][0]["savings"] == quote({"costing": COSTING})["years"][0]["savings"]


def test_the_search_prices_each_size_with_its_own_inverters():
    price = {"costing": COSTING, "discount": 7000, "extras": [BATTERY]}
    result = quote(price, panels=None, sizing={"goal": "npv"})
    curve = result["sizing"]["curve"]["price"]
    assert curve[result["system"]["panels"] - 1] == result["price"]
    assert [curve[count - 1] for count in (6, 24)] == [quote(price, count)["price"] for count in (6, 24)]


def test_an_unknown_cost_gives_no_price_and_no_margin():
    costing = COSTING | {"inverters": [1500, None]}
    with pytest.raises(InputError, match="cost of some equipment is missing"):
        quote({"costing": costing})
    assert quote({"costing": costing, "total": 15_000})["pricing"]["costing"]["margin"] is None


@pytest.mark.parametrize(
    ("price", "path"),
    [
        ({"total": 9000, "discount": 9000}, "price.discount"),
        ({"total": 9000, "discount": 9, "discount_share": 0.1}, "price.discount"),
        ({"costing": COSTING | {"margin": 0.9}}, "price.costing.margin"),
        ({"costing": {"panel": 400}}, "price"),
    ],
)
def test_bad_prices_name_their_key(price, path):
    with pytest.raises(InputError) as refused:
        quote(price)
    assert refused.value.problems[0].path == path


def test_costs_are_stripped_and_put_back():
    document = {"price": {"costing": COSTING, "extras": [BATTERY]}}
    edited = public_document(document)
    assert "1234" not in json.dumps(edited)
    assert public_result(quote(document["price"]))["pricing"].keys() == {
        "system",
        "extras",
        "discount",
        "total",
    }
    edited["price"]["extras"][0] |= {"id": "0", "name": "Renamed"}
    keep_costs(edited, document)
    assert (edited["price"]["costing"], edited["price"]["extras"][0]["unit_cost"]) == (COSTING, 1234)


def test_the_cold_decides_the_longest_string():
    mild, cold = (chosen(11, inverter(5), min_temp_c=degrees)[0].strings for degrees in (-10, -15))
    assert (mild["layout"], mild["cold_voltage"]) == ([{"strings": 1, "panels": 11}], pytest.approx(598.125))
    assert cold["layout"] == [{"strings": 1, "panels": 6}, {"strings": 1, "panels": 5}]
    assert (cold["status"], cold["hot_voltage"]) == ("passed", pytest.approx(5 * 35.385))


@pytest.mark.parametrize(
    ("unfit", "code"),
    [(inverter(5, strings=1), "string_too_high"), (inverter(5, lowest=250), "string_too_low")],
)
def test_an_unfit_inverter_is_passed_over_or_else_warned_of(unfit, code):
    assert chosen(12, unfit, inverter(6))[0].model.power_kw == 6
    alone, warnings = chosen(12, unfit, inverter_count=1)
    assert (alone.strings["status"], warnings) == ("failed", [code])


def test_missing_data_is_named_and_no_layout_is_guessed():
    choice, warnings = chosen(12, inverter(5, highest=None))
    assert (choice.strings["missing"], choice.strings["layout"]) == (["inverter.max_voltage"], [])
    assert warnings == ["strings_unchecked"]


@given(st.integers(1, 3000), st.integers(60, 1500), st.integers(1, 500), st.integers(1, 12))
def test_a_layout_holds_every_panel_and_passes_only_inside_the_window(panels, highest, lowest, strings):
    choice, _warnings = chosen(panels, inverter(20, highest, lowest, strings))
    layout = choice.strings["layout"]
    assert sum(group["strings"] * group["panels"] for group in layout) == panels
    assert sum(group["strings"] for group in layout) <= strings * choice.count
    inside = all(lowest / 35.385 <= group["panels"] <= highest / 54.375 for group in layout)
    assert (choice.strings["status"] == "passed") == inside
