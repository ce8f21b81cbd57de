"""The customer's first-year consumption."""

from collections.abc import Sequence
from datetime import tzinfo

import numpy as np

from calculations.arrays import Floats
from calculations.billing.base import Rule
from calculations.billing.inversion import kwh_for_bills
from calculations.billing.periods import period_plan
from calculations.curves import profiles
from calculations.curves.calendar import usual_calendar
from calculations.curves.measured import Curve, load_curve
from calculations.document.consumption import Consumption
from calculations.document.quote import Quote
from calculations.errors import refusal, under
from calculations.meter import Demand, Meter
from calculations.notes import Note, Remarks, assumption, note
from calculations.timeline import Timeline

MUCH_FILLED = 0.1


def demand(quote: Quote, remarks: Remarks) -> Demand:
    return _demand(quote.consumption, (quote.tariff, quote.solar_tariff), quote.start, quote.zone, remarks)


def remote_demands(quote: Quote, remarks: Remarks) -> tuple[Demand, ...]:
    demands = []
    for index, unit in enumerate(quote.units):
        own = Remarks()
        with under(f"units.{index}"):
            demands.append(_demand(unit.consumption, (unit.tariff,), quote.start, quote.zone, own))
        for warning in own.warnings:
            remarks.warn(warning)
    return tuple(demands)


def _demand(
    consumption: Consumption, rules: Sequence[Rule], start: str, zone: tzinfo, remarks: Remarks
) -> Demand:
    """`rules` has today's tariff first."""
    if consumption.series:
        curve = load_curve(consumption.series, zone)
        found, source = (
            Demand(curve.calendar.monthly(curve.kwh), curve),
            note("from_curve", "Measured load curve"),
        )
        _state_filling(curve, remarks)
    else:
        shape = _profile(consumption, rules, zone, remarks)
        monthly, source = _monthly(consumption, rules[0], start, shape, remarks)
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


def _profile(consumption: Consumption, rules: Sequence[Rule], zone: tzinfo, remarks: Remarks) -> Curve | None:
    """One kWh a month, spread over the hours."""
    name = consumption.profile
    if name is None:
        if any(rule.time_of_use() for rule in rules):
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
    shape = profiles.shape(name, consumption.working_hours, calendar)
    if (share := consumption.peak_share) is not None:
        plan = period_plan(
            next(filter(None, (rule.time_of_use() for rule in rules)), []), calendar, Timeline("2025-01", 1)
        )
        if "ponta" not in plan.names:
            raise refusal("consumption.peak_share", "This tariff has no peak hours.")
        remarks.assume(
            assumption("consumption.peak_share", "Share of consumption in peak hours", share, "share")
        )
        peak = plan.labels[0] == plan.names.index("ponta")
        in_peak = calendar.monthly(shape * peak)[calendar.month]
        shape = shape * np.where(peak, share / in_peak, (1 - share) / (1 - in_peak))
    return Curve(calendar, shape)


def _monthly(
    consumption: Consumption, rule: Rule, start: str, shape: Curve | None, remarks: Remarks
) -> tuple[Floats, Note]:
    if consumption.average_kwh is not None:
        return np.full(12, consumption.average_kwh), note("from_average", "One average for every month")
    if consumption.monthly_bill is None:
        return np.array(consumption.monthly_kwh), note("from_months", "Twelve months of bills")
    one_kwh_a_month = Meter(rule, Demand(np.ones(12), shape), Timeline(start, 1))
    kwh = kwh_for_bills(one_kwh_a_month, np.array(consumption.monthly_bill), remarks)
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
