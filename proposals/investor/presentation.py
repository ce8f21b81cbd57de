from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

from django.utils.translation import gettext as _

from calculations.notes import Json
from proposals.presentation import charts, contracts
from proposals.presentation.figures import Figure, return_figures
from proposals.presentation.risk import ShownRisk
from proposals.presentation.tables import Row, Table, payback_year
from proposals.presentation.words import irr_text
from ui import formats
from ui.charts import Chart
from ui.notes import assumption_value


@dataclass(frozen=True)
class Investment:
    """One offer, from its investor's side."""

    result: Json
    index: int
    name: str
    colour: str

    @property
    def offer(self) -> Json:
        return self.result["offers"][self.index]

    @cached_property
    def appraisal(self) -> Json:
        """Cut at the end of the term, after which the investor has no flows."""
        whole = self.offer["investor"]
        return whole | {"cash_flows": whole["cash_flows"][: len(whole["buy_out"])]}

    @cached_property
    def figures(self) -> list[Figure]:
        currency = self.result["currency"]
        outlay = formats.money(-self.appraisal["cash_flows"][0], currency, 0)
        returns = return_figures(self.appraisal, currency)
        return [
            Figure("outlay", _("Investment"), outlay),
            *(returns[key] for key in ("irr", "payback", "npv")),
        ]

    @property
    def assumptions(self) -> list[tuple[str, str]]:
        currency = self.result["currency"]
        own = [(_(item["label"]), assumption_value(item, currency)) for item in self.appraisal["assumptions"]]
        return contracts.stated_terms(self.offer, currency) + own

    @cached_property
    def chart(self) -> Chart:
        chart = charts.cash_flow_chart(
            self.appraisal, self.result["currency"], charts.chart_colour(self.colour)
        )
        return replace(chart, key=f"investor-{self.index}", title=_("The investor's running balance"))

    @cached_property
    def table(self) -> Table:
        flows, paid_in = self.appraisal["cash_flows"], payback_year(self.appraisal)
        rows = []
        for year, (flow, total) in enumerate(zip(flows, accumulate(flows), strict=True)):
            received = irr = formats.NO_VALUE
            if year:
                received = formats.number(self.offer["years"][year - 1]["payments"])
                irr = irr_text(self.appraisal["irr_by_year"][year - 1], has_outlay=flows[0] < 0)
            buy_out = formats.number(self.appraisal["buy_out"][year])
            cells = [received, formats.number(flow), formats.number(total), irr, buy_out]
            rows.append(Row(str(year), cells, year == paid_in))
        heads = [_("Received"), _("Cash flow"), _("Running balance"), _("IRR so far"), _("Buy-out value")]
        return Table([_("Year"), *heads], rows)

    @cached_property
    def risk(self) -> ShownRisk | None:
        return ShownRisk(self.result, self.index, "investor") if self.result["risk"] else None


def investments(result: Json, colour: str) -> list[Investment]:
    names = contracts.offer_names(result["offers"])
    return [
        Investment(result, index, names[index], colour)
        for index, offer in enumerate(result["offers"])
        if "investor" in offer
    ]
