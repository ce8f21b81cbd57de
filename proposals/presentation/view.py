from dataclasses import dataclass
from functools import cached_property

from calculations.notes import Json
from proposals.presentation import bills, charts, credits, days, figures, reasons, remarks, risk, tables
from proposals.presentation.figures import Figure
from proposals.presentation.offers import ShownOffer, leading, shown_offers
from ui.charts import Chart


@dataclass(frozen=True)
class Presentation:
    """Each part is worked out when first read, in the language that is then active."""

    result: Json
    colour: str
    accepted: int | None = None
    """The index of the offer that the customer accepted, which then leads."""

    is_off_grid = False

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

    @cached_property
    def offers(self) -> list[ShownOffer]:
        return shown_offers(self.result, self.bill)

    @cached_property
    def lead(self) -> ShownOffer:
        return leading(self.offers) if self.accepted is None else self.offers[self.accepted]

    @property
    def has_choice(self) -> bool:
        return len(self.offers) > 1

    @property
    def is_lone_purchase(self) -> bool:
        return not self.has_choice and self.lead.kind == "purchase"

    @property
    def appraisal(self) -> Json:
        """The customer's cash flows and indicators under the leading offer."""
        return self.lead.offer["customer"]

    @cached_property
    def bill(self) -> bills.MonthlyBill:
        return bills.monthly_bill(self.result)

    @cached_property
    def bill_reasons(self) -> list[reasons.Reason]:
        return reasons.reasons(self.result, self.bill)

    @property
    def surplus_words(self) -> str:
        return reasons.surplus_words(self.result)

    @cached_property
    def flows(self) -> list[Figure]:
        """Left out where credits make up for the hour of use and no curve says more."""
        if self.result["tariff"]["rule"] == "br_net_metering" and not self.result.get("typical_days"):
            return []
        return days.flow_figures(self.result)

    @property
    def curve_notes(self) -> list[str]:
        return remarks.curve_notes(self.result)

    @cached_property
    def lapse_warning(self) -> str:
        return credits.lapse_warning(self.result)

    @cached_property
    def units_table(self) -> tables.Table | None:
        return credits.units_table(self.result, self.bill) if self.result.get("sharing") else None

    @property
    def split_advice(self) -> str:
        return credits.split_advice(self.result)

    @cached_property
    def methods_table(self) -> tables.Table | None:
        return tables.methods_table(self.result)

    @cached_property
    def figures(self) -> dict[str, Figure]:
        return (
            self.lead.figures
            | figures.system_figures(self.result)
            | figures.bill_figures(self.bill, self.currency)
        )

    @cached_property
    def glance(self) -> dict[str, Figure]:
        """What fills each place of a summary. A price that an investor pays is not the customer's investment."""
        own, bought = self.lead.figures, self.lead.is_bought
        is_purchase = self.lead.kind == "purchase"
        return {
            "outlay": self.figures["bill_after"] if is_purchase else own["outlay"],
            "saving": self.figures["saving"] if is_purchase else own["saving"],
            "cost": self.figures["price"] if bought else own["up_front"],
            "time": own["payback" if bought else "term"],
            "benefit": own["irr" if bought else "keeper"],
        }

    @cached_property
    def headlines(self) -> dict[str, str]:
        usual = figures.headlines(self.figures, self.bill, self.appraisal)
        if self.lead.kind == "purchase":
            return usual
        return usual | figures.contract_headlines(self.lead.offer, self.bill, self.currency)

    @cached_property
    def charts(self) -> dict[str, Chart]:
        colour = charts.chart_colour(self.colour)
        drawn = [
            charts.energy_chart(self.result, colour),
            charts.bills_chart(self.result, self.bill, colour),
            charts.offer_chart(self.lead.offer, self.currency, colour),
            *days.day_charts(self.result, colour),
        ]
        if bank := credits.bank_chart(self.result, colour):
            drawn.append(bank)
        if self.has_choice:
            drawn.append(charts.comparison_chart(self.result, [offer.name for offer in self.offers], colour))
        return {chart.key: chart for chart in drawn}

    @cached_property
    def month_table(self) -> tables.Table:
        return tables.month_table(self.result)

    @cached_property
    def year_table(self) -> tables.Table:
        return tables.year_table(self.result, self.lead.offer)

    @cached_property
    def scenario_tables(self) -> list[tables.Table]:
        if not self.has_choice:
            return [self.lead.risk.scenarios]
        return risk.gains_by_scenario(self.result, [offer.name for offer in self.offers])

    @cached_property
    def assumptions(self) -> list[remarks.AssumptionGroup]:
        return remarks.assumption_groups(self.result)

    @property
    def unconfirmed_count(self) -> int:
        return remarks.unconfirmed_count(self.result)

    @cached_property
    def caveats(self) -> list[str]:
        return remarks.customer_caveats(self.result)
