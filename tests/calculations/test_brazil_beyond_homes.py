"""Round prices and no taxes, so that each rule can be worked by hand."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations import InputError, run_quote
from tests.calculations.cases import merged, rio_home
from tests.calculations.curves import BELL_OF_SUN, factory

PLAIN = {
    "rule": "br_net_metering",
    "te": 0.3,
    "tusd": 0.5,
    "fio_b": 0.2,
    "pis": 0,
    "cofins": 0,
    "icms": [{"rate": 0}],
    "connection": "three_phase",
}
PEAK = {"te": 0.6, "tusd": 1.4, "fio_b": 1.0}
GREEN = PLAIN | {
    "modality": "green",
    "peak": PEAK,
    "demand": {"contracted_kw": 2, "price": 30, "generation_price": 9},
}
WHITE = PLAIN | {"modality": "white", "peak": PEAK, "intermediate": {"te": 0.3, "tusd": 0.9, "fio_b": 0.5}}
# January 2025, the curve's own, has 22 working days.
PEAK_HOURS, OTHER_HOURS = 66, 744 - 66


def home(made, used, tariff=PLAIN, **changes):
    """In 2030, when all of Fio B is due."""
    base = {"start": "2030-01", "years": 2, "production": {"monthly_kwh": [made] * 12}, "tariff": tariff}
    consumption = {"monthly_kwh": [used] * 12, "simultaneity": 0}
    return run_quote(
        merged(rio_home(**base, consumption=consumption, economics={"tariff_escalation": 0}), changes)
    )


def steady(tariff, panels=4, **changes):
    """1 kW all day; each panel gives 0.5 kW for four off-peak hours."""
    system = {"roofs": [{"panels": panels}], "dc_ac_ratio": 1}
    return run_quote(factory(start="2030-01", tariff=tariff, system=system, **changes))


def unit(kwh, **keys):
    return {"consumption": {"average_kwh": kwh}, "tariff": PLAIN, **keys}


def test_green_by_hand():
    january = steady(GREEN)["months"][0]
    assert january["bill_before"] == pytest.approx(OTHER_HOURS * 0.8 + PEAK_HOURS * 2 + 60)
    # 124 kWh used at once and 124 compensated off peak, free of Fio B; 2 kW of inverter exceed the demand.
    assert january["savings"] == pytest.approx(248 * 0.8 - 2 * 9)


def test_blue_adds_peak_demand():
    demand = GREEN["demand"] | {"peak_kw": 1, "peak_price": 50}
    assert steady(GREEN | {"modality": "blue", "demand": demand})["months"][0]["lines_after"]["demand"] == 110


def test_surplus_reaches_the_peak_by_the_ratio_of_te():
    january = steady(GREEN, panels=12)["months"][0]
    # 620 kWh are exported and 554 imported off peak. The other 66 buy 33 in the peak, where TE is double.
    assert (january["compensated_kwh"], january["converted_kwh"]) == pytest.approx((554 + 33, 33))
    assert (january["lines_after"]["energy"], january["lines_after"]["fio_b"]) == pytest.approx(
        (33 * 2, 33 * 1.0)
    )


def test_white_by_hand():
    january = steady(WHITE)["months"][0]
    assert january["bill_before"] == pytest.approx((OTHER_HOURS - 44) * 0.8 + 44 * 1.2 + PEAK_HOURS * 2)
    assert january["savings"] == pytest.approx(124 * 0.8 + 124 * 0.6)


def test_a_profile_takes_the_peak_share_from_the_bills():
    consumption = {"series": None, "average_kwh": 1000, "profile": "shop", "peak_share": 0.25}
    assert steady(GREEN, consumption=consumption)["months"][0]["lines_before"]["energy"] == pytest.approx(
        750 * 0.8 + 250 * 2
    )


def test_the_social_tariff_by_hand():
    social = {
        "discounts": [{"up_to_kwh": 80, "discount": 1}, {"up_to_kwh": 100, "discount": 0.5}, {"discount": 0}]
    }
    month = home(500, 150, PLAIN | {"social": social})["months"][0]
    assert month["bill_before"] == pytest.approx((20 * 0.5 + 50) * 0.8)
    # No credit is spent on the free 80 kWh.
    assert (month["compensated_kwh"], month["bill_after"]) == pytest.approx((70, 70 * 0.2))


def test_gd3_by_hand():
    tariff = PLAIN | {"regime": "gd3", "transmission": 0.1, "pd_tfsee": 0.01}
    assert home(1000, 1000, tariff, start="2026-01")["months"][0]["bill_after"] == pytest.approx(1000 * 0.25)


def test_cemig_taxes_the_minimum_that_fio_b_covers():
    tariff = PLAIN | {"icms": [{"rate": 0.2}], "tusd_icms_exempt": True}
    assert home(500, 500, tariff)["months"][0]["bill_after"] == pytest.approx(100)
    assert home(500, 500, tariff | {"tax_on_minimum": True})["months"][0]["bill_after"] == pytest.approx(
        100 + 80 * 0.25
    )


def test_a_tax_changes_on_its_date_and_credits_carry_on():
    months = home(600, 500, PLAIN | {"changes": [{"from_month": "2030-07", "icms": [{"rate": 0.2}]}]})[
        "months"
    ]
    assert [months[index]["bill_before"] for index in (5, 6)] == pytest.approx([400, 500])
    assert months[6]["credit_kwh"] == pytest.approx(700)


def test_an_export_price_changes_on_its_date():
    flat = {"rule": "flat", "currency": "BRL", "price": 1, "export_price": 0.5}
    months = home(100, 100, flat | {"changes": [{"from_month": "2031-01", "export_price": 0.1}]})["months"]
    assert [months[index]["export_revenue"] for index in (11, 12)] == pytest.approx([50, 10 * 0.993])


def test_the_tariff_after_solar_may_differ():
    result = steady(PLAIN, tariff_after=GREEN)["months"][0]
    assert result["bill_before"] == pytest.approx(744 * 0.8)
    assert result["bill_after"] == pytest.approx(steady(GREEN)["months"][0]["bill_after"])
    assert result["lines_before"].keys() == result["lines_after"].keys()


@pytest.mark.parametrize(
    ("changes", "compensated"),
    [
        ({"units": [unit(500, share=0.25), unit(500, share=0.5)]}, [400, 150, 300]),
        ({"units": [unit(500), unit(500)], "allocation": "priority"}, [400, 500, 100]),
    ],
)
def test_surplus_goes_by_percentages_or_by_priority(changes, compensated):
    result = home(1000, 400, **changes)
    years = [item["years"][0] for item in result["sharing"]["units"]]
    assert [year["compensated_kwh"] / 12 for year in years] == pytest.approx(compensated)
    assert sum(year["savings"] for year in years) == pytest.approx(result["years"][0]["savings"])
    assert result["years"][0]["savings"] == pytest.approx(12 * sum(compensated) * 0.6)


def test_the_suggested_split_favours_the_dearer_unit():
    # Above its minimum, the dearer unit can use (450 − 100) × 1.2 / 1.0 = 420 of the 600 kWh.
    dear = PLAIN | {"te": 0.7}
    sharing = home(1000, 400, units=[unit(500, share=0.9), unit(450, share=0.1, tariff=dear)])["sharing"]
    assert [item["suggested_share"] for item in sharing["units"]] == pytest.approx([0, 0.3, 0.7])
    assert sharing["suggestion_gain"] > 0
    untyped = home(1000, 400, units=[unit(500), unit(450, tariff=dear)])["sharing"]
    assert [item["share"] for item in untyped["units"]] == pytest.approx([0, 0.3, 0.7])


def test_sizing_covers_every_unit():
    result = home(
        100, 400, production={"kwp": 0.585}, system={"roofs": [{}]}, units=[unit(500)], risk={"draws": 100}
    )
    assert result["system"]["panels"] == 9


@settings(max_examples=15)
@given(
    st.integers(1, 30),
    st.sampled_from([PLAIN, WHITE, GREEN]),
    st.sampled_from([PLAIN, WHITE, GREEN]),
    st.sampled_from(["percent", "priority"]),
    st.floats(0, 0.5),
    st.floats(0, 2000),
)
def test_kwh_are_conserved_across_units_and_periods(panels, own, remote, allocation, share, kwh):
    units = [
        {"consumption": {"average_kwh": kwh, "profile": "home"}, "tariff": remote, "share": share},
        unit(300, share=0.3),
    ]
    load = np.random.default_rng(panels).gamma(2, 0.3, 8760)
    system = {"roofs": [{"panels": panels}]}
    result = run_quote(
        factory(
            load,
            np.roll(BELL_OF_SUN, 2),
            years=7,
            tariff=own,
            system=system,
            units=units,
            allocation=allocation,
        )
    )
    opening = 0
    for m in result["months"]:
        spent = m["compensated_kwh"] + m.get("converted_kwh", 0) + m["expired_kwh"]
        assert m["credit_kwh"] == pytest.approx(opening + m["exported_kwh"] - spent, abs=1e-5)
        assert sum(m["lines_after"].values()) == pytest.approx(m["bill_after"])
        opening = m["credit_kwh"]


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"tariff": PLAIN | {"modality": "white"}}, "tariff.intermediate"),
        ({"tariff": PLAIN | {"regime": "gd3"}}, "tariff.pd_tfsee"),
        ({"tariff": PLAIN | {"changes": [{"from_month": "2031-01", "pis": 3}]}}, "tariff.changes.0.pis"),
        ({"tariff": PLAIN | {"changes": [{"from_month": "2031-01", "psi": 0}]}}, "tariff.changes.0.psi"),
        ({"units": [unit(1, share=0.7), unit(1, share=0.7)]}, "units.1.share"),
        ({"units": [unit(1, tariff=WHITE)]}, "units.0.consumption.profile"),
    ],
)
def test_bad_tariffs_and_units_are_refused_by_name(changes, path):
    with pytest.raises(InputError) as refused:
        home(100, 100, **changes)
    assert refused.value.problems[0].path == path
