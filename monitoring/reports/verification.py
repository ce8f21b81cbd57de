"""A plant's plan, and the savings that it verifies for an operating year."""

from django.db import transaction

from calculations.errors import InputError, refusal
from calculations.monitoring import ipmvp
from calculations.notes import Json, Note, note
from monitoring.models import Plant
from monitoring.readings.services import lock
from monitoring.reports.bills import checked_bills
from monitoring.reports.facts import WHOLE, billed_months, is_covered
from monitoring.reports.models import VerificationPlan
from monitoring.yields import Period, monthly

INPUTS = {"A": ("measured_kwp", "kwh_per_kwp", "price"), "B": (), "C": ("bills", "drivers", "price"), "D": ()}
DRIVERS = ("days", "temperature", "output")


def plan_of(plant: Plant) -> VerificationPlan:
    return VerificationPlan.objects.filter(plant=plant).first() or VerificationPlan(plant=plant)


def plan_facts(plan: VerificationPlan) -> Json:
    return {key: getattr(plan, key) for key in ("option", *INPUTS[plan.option])}


@transaction.atomic
def save_plan(plant: Plant, **changes: object) -> VerificationPlan:
    """What another option needs is kept, so that trying one loses nothing."""
    lock(plant)
    plan = plan_of(plant)
    for key, value in changes.items():
        setattr(plan, key, value)
    plan.bills = checked_bills(plan.bills)
    plan.drivers = [driver for driver in DRIVERS if driver in plan.drivers]
    for key in INPUTS[plan.option]:
        if key != "drivers" and getattr(plan, key) in (None, []):
            raise refusal(key, "This is required.")
    if plan.option == "C":
        for bill in plan.bills:
            if any(bill[driver] is None for driver in plan.drivers):
                raise refusal("bills", "{month} lacks a value for a chosen driver.", month=bill["month"])
    plan.save()
    return plan


def verify(plan: VerificationPlan, year: int, months: list[Period] | None = None) -> Json:
    """Over the year's finished months. Where it cannot be done, the savings are None and a warning says why."""
    plant = plan.plant
    finished = [month for month in (monthly(plant) if months is None else months) if month.is_finished]
    until, first = finished[: 12 * year], 12 * (year - 1)
    head = {"option": plan.option, "year": year, "currency": plant.currency, "months": len(until[first:])}
    try:
        if not until[first:]:
            raise refusal("year", "No month of this year has ended yet.")
        report = {"A": _option_a, "B": _option_b, "C": _option_c, "D": _option_d}[plan.option](
            plan, until, first
        )
    except InputError as error:
        warnings = [problem.note.as_json() for problem in error.problems]
        return head | {"savings_kwh": None, "savings": None, "accepted": False, "warnings": warnings}
    return head | report


def _warned(report: Json, warning: Note) -> Json:
    return report | {"warnings": [*report["warnings"], warning.as_json()]}


def _option_a(plan: VerificationPlan, months: list[Period], first: int) -> Json:
    assert plan.measured_kwp is not None
    assert plan.kwh_per_kwp is not None
    assert plan.price is not None
    # A part of a year takes the share of the agreed yield that the forecast gives those days.
    baseline = plan.plant.baseline
    whole_year = sum(baseline.monthly_kwh) * (1 - baseline.degradation) ** (first // 12)
    share = sum(month.expected_full_kwh for month in months[first:]) / whole_year if whole_year else 0
    report = ipmvp.option_a(plan.measured_kwp, plan.kwh_per_kwp * share, plan.price)
    return report | {key: getattr(plan, key) for key in INPUTS["A"]}


def _value(plant: Plant, kwh: list[float], first: int) -> float | None:
    billed = billed_months(plant, kwh)
    if len(billed) == len(kwh):
        return ipmvp.option_b(billed[first:])["savings"]
    stated = plant.given.get("kwh_value")
    return stated * sum(kwh[first:]) if stated else None


def _option_b(plan: VerificationPlan, months: list[Period], first: int) -> Json:
    if all(month.measured_kwh is None for month in months[first:]):
        raise refusal("readings", "This year has no readings.")
    kwh = [month.measured_kwh or 0 for month in months]
    coverage = sum(month.days_with_data for month in months[first:]) / (
        (months[-1].last_day - months[first].first_day).days + 1
    )
    report: Json = {
        "savings_kwh": sum(kwh[first:]),
        "savings": _value(plan.plant, kwh, first),
        "accepted": is_covered(coverage),
        "warnings": [],
    }
    if coverage >= WHOLE:
        return report
    return _warned(report, note("gaps", "The readings have gaps. Only what was metered is counted."))


def _option_c(plan: VerificationPlan, months: list[Period], first: int) -> Json:
    assert plan.price is not None
    start = f"{plan.plant.started_on:%Y-%m}"
    wanted = {f"{month.first_day:%Y-%m}" for month in months[first:]}
    baseline = [bill for bill in plan.bills if bill["month"] < start]
    reporting = [bill for bill in plan.bills if bill["month"] in wanted]
    if len(baseline) < ipmvp.LEAST_MONTHS:
        raise refusal(
            "bills",
            "Option C needs 12 bills from before the plant started, and has {count}.",
            count=len(baseline),
        )
    if not reporting:
        raise refusal("bills", "There is no bill for this year.")
    report = ipmvp.option_c(baseline, reporting, plan.drivers, plan.price)
    report |= {"price": plan.price, "months": len(reporting)}
    if len(reporting) == len(wanted):
        return report
    return _warned(report, note("few_bills", "Some months have no bill, and are not counted."))


def _option_d(plan: VerificationPlan, months: list[Period], first: int) -> Json:
    """Calibrated on the latest twelve months that have enough data, so that an old year does not dilute it."""
    usable = [month for month in months if is_covered(month.coverage)][-ipmvp.LEAST_MONTHS :]
    if len(usable) < ipmvp.LEAST_MONTHS:
        raise refusal(
            "readings",
            "Option D needs 12 months with readings for 90% of the time, and has {count}.",
            count=len(usable),
        )
    if usable[-1].number <= first:
        raise refusal("readings", "This year has no readings.")
    report = ipmvp.option_d([m.expected_kwh for m in usable], [m.measured_kwh or 0 for m in usable])
    kwh = [report["factor"] * month.expected_full_kwh for month in months]
    return report | {
        "calibrated_kwh": kwh[first:],
        "savings_kwh": sum(kwh[first:]),
        "savings": _value(plan.plant, kwh, first),
    }
