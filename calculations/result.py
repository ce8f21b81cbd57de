"""The result of one variant as plain JSON. Nothing is rounded here."""

from collections.abc import Callable

import numpy as np

from calculations.arrays import Floats, by_year
from calculations.billing.base import Columns
from calculations.curves.typical_days import typical_days
from calculations.design import Design
from calculations.notes import Json
from calculations.pipeline import Outcome, Project, UnitOutcome, evaluate
from calculations.production import oriented_roofs

CLOSING_BALANCES = {"credit_kwh"}


def _rows(columns: dict[str, Floats]) -> list[Json]:
    # Adding zero turns minus zero into zero.
    table = (np.array([column[0] for column in columns.values()]).T + 0.0).tolist()
    return [dict(zip(columns, row, strict=True)) for row in table]


def _monthly_columns(outcome: UnitOutcome) -> dict[str, Floats]:
    balance = outcome.balance
    return {
        "production_kwh": balance.production,
        "consumption_kwh": balance.consumption,
        "self_consumed_kwh": balance.self_consumed,
        "exported_kwh": balance.exported,
        "imported_kwh": balance.imported,
        "bill_before": outcome.before.total,
        "bill_after": outcome.after.total,
        "export_revenue": outcome.after.export_revenue,
        "savings": outcome.before.total - outcome.after.total,
        **outcome.after.energy,
    }


def _aligned(*bills: Columns) -> list[Columns]:
    """Both bills list the same lines, even under two tariffs."""
    nothing = np.zeros_like(next(iter(bills[0].values())))
    return [{key: bill.get(key, nothing) for key in bills[1] | bills[0]} for bill in bills]


def _yearly(key: str, column: Floats) -> Floats:
    return column[:, 11::12] if key in CLOSING_BALANCES else by_year(column)


def _periods(outcome: UnitOutcome, gather: Callable[[str, Floats], Floats]) -> list[Json]:
    figures, before, after = (
        _rows({key: gather(key, column) for key, column in columns.items()})
        for columns in (_monthly_columns(outcome), *_aligned(outcome.before.lines, outcome.after.lines))
    )
    return [
        row | {"lines_before": old, "lines_after": new}
        for row, old, new in zip(figures, before, after, strict=True)
    ]


def months(project: Project, outcome: Outcome) -> list[Json]:
    rows = _periods(outcome, lambda _key, column: column)
    return [{"month": label} | row for label, row in zip(project.timeline.labels, rows, strict=True)]


def years(outcome: Outcome) -> list[Json]:
    rows = _periods(outcome, _yearly)
    money = _rows({"costs": outcome.deal.costs, "tax_relief": outcome.deal.relief})
    return [{"year": index + 1} | row | money[index] for index, row in enumerate(rows)]


def system(design: Design) -> Json:
    project, inverters = design.project, design.inverters
    panel, panels = project.quote.system.panel, int(design.layout.sum())
    kwp = panels * panel.power_w / 1000
    yearly = design.layout * project.panel_yield.monthly.sum(axis=1)
    roofs = zip(oriented_roofs(project.quote), design.layout.tolist(), yearly.tolist(), strict=True)
    return {
        "panels": panels,
        "kwp": kwp,
        "panel": {"name": panel.name, "power_w": panel.power_w},
        "area_m2": panel.footprint_m2 and panel.footprint_m2 * panels,
        "ac_kw": kwp / project.dc_ac_ratio,
        "dc_ac_ratio": project.dc_ac_ratio,
        "inverter": inverters and inverters.model.model_dump() | {"count": inverters.count},
        "roofs": [
            {"tilt": roof.tilt, "azimuth": roof.azimuth, "panels": count, "production_kwh": kwh}
            for roof, count, kwh in roofs
        ],
    }


def days(design: Design) -> Json | None:
    project = design.project
    curve, production = project.demand.curve, project.panel_yield.intervals
    if curve is None or production is None:
        return None
    latitude = project.quote.latitude
    northern = project.quote.tariff.currency_code != "BRL" if latitude is None else latitude > 0
    return typical_days(curve.calendar, design.layout @ production, curve.kwh, northern)


def other_methods(design: Design) -> list[Json]:
    found = []
    for name, rule in design.project.quote.solar_tariff.other_methods():
        savings = evaluate(design.project.under(name.code, rule), design.variants).deal.savings[0]
        found.append(
            {"name": name.as_json(), "first_year_savings": float(savings[0]), "savings": float(savings.sum())}
        )
    return found


def tariff(design: Design, outcome: Outcome) -> Json:
    quote = design.project.quote
    labels = {**quote.solar_tariff.LINES, **quote.tariff.LINES}
    used = outcome.before.lines | outcome.after.lines
    return {
        "rule": quote.solar_tariff.rule,
        "name": quote.solar_tariff.name,
        "lines": [{"code": code, "label": label} for code, label in labels.items() if code in used],
        "other_methods": other_methods(design),
    }


def sharing(design: Design, outcome: Outcome) -> Json | None:
    """Each unit's years, the generating one first."""
    quote, split = design.project.quote, design.split
    if split is None:
        return None
    shares, suggested = ([1 - sum(row), *row] for row in (split.shares.tolist(), split.suggested.tolist()))
    names = [None, *(unit.name for unit in quote.units)]
    units = [
        {
            "name": name,
            "share": max(share, 0) if quote.allocation == "percent" else None,
            "suggested_share": max(better, 0),
            "years": _periods(unit, _yearly),
        }
        for name, share, better, unit in zip(names, shares, suggested, outcome.units, strict=True)
    ]
    return {"allocation": quote.allocation, "suggestion_gain": split.gain, "units": units}
