"""What the results page and the PDF both show."""

from functools import cached_property

from django.utils.translation import gettext as _

from calculations.notes import Json
from offgrid.results import words
from offgrid.results.marks import drawing, marks_for
from offgrid.results.overview import best_option
from ui import formats
from ui.charts import Chart, Series, Unit

# A lever that moves one kind alone is left out of a study without that kind.
LEVER_KINDS = {"fuel_price": "diesel", "river_speed": "hydrokinetic"}


def _bars(breakdowns: list[Json | None]) -> list[list[tuple[str, str]]]:
    """Each breakdown's colours and widths in per cent, on one scale."""
    longest = max((sum(parts.values()) for parts in breakdowns if parts), default=0)
    return [
        [
            (colour, f"{99.9 * parts[key] / longest:.2f}")
            for key, (_label, colour) in words.COSTS.items()
            if parts[key]
        ]
        if parts
        else []
        for parts in breakdowns
    ]


class Presentation:
    """`result` need not hold its communities: rows are passed in a page at a time."""

    costs = list(words.COSTS.values())

    def __init__(self, result: Json, overview: Json, *, live: bool = False) -> None:
        self.result, self.overview, self.live = result, overview, live
        self.currency, self.technologies = result["currency"], result["technologies"]
        self.marks = marks_for(self.technologies)
        self.has_grid = any(item["kind"] == "grid" and item["feasible"] for item in self.technologies)

    @property
    def headline(self) -> str:
        return words.headline(self.result, self.overview["count"])

    @property
    def figures(self) -> list[tuple[str, str]]:
        cost, years = self.overview["net_present_cost"], self.overview["years"]
        return [
            (_("Communities"), formats.number(self.overview["count"])),
            (_("Demand a year"), f"{formats.number(self.overview['demand_kwh'])} kWh"),
            (_("Cheapest mix, per kWh"), words.per_kwh(self.overview["lcoe"], self.currency)),
            (
                _("Present cost, %(years)s years") % {"years": years},
                formats.NO_VALUE if cost is None else formats.money(cost, self.currency, 0),
            ),
        ]

    @cached_property
    def map(self) -> Json:
        wins = [*(item["wins"] for item in self.technologies), self.overview["unserved"]]
        legend = [(mark, count) for mark, count in zip(self.marks, wins, strict=True) if count]
        return drawing(self.overview["map"], self.marks, live=self.live) | {"legend": legend}

    def _compared(self, rows: list[Json], breakdowns: list[Json | None]) -> list[Json]:
        """The technologies side by side, cheapest first."""
        shown = [
            row
            | {
                "mark": mark,
                "bar": bar,
                "parts": parts and [parts[key] for key in words.COSTS],
                "total": parts and sum(parts.values()),
                "delivered": words.per_kwh(row["lcoe_delivered"], self.currency),
                "generated": words.per_kwh(row["lcoe_generated"], self.currency),
            }
            for row, mark, parts, bar in zip(rows, self.marks, breakdowns, _bars(breakdowns), strict=False)
        ]
        return sorted(shown, key=lambda row: (not row["parts"], row["lcoe_delivered"] or 0))

    @cached_property
    def means(self) -> list[Json]:
        rows = [
            item
            | {"lcoe_delivered": item["mean_lcoe_delivered"], "lcoe_generated": item["mean_lcoe_generated"]}
            | {"why_not": _("Not feasible in any community")}
            for item in self.technologies
        ]
        return self._compared(rows, [row["mean_breakdown"] if row["feasible"] else None for row in rows])

    def options(self, place: Json) -> list[Json]:
        rows = [
            option | {"why_not": words.why_not(technology["kind"], place)}
            for option, technology in zip(place["options"], self.technologies, strict=True)
        ]
        return self._compared(rows, [row["breakdown"] for row in rows])

    def row(self, position: int, rank: int, place: Json) -> Json:
        best = best_option(place)
        others = [option for option in place["options"] if option["feasible"] and option is not best]
        second = min(others, key=lambda option: option["lcoe_delivered"], default=None)
        reaches = [km for option in place["options"] if (km := option.get("break_even_km")) is not None]
        return place | {
            "position": position,
            "rank": rank,
            "mark": self.marks[place["options"].index(best) if best else -1],
            "option": best,
            "cost": words.per_kwh(best and best["lcoe_delivered"], self.currency),  # type: ignore[arg-type]
            "second": second and second["name"],
            "second_cost": second and words.per_kwh(second["lcoe_delivered"], self.currency),
            "break_even_km": max(reaches, default=None),
        }

    @cached_property
    def levers(self) -> list[Json]:
        kinds = {technology["kind"] for technology in self.technologies}
        return [
            {
                "chart": self._wins_chart(lever),
                "changes": [
                    (words.times(step["factor"]), words.changes(step)) for step in words.turning_points(lever)
                ],
            }
            for lever in self.result["sensitivity"]
            if lever["code"] not in LEVER_KINDS or LEVER_KINDS[lever["code"]] in kinds
        ]

    def _wins_chart(self, lever: Json) -> Chart:
        steps, count = lever["steps"], self.overview["count"]
        wins = zip(*([*step["wins"], count - sum(step["wins"])] for step in steps), strict=True)
        return Chart(
            lever["code"],
            words.lever_finding(lever),
            _("Communities won") + ", %",
            [words.times(step["factor"]) for step in steps],
            [
                Series(mark.name, [100 * won / count for won in own], mark.colour)
                for mark, own in zip(self.marks, wins, strict=True)
                if any(own)
            ],
            stacked=True,
            unit=Unit("%"),
        )
