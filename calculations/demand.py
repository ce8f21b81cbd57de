"""The customer's first-year consumption."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import tzinfo

import numpy as np

from calculations.arrays import Floats
from calculations.balance import Balance, without_solar
from calculations.billing.base import Rule
from calculations.billing.inversion import kwh_for_bills
from calculations.billing.periods import period_plan
from calculations.curves import profiles
from calculations.curves.calendar import usual_calendar
from calculations.curves.interval_balance import IntervalBalance
from calculations.curves.measured import Curve, load_curve
from calculations.document.consumption import Consumption
from calculations.errors import refusal
from calculations.notes import Note, Remarks, assumption, note
from calculations.timeline import Timeline

MUCH_FILLED = 0.1


@dataclass(frozen=True)
class Demand:
    monthly: Floats
    """kWh, January first."""
    curve: Curve | None = None


def demand(consumption: Consumption, rule: Rule, start: str, zone: tzinfo, remarks: Remarks) -> Demand:
    if consumption.series:
        curve = load_curve(consumption.series, zone)
        found, source = (
            Demand(curve.calendar.monthly(curve.kwh), curve),
            note("from_curve", "Measured load curve"),
        )
        _state_filling(curve, remarks)
    else:
        shape = _profile(consumption, rule, zone, remarks)
        monthly, source = _monthly(consumption, rule, start, shape, remarks)
        found = Demand(monthly, shape and Curve(shape.calendar, shape.kwh * monthly[shape.calendar.month]))
    remarks.assume(
        assumption(
            "consumption", "Mean monthly consumption", round(float(found.monthly.mean())), "kWh", source
        )
    )
    stated = consumption.source_of("simultaneity")
    if found.curve is None:
        remarks.assume(
            assumption(
                "consumption.simultaneity",
                "Solar energy used as it is made",
                consumption.simultaneity,
                "share",
                stated,
            )
        )
    elif "simultaneity" in consumption.model_fields_set:
        remarks.warn(
            note(
                "simultaneity_unused",
                "The curve decides how much is used at once, so the simultaneity is not used.",
            )
        )
    if consumption.growth:
        remarks.assume(
            assumption("consumption.growth", "Yearly growth of consumption", consumption.growth, "share")
        )
    return found


def _profile(consumption: Consumption, rule: Rule, zone: tzinfo, remarks: Remarks) -> Curve | None:
    """One kWh a month, spread over the hours."""
    name = consumption.profile
    if name is None:
        if rule.time_of_use():
            raise refusal(
                "consumption.profile", "A time-of-use tariff needs a load curve or a typical profile."
            )
        return None
    synthetic = note("synthetic", "Synthetic shape, not measured")
    remarks.assume(
        assumption(
            "consumption.profile", "Daily profile", profiles.NAMES[name], "text", synthetic, confirmed=False
        )
    )
    if name in profiles.WORKPLACES:
        place = profiles.workplace(name, consumption.working_hours)
        hours = note("working_hours", "From {opens} h to {closes} h", opens=place.opens, closes=place.closes)
        remarks.assume(
            assumption("consumption.working_hours", "Working days a week", place.days_a_week, "", hours)
        )
    calendar = usual_calendar(zone)
    return Curve(calendar, profiles.shape(name, consumption.working_hours, calendar))


def _monthly(
    consumption: Consumption, rule: Rule, start: str, shape: Curve | None, remarks: Remarks
) -> tuple[Floats, Note]:
    if consumption.average_kwh is not None:
        return np.full(12, consumption.average_kwh), note("from_average", "One average for every month")
    if consumption.monthly_bill is None:
        return np.array(consumption.monthly_kwh), note("from_months", "Twelve months of bills")
    timeline = Timeline(start, 1)
    balance_of: Callable[[Floats], Balance] = without_solar
    if shape:
        plan = period_plan(rule.time_of_use(), shape.calendar, timeline)
        balance_of = IntervalBalance(
            shape.calendar, np.zeros((1, len(shape.kwh))), shape.kwh, plan, timeline
        ).without_solar
    kwh = kwh_for_bills(rule, np.array(consumption.monthly_bill), timeline, balance_of, remarks)
    return kwh, note("from_bill", "Worked out from the amount of the bill")


def _state_filling(curve: Curve, remarks: Remarks) -> None:
    share = curve.filled_share
    if share:
        like_days = note("like_days", "Copied from like days")
        remarks.assume(
            assumption(
                "consumption.filled_share",
                "Share of the load curve filled in",
                share,
                "share",
                like_days,
                confirmed=False,
            )
        )
    if share > MUCH_FILLED:
        remarks.warn(
            note(
                "curve_filled",
                "{percent}% of the year is missing from the load curve and was filled from like days.",
                percent=round(100 * share),
            )
        )
