"""The search over panel counts: each goal's choice in words, and the curves."""

import json
from dataclasses import dataclass

from django.utils.translation import gettext as _

from calculations.notes import Json
from calculations.sizing.search import GOALS
from proposals.presentation.charts import chart_colour, line_colours
from proposals.presentation.words import whole_percent
from ui import formats
from ui.charts import Unit
from ui.charts.panels import Line, Mark, Panel, panels_figure

PERCENT = Unit("%", places=1)


@dataclass(frozen=True)
class ShownChoice:
    goal: str
    name: str
    panels: int
    size: str
    why: str
    pairs: list[tuple[str, str]]


def _why(limit: str, judged_by: Json) -> str:
    if limit == "npv" and judged_by["npv"] == "investor":
        # A rep may see only the client's NPV, which can still be rising.
        return _("Fewer panels or more would both be worth less to the investor.")
    return {
        "coverage": _("The fewest panels that reach the coverage."),
        "npv": _("Fewer panels or more would both be worth less."),
        "match": _("One more panel would pass the daytime load, less the margin."),
        "roof": _("The roof decided: it holds no more panels."),
        "min_irr": _("The minimum IRR decided: it rules out this goal's own choice."),
        "search": _("The search ended here. Give the roof's area to try larger systems."),
    }[limit]


def _parties(curve: Json) -> list[tuple[str, Json]]:
    investor = [(_("Investor"), curve["investor"])] if "investor" in curve else []
    return [(_("Client"), curve), *investor]


def _pairs(found: Json, index: int) -> list[tuple[str, str]]:
    curve, currency = found["curve"], found["currency"]
    pairs = [(_("Investment"), formats.money(curve["price"][index], currency, 0))]
    for name, returns in _parties(curve):
        whose = f" · {name}" if "investor" in found["judged_by"].values() else ""
        pairs.append((_("NPV") + whose, formats.money(returns["npv"][index], currency, 0)))
        if returns["irr"][index] is not None:
            pairs.append((_("IRR") + whose, formats.percent(returns["irr"][index])))
    return [
        *pairs,
        (_("Coverage"), whole_percent(curve["coverage"][index])),
        (_("Self-consumption"), whole_percent(curve["self_consumption"][index])),
    ]


def _choices(found: Json) -> list[ShownChoice]:
    """The goal that was asked for comes first."""
    shown = []
    for goal in sorted(GOALS, key=lambda goal: goal != found["goal"]):
        if choice := found["choices"].get(goal):
            count = choice["panels"]
            size = f"{formats.short_number(count * found['panel_power_w'] / 1000, 2)} kWp"
            why = _why(choice["limit"], found["judged_by"])
            shown.append(ShownChoice(goal, _(GOALS[goal]), count, size, why, _pairs(found, count - 1)))
    return shown


def _in_percent(shares: list[float | None]) -> list[float | None]:
    return [None if share is None else 100 * share for share in shares]


def _panels(found: Json, floor: float | None, colour: str) -> list[Panel]:
    curve, currency = found["curve"], found["currency"]
    parties = list(zip(_parties(curve), line_colours(colour), strict=False))
    npv = [Line(name, returns["npv"], shade) for (name, returns), shade in parties]
    irr = [
        Line(_("IRR") + f" · {name}", _in_percent(returns["irr"]), shade)
        for (name, returns), shade in parties
        if any(rate is not None for rate in returns["irr"])
    ]
    own = Line(_("Self-consumption"), _in_percent(curve["self_consumption"]), colour)
    whose = f" · {npv[0].name}" if len(npv) == 1 and "investor" in found["judged_by"].values() else ""
    panels = [
        Panel(_("NPV") + f"{whose}, {formats.currency_symbol(currency)}", npv, Unit(currency=currency)),
        Panel(_("IRR") + ", %", irr, PERCENT, None if floor is None else 100 * floor),
        Panel(_("Self-consumption") + ", %", [own], PERCENT),
    ]
    return [panel for panel in panels if panel.lines]


def sizing_context(found: Json, kwp: float, floor: float | None, colour: str) -> Json:
    """`found` and `floor` hold only what the reader may see. `kwp` is the proposal's present size."""
    choices, current = _choices(found), round(kwp * 1000 / found["panel_power_w"])
    marks = [Mark(choice.panels, f"{choice.name}: {formats.number(choice.panels)}") for choice in choices]
    marks.append(Mark(current, _("In the proposal") + f": {formats.number(current)}", is_strong=True))
    counts, panels = found["curve"]["panels"], _panels(found, floor, chart_colour(colour))
    return {
        "choices": choices,
        "current": current,
        "tried": len(counts),
        "legend": panels[0].lines if len(panels[0].lines) > 1 else [],
        "judged_by": found["judged_by"],
        "floor": floor,
        "figure_json": json.dumps(panels_figure(_("Panels"), counts, panels, marks)),
    }
