"""An off-grid result in the places of the usual presentation, with the generator where the bill would be."""

from dataclasses import replace
from functools import cached_property

from django.utils.translation import gettext as _

from calculations.notes import Json
from calculations.standalone import is_standalone
from proposals.presentation import charts, reasons, remarks
from proposals.presentation.figures import Figure
from proposals.presentation.tables import Row, Table
from proposals.presentation.view import Presentation
from proposals.presentation.words import kwh, years_text
from proposals.standalone.words import TIMES_OF_DAY
from ui import formats
from ui.charts import Chart, Series, Unit
from ui.charts.description import NEUTRAL


def _amount(value: float, unit: str, places: int = 2) -> str:
    return f"{formats.short_number(value, places)} {unit}"


class OffGridPresentation(Presentation):
    is_off_grid = True

    @property
    def found(self) -> Json:
        return self.result["standalone"]

    @cached_property
    def flows(self) -> list[Figure]:
        return []

    @cached_property
    def bill_reasons(self) -> list[reasons.Reason]:
        battery = self.found["battery"]
        words = {
            "amount": formats.money(battery["replacement"], self.currency, 0),
            "life": years_text(battery["life_years"]),
        }
        batteries = (
            _("A new bank every %(life)s, for %(amount)s at today's prices, is in the cash flow.") % words
        )
        generator = _(
            "You avoid its fuel, upkeep and replacements. The first generator counts only in the cost per kWh."
        )
        found = [reasons.Reason(_("Diesel generator"), generator)]
        return [*found, reasons.Reason(_("Batteries"), batteries)] if battery["replaced_in"] else found

    @cached_property
    def figures(self) -> dict[str, Figure]:
        usual, found, check = dict(super().figures), self.found, self.found["check"]
        peak = _("peak of %(power)s") % {"power": _amount(found["peak_kw"], "kW")}
        lasts = _("days without sun: %(days)s") % {"days": formats.short_number(found["autonomy_days"], 1)}
        unmet = _("%(energy)s unmet, in %(hours)s h of the first year") % {
            "energy": _amount(check["unmet_kwh"], "kWh", 1),
            "hours": formats.number(check["unmet_hours"]),
        }
        # Rounding must not promise the whole load.
        served = formats.percent(min(check["served_share"], 0.999) if check["unmet_hours"] else 1)
        over = _("levelised over %(period)s") % {"period": self.period}
        own = [
            Figure("load", _("Consumption a day"), _amount(found["daily_kwh"], "kWh"), peak),
            Figure("bank", _("Battery bank"), _amount(found["battery"]["installed_kwh"], "kWh", 1), lasts),
            Figure(
                "served", _("Load served"), served, unmet if check["unmet_hours"] else _("in the first year")
            ),
            Figure("solar", _("A kWh from solar"), self._per_kwh(found["lcoe"]), over),
            Figure("diesel", _("A kWh from diesel"), self._per_kwh(found["diesel"]["lcoe"]), over),
        ]
        usual["bill_before"] = replace(usual["bill_before"], label=_("Cost of diesel alone"))
        usual["bill_after"] = replace(usual["bill_after"], label=_("Diesel still needed"))
        usual["price"] = replace(usual["price"], hint=_("with the batteries"))
        return usual | {figure.key: figure for figure in own}

    def _per_kwh(self, cost: float | None) -> str:
        return formats.NO_VALUE if cost is None else formats.money(cost, self.currency)

    @property
    def check_figures(self) -> list[Figure]:
        return [self.figures[key] for key in ("load", "bank", "served")]

    @property
    def cost_figures(self) -> list[Figure]:
        return [self.figures["solar"], self.figures["diesel"]]

    @cached_property
    def headlines(self) -> dict[str, str]:
        texts = {name: figure.text for name, figure in self.figures.items()}
        return super().headlines | {
            "offer": _("Your own power, with no grid"),
            "system": _("%(kwp)s of panels and %(bank)s of batteries") % texts,
            "energy": _("The system serves %(served)s of your load") % texts,
            "bill": _("You avoid %(saving)s of diesel costs a month")
            % {"saving": formats.money(self.bill.saving, self.currency)},
            "reasons": _("What the comparison counts"),
        }

    @cached_property
    def charts(self) -> dict[str, Chart]:
        drawn, colour, months = (
            dict(super().charts),
            charts.chart_colour(self.colour),
            self.result["months"][:12],
        )
        worst = formats.month_names("wide")[self.found["worst_month"] - 1]
        drawn["energy"] = replace(drawn["energy"], title=_("The month with the least sun a day: %s") % worst)
        drawn["bills"] = replace(
            drawn["bills"],
            title=_("A generator would burn %s litres a year")
            % formats.number(self.found["diesel"]["litres_a_year"]),
            series=[
                Series(_("Cost of diesel alone"), [month["bill_before"] for month in months], NEUTRAL),
                Series(_("Diesel still needed"), [month["bill_after"] for month in months], colour),
            ],
        )
        load = [Series(_("Consumption"), self.found["hourly_kwh"], colour)]
        hours = [str(hour) for hour in range(24)]
        drawn["load"] = Chart(
            "load", _("Through the day"), _("kWh in each hour"), hours, load, Unit("kWh", places=2)
        )
        return drawn

    @property
    def equipment(self) -> list[tuple[str, str, str]]:
        """What each is, its model and its size."""
        found, panel = self.found, self.system["panel"]
        battery, controller, inverter = found["battery"], found["controller"], found["inverter"]
        panels = {"count": self.system["panels"], "name": panel["name"] or _amount(panel["power_w"], "W")}
        wiring = _("%(series)s in series × %(parallel)s in parallel") % battery

        def named(item: Json) -> str:
            return f"{formats.number(item['count'])} × {item['name']}"

        return [
            (_("Panels"), named(panels), self.figures["kwp"].text),
            (_("Batteries"), named(battery), self.figures["bank"].text),
            (_("Battery bank"), wiring, _amount(found["bank_voltage"], "V")),
            (
                _("Charge controller"),
                named(controller),
                _amount(controller["count"] * controller["current_a"], "A"),
            ),
            (_("Inverter"), named(inverter), _amount(self.system["ac_kw"], "kW")),
        ]

    @cached_property
    def appliance_table(self) -> Table | None:
        rows = [
            Row(
                item["name"],
                [
                    f"{formats.number(item['count'])} × {_amount(item['watts'], 'W')}",
                    formats.short_number(item["hours"], 2),
                    str(TIMES_OF_DAY[item["time_of_day"]]),
                    formats.number(item["daily_kwh"], 2),
                ],
            )
            for item in self.found["appliances"]
        ]
        heads = [_("Appliance"), _("Power"), _("Hours a day"), _("Time of day"), "kWh"]
        total = Row(_("Total"), ["", "", "", formats.number(self.found["daily_kwh"], 2)])
        return Table(heads, rows, total) if rows else None

    @cached_property
    def month_table(self) -> Table:
        lowest = self.found["check"]["lowest_charge"]

        def row(label: str, period: Json, charge: float) -> Row:
            energy = [formats.number(period[key]) for key in ("consumption_kwh", "production_kwh")]
            unmet = [formats.number(period["unmet_kwh"], 1), formats.number(period["unmet_hours"])]
            return Row(label, [*energy, *unmet, formats.percent(charge, 0)], bool(period["unmet_hours"]))

        months = zip(charts.first_months(self.result), self.result["months"], lowest, strict=False)
        heads = [_("Consumption"), _("Generation"), _("Unmet"), _("Hours unmet"), _("Lowest charge")]
        year = row(_("Year"), self.result["years"][0], min(lowest))
        return Table(["kWh", *heads], [row(*month) for month in months], year)

    @cached_property
    def caveats(self) -> list[str]:
        years, found = self.result["years"], []
        if years[-1]["unmet_hours"] or years[0]["unmet_hours"]:
            found.append(
                _(
                    "After cloudy days the batteries may run out: about %(first)s hours in the first year, and %(last)s in the last."
                )
                % {
                    "first": formats.number(years[0]["unmet_hours"]),
                    "last": formats.number(years[-1]["unmet_hours"]),
                }
            )
        found.append(
            _(
                "The check is for a typical year and %(energy)s of use. A long rainy spell, or more use, can empty the batteries."
            )
            % {"energy": kwh(years[0]["consumption_kwh"])}
        )
        return found + remarks.customer_caveats(self.result)


def present(result: Json, colour: str) -> Presentation:
    return (OffGridPresentation if is_standalone(result) else Presentation)(result, colour)
