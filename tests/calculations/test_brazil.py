from collections import deque

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations import run_quote
from calculations.billing.brazil.credits import run_credit_bank
from calculations.billing.brazil.tariff import MINIMUM_KWH
from tests.calculations.cases import rio_home

twelve = st.lists(st.floats(0, 2000), min_size=12, max_size=12)
homes = st.builds(
    lambda production, consumption, share, connection, regime, flag, start: rio_home(
        start=start,
        years=8,
        production={"monthly_kwh": production},
        consumption={"monthly_kwh": consumption, "simultaneity": share},
        tariff={"connection": connection, "regime": regime, "flag": flag},
    ),
    twelve,
    twelve,
    st.floats(0, 1),
    st.sampled_from(list(MINIMUM_KWH)),
    st.sampled_from(["gd1", "gd2"]),
    st.sampled_from(["green", "red2"]),
    st.sampled_from(["2022-06", "2027-02", "2042-11"]),
)


@given(homes)
def test_energy_and_credits_balance_in_every_month(document):
    opening = 0
    for m in run_quote(document)["months"]:
        assert m["self_consumed_kwh"] + m["exported_kwh"] == pytest.approx(m["production_kwh"])
        assert m["self_consumed_kwh"] + m["imported_kwh"] == pytest.approx(m["consumption_kwh"])
        closing = opening + m["exported_kwh"] - m["compensated_kwh"] - m["expired_kwh"]
        assert m["credit_kwh"] == pytest.approx(closing, abs=1e-6)
        assert min(value for key, value in m.items() if key.endswith("_kwh")) >= 0
        assert m["compensated_kwh"] <= m["imported_kwh"] + 1e-9
        opening = m["credit_kwh"]


@given(homes)
def test_bills_add_up_and_never_fall_under_the_minimum(document):
    tariff = document["tariff"]
    minimum = MINIMUM_KWH[tariff["connection"]] * (tariff["te"] + tariff["tusd"]) + 45.09
    for index, month in enumerate(run_quote(document)["months"]):
        for side in ("before", "after"):
            assert sum(month[f"lines_{side}"].values()) == pytest.approx(month[f"bill_{side}"])
            assert month[f"bill_{side}"] >= minimum * 1.06 ** (index // 12) - 1e-6


@given(st.integers(0, 10**6))
def test_the_credit_bank_equals_a_plain_queue(seed):
    random = np.random.default_rng(seed)
    exported, wanted = random.uniform(0, [[300], [random.uniform(50, 400)]], (2, 150))
    bank = run_credit_bank(exported[None], wanted[None])
    queue = deque()
    for month in range(150):
        direct = min(exported[month], wanted[month])
        missing = wanted[month] - direct
        for lot in queue:
            taken = min(lot[1], missing)
            lot[1], missing = lot[1] - taken, missing - taken
        expired = queue.popleft()[1] if queue and month - queue[0][0] == 60 else 0
        queue.append([month, exported[month] - direct])
        got = bank.compensated[0, month], bank.expired[0, month], bank.closing[0, month]
        assert got == pytest.approx(
            (wanted[month] - missing, expired, sum(lot[1] for lot in queue)), abs=1e-6
        )


def test_a_flag_is_taxed_and_spares_compensated_energy():
    green, red = (run_quote(rio_home(tariff={"flag": flag}))["months"][0] for flag in ("green", 0.07877))
    billed = green["imported_kwh"] - green["compensated_kwh"]
    assert red["bill_after"] - green["bill_after"] == pytest.approx(billed * 0.07877 / (0.9413 * 0.76))


def test_a_band_includes_its_limit():
    month = run_quote(rio_home(consumption={"monthly_kwh": [300] * 12}))["months"][0]
    assert month["lines_before"]["icms"] == pytest.approx(0.18 * (month["bill_before"] - 45.09))


@given(st.floats(55, 20_000))
def test_a_bill_gives_back_its_consumption(kwh):
    amount = run_quote(rio_home(years=1, consumption={"monthly_kwh": [kwh] * 12}))["months"][0]["bill_before"]
    month = run_quote(rio_home(years=1, consumption={"monthly_kwh": None, "monthly_bill": amount}))["months"][
        0
    ]
    assert month["consumption_kwh"] == pytest.approx(kwh, abs=1e-3)
    assert month["bill_before"] == pytest.approx(amount, abs=0.005)


def test_a_bill_inside_the_jump_between_bands_is_flagged():
    # 300 kWh cost R$ 387.33 and 300.001 kWh cost R$ 414.35.
    result = run_quote(rio_home(consumption={"monthly_kwh": None, "monthly_bill": 400}))
    assert result["months"][0]["consumption_kwh"] == pytest.approx(300, abs=1e-3)
    assert "bill_between_bands" in [warning["code"] for warning in result["warnings"]]


def test_the_rule_after_2028_is_an_unconfirmed_assumption():
    assumptions = {item["key"]: item for item in run_quote(rio_home())["assumptions"]}
    assert not assumptions["tariff.after_2028"]["confirmed"]
    assert all(item["source"]["message"] for item in assumptions.values())
