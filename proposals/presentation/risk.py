"""The risk analysis for one party to one offer, and in the customer's plain words."""

from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from calculations.notes import Json
from calculations.risk.monte_carlo import LEVELS
from proposals.presentation.tables import Row, Table
from proposals.presentation.words import duration, irr_text, kwh, payback_text, years_text
from ui import formats
from ui.charts.tornado import Swing, Tornado, tornado
from ui.notes import assumption_value, note_text


def plain_words(result: Json, index: int) -> list[str]:
    """The first sentence is the headline."""
    offer, drawn = result["offers"][index], result["risk"]["offers"][index]
    least = drawn["customer"]["total"]["p90"]
    words = {
        "amount": formats.money(abs(least), result["currency"], 0),
        "period": years_text(len(result["years"])),
    }
    if least >= 0:
        gain = _("In 9 of 10 simulated futures you gain at least %(amount)s in %(period)s.") % words
    else:
        gain = _("In 1 of 10 simulated futures you lose %(amount)s or more in %(period)s.") % words
    if offer["owner"] != "customer":
        return [gain]
    month = drawn.get("as_purchase", drawn["customer"])["payback_month"]["p90"]
    if month is None:
        payback = _("In at least 1 of 10 simulated futures the system does not pay for itself in %(period)s.")
    elif offer["kind"] == "loan":
        payback = _("In 9 of 10 simulated futures the savings repay the cash price by %(month)s.")
    else:
        payback = _("In 9 of 10 simulated futures you are paid back by %(month)s.")
    payback %= words | {"month": month and formats.month(month)}
    return [gain, payback] if offer["kind"] == "loan" else [payback, gain]


@dataclass(frozen=True)
class ShownRisk:
    result: Json
    index: int
    party: str = "customer"

    @property
    def risk(self) -> Json:
        return self.result["risk"]

    @property
    def assumptions(self) -> list[tuple[str, str]]:
        return [
            (_(item["label"]), assumption_value(item, self.result["currency"]))
            for item in self.risk["assumptions"]
        ]

    @cached_property
    def levels(self) -> Table:
        drawn, period = self.risk["offers"][self.index], {"period": years_text(len(self.result["years"]))}
        spreads = [
            (_("Generation in the first year"), self.risk["first_year_production_kwh"], kwh),
            (_("Generation in %(period)s") % period, self.risk["production_kwh"], kwh),
            (_("Savings on the bill in the first year"), self.risk["first_year_savings"], self._money),
            (_("Savings on the bill in %(period)s") % period, self.risk["savings"], self._money),
            (_("Gain in %(period)s") % period, drawn[self.party]["total"], self._money),
            (_("Net present value (NPV)"), drawn[self.party]["npv"], self._money),
        ]
        rows = [Row(label, [text(spread[level]) for level in LEVELS]) for label, spread, text in spreads]
        if self.party != "customer" or self.result["offers"][self.index]["owner"] == "customer":
            rows.append(Row(self._repaid(_("Payback")), [self._drawn_payback(level) for level in LEVELS]))
        return Table([_("Figure"), _("In half of the futures (P50)"), _("In 9 of 10 (P90)")], rows)

    @cached_property
    def scenarios(self) -> Table:
        has_outlay = self.result["offers"][self.index][self._repaid_party]["cash_flows"][0] < 0
        heads = [
            _("Scenario"),
            _("Gain in %(period)s") % {"period": years_text(len(self.result["years"]))},
        ]
        heads += [_("NPV"), *([self._repaid(_("IRR")), self._repaid(_("Payback"))] if has_outlay else [])]
        rows = []
        for scenario in self.risk["scenarios"]:
            own, repaid = (
                scenario["offers"][self.index][party] for party in (self.party, self._repaid_party)
            )
            cells = [self._money(own["total"]), self._money(own["npv"])]
            if has_outlay:
                cells += [irr_text(repaid["irr"], has_outlay=True), payback_text(repaid)]
            rows.append(Row(note_text(scenario["name"]), cells, scenario["code"] == "as_quoted"))
        return Table(heads, rows)

    @cached_property
    def sensitivity(self) -> Tornado:
        quoted = self.result["offers"][self.index][self.party]["npv"]
        swings = []
        for lever in self.risk["sensitivity"]:
            step = formats.percent(lever["step"])
            if lever["in_points"]:
                step = _("%(count)s points") % {"count": formats.short_number(100 * lever["step"])}
            moved = lever["offers"][self.index][self.party]
            swings.append(Swing(_(lever["label"]), f"±{step}", moved["down"] - quoted, moved["up"] - quoted))
        return tornado(swings, self._money)

    @property
    def quoted_npv(self) -> str:
        return self._money(self.result["offers"][self.index][self.party]["npv"])

    @property
    def _repaid_party(self) -> str:
        """Whose IRR and payback are shown: for a loan, those of a purchase in cash."""
        return "as_purchase" if self.result["offers"][self.index]["kind"] == "loan" else self.party

    def _repaid(self, label: str) -> str:
        return label if self._repaid_party == self.party else ", ".join([label, _("if paid in cash")])

    def _drawn_payback(self, level: str) -> str:
        drawn = self.risk["offers"][self.index][self._repaid_party]
        if years := drawn["payback_years"][level]:
            return duration(years)
        return _("Nothing to repay") if drawn["chance_of_gain"] > LEVELS[level] else _("Not reached")

    def _money(self, amount: float) -> str:
        return formats.money(amount, self.result["currency"], 0)


def gains_by_scenario(result: Json, names: list[str], columns: int = 4) -> list[Table]:
    """Each offer's balance in each scenario, in as many tables as the offers need."""
    found = []
    for first in range(0, len(names), columns):
        chosen = slice(first, first + columns)
        rows = [
            Row(
                note_text(scenario["name"]),
                [
                    formats.money(offer["customer"]["total"], result["currency"], 0)
                    for offer in scenario["offers"][chosen]
                ],
                scenario["code"] == "as_quoted",
            )
            for scenario in result["risk"]["scenarios"]
        ]
        found.append(Table([_("Scenario"), *names[chosen]], rows))
    return found
