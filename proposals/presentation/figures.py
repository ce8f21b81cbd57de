"""The headline figures, as the very texts that every page shows."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.notes import Json
from proposals.presentation.bills import MonthlyBill
from proposals.presentation.words import duration, irr_text, kwh, payback_text, whole_percent, years_text
from ui import formats


@dataclass(frozen=True)
class Figure:
    key: str
    label: str
    text: str
    hint: str = ""


def _by_name(*figures: Figure) -> dict[str, Figure]:
    return {figure.key.replace("-", "_"): figure for figure in figures}


def horizon(appraisal: Json) -> str:
    return years_text(len(appraisal["cash_flows"]) - 1)


def system_figures(result: Json) -> dict[str, Figure]:
    system, currency = result["system"], result["currency"]
    produced, coverage = result["years"][0]["production_kwh"], result["indicators"]["coverage"]
    panels = ngettext(
        "%(count)s panel of %(power)s W", "%(count)s panels of %(power)s W", system["panels"]
    ) % {
        "count": formats.number(system["panels"]),
        "power": formats.short_number(system["panel"]["power_w"], 1),
    }
    covered = ""
    if coverage is not None:
        covered = _("%(share)s of the consumption") % {"share": whole_percent(coverage)}
    per_wp = _("%(price)s per Wp") % {
        "price": formats.money(result["price"] / system["kwp"] / 1000, currency)
    }
    return _by_name(
        Figure("kwp", _("System size"), f"{formats.short_number(system['kwp'], 2)} kWp", panels),
        Figure("production", _("Generation in the first year"), kwh(produced), covered),
        Figure("monthly-production", _("Mean generation a month"), kwh(produced / 12)),
        Figure("price", _("Investment"), formats.money(result["price"], currency), per_wp),
    )


def bill_figures(bill: MonthlyBill, currency: str) -> dict[str, Figure]:
    mean = _("monthly mean, first year")
    after = _("sales exceed the bill: you receive this") if bill.after < 0 else mean
    return _by_name(
        Figure("bill-before", _("Bill without solar"), formats.money(bill.before, currency), mean),
        Figure("bill-after", _("Bill with solar"), formats.money(bill.after, currency), after),
        Figure("saving", _("Monthly saving"), formats.money(bill.saving, currency), mean),
    )


def return_figures(appraisal: Json, currency: str) -> dict[str, Figure]:
    period = {"period": horizon(appraisal)}
    discount = _("discounted at %(rate)s a year") % {"rate": formats.percent(appraisal["discount_rate"], 2)}
    irr_label = _("Rate of return (IRR)")
    if appraisal["irr"] is None:
        has_outlay = appraisal["cash_flows"][0] < 0
        why = _("no rate repays the investment") if has_outlay else _("so there is no rate to work out")
        irr = Figure("irr", irr_label, irr_text(None, has_outlay=has_outlay), why)
    else:
        irr = Figure(
            "irr", irr_label, formats.percent(appraisal["irr"]), _("a year, over %(period)s") % period
        )
    return _by_name(
        _payback(appraisal),
        irr,
        Figure("npv", _("Net present value (NPV)"), formats.money(appraisal["npv"], currency, 0), discount),
        Figure(
            "total",
            _("Gain in %(period)s") % period,
            formats.money(appraisal["total"], currency, 0),
            _("after the investment and costs, not discounted"),
        ),
    )


def _payback(appraisal: Json) -> Figure:
    label, period = _("Payback"), {"period": horizon(appraisal)}
    simple, discounted = appraisal["payback_years"], appraisal["discounted_payback_years"]
    if simple is None:
        within = _("within %(period)s") % period if appraisal["total"] < 0 else ""
        return Figure("payback", label, payback_text(appraisal), within)
    if discounted is None:
        return Figure("payback", label, duration(simple), _("not reached if discounted"))
    return Figure(
        "payback", label, duration(simple), _("%(period)s if discounted") % {"period": duration(discounted)}
    )


def headlines(figures: dict[str, Figure], bill: MonthlyBill, appraisal: Json) -> dict[str, str]:
    """The one message of each subject. None claims a gain that the figures do not show."""
    texts = {name: figure.text for name, figure in figures.items()} | {"period": horizon(appraisal)}
    if bill.saving <= 0:
        offer = saving = _("This system does not lower your bill")
    else:
        saving = _("You save %(saving)s a month in the first year") % texts
        offer = _("Your electricity bill, %(share)s lower") % {"share": whole_percent(bill.share_saved)}
        if bill.after <= 0:
            offer = _("Your system earns enough to cover your bill")
    if appraisal["total"] > 0:
        cash_flow = _("You are %(total)s ahead after %(period)s") % texts
    else:
        cash_flow = _("The savings do not repay the investment in %(period)s") % texts
    return {
        "offer": offer,
        "system": _("A system of %(kwp)s, sized for you") % texts,
        "energy": _("About %(monthly_production)s of your own energy a month") % texts,
        "bill": saving,
        "reasons": _("Why the bill does not reach zero") if bill.after > 0 else _("What makes up the bill"),
        "cash_flow": cash_flow,
    }


def contract_headlines(offer: Json, bill: MonthlyBill, currency: str) -> dict[str, str]:
    """Those that change when the customer pays someone besides the distributor."""
    changed = {}
    if bill.saving > 0:
        saving = {"saving": formats.money(bill.saving, currency)}
        changed["bill"] = _("The distributor's bill falls by %(saving)s a month") % saving
        if offer["owner"] != "customer":
            changed["offer"] = _("Solar energy with nothing to pay up front")
        elif offer["kind"] == "loan":
            changed["offer"] = _("Your own solar system, paid month by month")
        else:
            changed["offer"] = _("Your own solar system, with guaranteed savings")
    if offer["customer"]["total"] <= 0:
        period = {"period": horizon(offer["customer"])}
        changed["cash_flow"] = _("The savings do not cover the payments in %(period)s") % period
    return changed
