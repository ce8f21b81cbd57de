from dataclasses import dataclass
from functools import cached_property

from calculations.notes import Json
from proposals.presentation import bills, charts, figures, remarks, tables
from ui.charts import Chart


@dataclass(frozen=True)
class Presentation:
    """Each part is worked out when first read, in the language that is then active."""

    result: Json
    colour: str
    offer_index: int = 0

    @property
    def currency(self) -> str:
        return self.result["currency"]

    @property
    def years(self) -> int:
        return len(self.result["years"])

    @property
    def period(self) -> str:
        return figures.horizon(self.appraisal)

    @property
    def system(self) -> Json:
        return self.result["system"]

    @property
    def appraisal(self) -> Json:
        """The customer's cash flows and indicators under the offer shown."""
        return self.result["offers"][self.offer_index]["customer"]

    @cached_property
    def bill(self) -> bills.MonthlyBill:
        return bills.monthly_bill(self.result)

    @cached_property
    def bill_reasons(self) -> list[bills.Reason]:
        return bills.reasons(self.result, self.bill)

    @cached_property
    def figures(self) -> dict[str, figures.Figure]:
        return (
            figures.system_figures(self.result)
            | figures.bill_figures(self.bill, self.currency)
            | figures.return_figures(self.appraisal, self.currency)
        )

    @cached_property
    def headlines(self) -> dict[str, str]:
        return figures.headlines(self.figures, self.bill, self.appraisal)

    @cached_property
    def charts(self) -> dict[str, Chart]:
        colour = charts.chart_colour(self.colour)
        drawn = [
            charts.energy_chart(self.result, colour),
            charts.bills_chart(self.result, self.bill, colour),
            charts.cash_flow_chart(self.appraisal, self.currency, colour),
        ]
        return {chart.key: chart for chart in drawn}

    @cached_property
    def month_table(self) -> tables.Table:
        return tables.month_table(self.result)

    @cached_property
    def year_table(self) -> tables.Table:
        return tables.year_table(self.result, self.appraisal)

    @cached_property
    def assumptions(self) -> list[remarks.AssumptionGroup]:
        return remarks.assumption_groups(self.result)

    @property
    def unconfirmed_count(self) -> int:
        return remarks.unconfirmed_count(self.result)

    @cached_property
    def caveats(self) -> list[str]:
        return remarks.customer_caveats(self.result)
